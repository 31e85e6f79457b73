from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.text import capfirst
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget

from registration import queries
from registration.admin.base import FromDayForm, InForce, RegisterAdmin, SearchByEan, today
from registration.models import PoolEntry
from registration.operations import register
from registration.queries import todo
from registration.rules.regimes import explain
from registration.rules.words import MfrrProduct
from toe.core.admin import FactForm, named_filter, page_action
from toe.core.display import admin_url
from toe.core.fields import choices
from toe.core.requests import logged_in_actor
from toe.market.words import label


class PoolEntryForm(FactForm):
    products = forms.MultipleChoiceField(
        label="mFRR products",
        choices=choices(MfrrProduct),
        required=False,
        widget=UnfoldAdminCheckboxSelectMultipleWidget,
        help_text="What the point is prequalified for. None ticked means all.",
    )


POOL_FIELDS: list[Any] = [
    ("fsp", "service"),
    ("first_day", "last_day"),
    ("max_up_mw", "max_down_mw"),
    "baseline_method",
    ("monday_category", "adjustment"),
    ("products", "unsheddable_mw"),
    "documents_elsewhere",
]

Trouble = named_filter(
    "lacks",
    "what it lacks",
    regime=("A regime today", lambda rows: rows.filter(pk__any=todo.without_regime(today()))),
    supplier=("A supplier today", lambda rows: todo.without_supplier(rows, today())),
    documents=("Documents", lambda rows: todo.missing_documents(rows, today())),
)


class ChangeForm(FromDayForm):
    max_up_mw = PoolEntry._meta.get_field("max_up_mw").formfield()
    max_down_mw = PoolEntry._meta.get_field("max_down_mw").formfield()
    monday_category = PoolEntry._meta.get_field("monday_category").formfield()

    def prepare(self) -> None:
        super().prepare()
        self.initial = {name: getattr(self.row, name) for name in ("max_up_mw", "max_down_mw", "monday_category")}

    def clean_first_day(self) -> date:
        if not self.row.covers(self.cleaned_data["first_day"]):
            raise forms.ValidationError(f"Choose one of the entry's own days, {self.row.period}.")
        return self.cleaned_data["first_day"]


@admin.register(PoolEntry)
class PoolEntryAdmin(SearchByEan, RegisterAdmin):
    form = PoolEntryForm
    fields = ["point", *POOL_FIELDS, "regime"]
    readonly_fields = ["regime"]
    actions_detail = ["change_maxima"]
    list_display = ["point", "fsp", "service", "max_up_mw", "max_down_mw", "first_day", "last_day"]
    list_filter = [Trouble, InForce, "service", "fsp"]
    search_fields = ["point__ean", "point__name"]
    autocomplete_fields = ["point"]
    fixed_fields = ["point", "fsp", "service"]

    @admin.display(description="Regime today")
    def regime(self, entry: PoolEntry) -> str:
        return describe_regime(entry.point_id) if entry.pk else "Derived once the entry is saved."

    @page_action(
        "Change maxima",
        form=ChangeForm,
        permission="registration.change_poolentry",
        explanation="This entry ends the day before, and a new one goes on with these values.",
    )
    def change_maxima(self, request: HttpRequest, entry: PoolEntry, reason: str, **values: Any) -> HttpResponse:
        key = {"point_id": entry.point_id, "service": entry.service, "fsp_id": entry.fsp_id}
        new = register.change_from(PoolEntry, key, **values, actor=logged_in_actor(request, reason), at=timezone.now())
        self.message_user(request, f"The new values hold {new.period}.")
        return redirect(admin_url(new))


def describe_regime(point: int) -> str:
    standing = queries.standing(point, today())
    return f"{capfirst(label(standing['regime'] or 'none'))}. {explain(standing)}"
