from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from unfold.widgets import UnfoldAdminSelectWidget

from registration import models, queries
from registration.admin.base import InForce, RegisterAdmin, today
from toe.core.admin import FactForm, html_table
from toe.market.parameters import MEANINGS, Parameters


def parameter_choices() -> list[tuple[str, str]]:
    return [("", "Choose a parameter"), *((name, f"{name}: {meaning}") for name, meaning in MEANINGS.items())]


class RuleParameterForm(FactForm):
    name = forms.ChoiceField(choices=parameter_choices, widget=UnfoldAdminSelectWidget)


@admin.register(models.RuleParameter)
class RuleParameterAdmin(RegisterAdmin):
    form = RuleParameterForm
    fields = list_display = ["name", "value", "first_day", "last_day"]
    list_filter = [InForce]
    search_fields = ["name"]
    ordering = ["name", "first_day"]
    reason_required = True
    list_after_template = "toe/section.html"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        defaults, in_force = Parameters().as_texts(), queries.dated_parameters().on(today()).as_texts()
        rows = [(name, meaning, defaults[name], in_force[name]) for name, meaning in MEANINGS.items()]
        table = html_table(["Name", "Meaning", "Default", "Today"], rows)
        return super().changelist_view(request, {"section_title": "All parameters", "section": table})
