from django import forms
from django.contrib import admin
from django.http import HttpRequest
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget

from toe.core.admin import FactAdmin, FactForm
from toe.core.fields import choices
from toe.market.words import Role, label
from toe.parties.models import Party
from toe.parties.operations.parties import save_parties


class PartyForm(FactForm):
    roles = forms.MultipleChoiceField(
        choices=choices(Role),
        widget=UnfoldAdminCheckboxSelectMultipleWidget,
        help_text="BRP implies a valid BRP contract.",
    )


@admin.register(Party)
class PartyAdmin(FactAdmin):
    form = PartyForm
    save_operation = staticmethod(save_parties)
    list_display = ["code", "name", "role_names"]
    search_fields = ["code", "name"]
    fields = ["code", "name", "roles", "gln", "eic", "enterprise_number"]
    # Files, ids and published results name a party by its code.
    fixed_fields = ["code"]

    def has_delete_permission(self, request: HttpRequest, obj: Party | None = None) -> bool:
        return False

    @admin.display(description="Roles")
    def role_names(self, party: Party) -> str:
        return ", ".join(map(label, party.roles))
