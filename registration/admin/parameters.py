from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from unfold.widgets import UnfoldAdminSelectWidget

from registration import models, queries
from registration.admin.base import FromDayForm, InForce, RegisterAdmin, today
from registration.operations import register
from toe.core.admin import FactForm, html_table, page_action
from toe.core.requests import logged_in_actor
from toe.market.parameters import MEANINGS, Parameters


def parameter_choices() -> list[tuple[str, str]]:
    return [("", "Choose a parameter"), *((name, f"{name}: {meaning}") for name, meaning in MEANINGS.items())]


class RuleParameterForm(FactForm):
    class Meta:
        widgets = {"name": UnfoldAdminSelectWidget(choices=parameter_choices())}


class SetValueForm(FromDayForm):
    name = forms.ChoiceField(label="Parameter", choices=parameter_choices)
    value = forms.CharField()
    field_order = ["name", "value"]


@admin.register(models.RuleParameter)
class RuleParameterAdmin(RegisterAdmin):
    form = RuleParameterForm
    fields = list_display = ["name", "value", "first_day", "last_day"]
    list_filter = [InForce]
    search_fields = ["name"]
    ordering = ["name", "first_day"]
    reason_required = True
    fixed_fields = ["name"]
    actions_list = ["set_value"]
    list_after_template = "toe/section.html"

    @page_action(
        "Change from a day",
        form=SetValueForm,
        permission="registration.change_ruleparameter",
        explanation="Earlier days keep the value that they have.",
    )
    def set_value(self, request: HttpRequest, _: None, name: str, reason: str, **values: Any) -> str:
        actor = logged_in_actor(request, reason)
        return f"{register.change_from(self.model, {'name': name}, **values, actor=actor, at=timezone.now())}."

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        defaults, in_force = Parameters().as_texts(), queries.dated_parameters().on(today()).as_texts()
        rows = [(name, meaning, defaults[name], in_force[name]) for name, meaning in MEANINGS.items()]
        table = html_table(["Name", "Meaning", "Default", "Today"], rows)
        return super().changelist_view(request, {"section_title": "All parameters", "section": table})
