"""Buttons that open a small form and then call an operation."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from unfold import widgets
from unfold.decorators import action

from toe.core.display import admin_url
from toe.core.faults import Fault, RefusedError
from toe.market.values import InvalidValueError

_STYLED: dict[type, Callable[[], forms.Widget]] = {
    forms.TextInput: widgets.UnfoldAdminTextInputWidget,
    forms.URLInput: widgets.UnfoldAdminTextInputWidget,
    forms.NumberInput: widgets.UnfoldAdminDecimalFieldWidget,
    forms.Textarea: lambda: widgets.UnfoldAdminTextareaWidget({"rows": 3}),
    forms.CheckboxInput: widgets.UnfoldBooleanWidget,
    forms.Select: widgets.UnfoldAdminSelectWidget,
    forms.DateInput: lambda: widgets.UnfoldAdminTextInputWidget({"type": "date"}),
    forms.ClearableFileInput: widgets.UnfoldAdminFileFieldWidget,
}


_SELECTION = ("action", "_selected_action", "select_across")


def show_faults(form: forms.BaseForm, faults: Iterable[Fault]) -> None:
    """Put each sentence beside its field, or above the form if the field is not on it."""
    for fault in faults:
        form.add_error(fault.field if fault.field in form.fields else None, fault.message)


def reason_field(required: bool = True, help_text: str = "It is kept in the history.") -> forms.CharField:
    return forms.CharField(required=required, max_length=2000, help_text=help_text, widget=forms.Textarea)


class ActionForm(forms.Form):
    def __init__(self, *arguments: Any, row: Any = None, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.row = row
        self.prepare()
        for field in self.fields.values():
            if styled := _STYLED.get(type(field.widget)):
                choices = getattr(field.widget, "choices", None)
                field.widget = styled()
                field.widget.is_required = field.required
                if choices is not None:
                    field.widget.choices = choices

    def prepare(self) -> None:
        """Fit the fields to `self.row`."""


class ReasonForm(ActionForm):
    reason = reason_field(help_text="The party concerned will read it.")


@dataclass(frozen=True)
class _PageAction:
    title: str
    form: type[ActionForm]
    permission: str
    when: Callable[[Any], bool] | None
    explanation: str | Callable[[Any], str]


def page_action(
    title: str,
    *,
    permission: str,
    form: type[ActionForm] = ActionForm,
    when: Callable[[Any], bool] | None = None,
    explanation: str | Callable[[Any], str] = "",
) -> Callable[[Callable[..., Any]], Any]:
    """Decorates `method(request, row, **cleaned_data)`, which returns a sentence or a response.

    List it in `actions_detail`, or in `actions_list`, where `row` is None. Nothing happens before a POST.
    """
    spec = _PageAction(title, form, permission, when, explanation)

    def decorate(method: Callable[..., Any]) -> Any:
        def view(self: Any, request: HttpRequest, object_id: str | None = None) -> HttpResponse:
            return self.run_page_action(request, object_id, spec, method)

        view.__name__ = method.__name__
        decorated = action(description=title, url_path=f"do/{method.__name__.replace('_', '-')}")(view)
        decorated.page_action = spec
        return decorated

    return decorate


class ActionsMixin:
    admin_site: Any
    opts: Any
    get_object: Any

    def _offered(self, request: HttpRequest, actions: list[Any], row: Any) -> list[Any]:
        def is_offered(spec: _PageAction) -> bool:
            return request.user.has_perm(spec.permission) and (row is None or not spec.when or spec.when(row))

        return [found for found in actions if is_offered(found.method.page_action)]

    def get_actions_detail(self, request: HttpRequest, object_id: str) -> list[Any]:
        actions = super().get_actions_detail(request, object_id)  # type: ignore[misc]
        return self._offered(request, actions, self.get_object(request, str(object_id))) if actions else []

    def get_actions_list(self, request: HttpRequest) -> list[Any]:
        return self._offered(request, super().get_actions_list(request), None)  # type: ignore[misc]

    def run_page_action(
        self, request: HttpRequest, object_id: str | None, spec: _PageAction, method: Callable[..., Any]
    ) -> HttpResponseBase:
        if not request.user.has_perm(spec.permission):
            raise PermissionDenied
        row = None if object_id is None else self.get_object(request, object_id)
        if object_id is not None and row is None:
            raise Http404
        back = admin_url(row) if row else reverse(f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")
        form = spec.form(request.POST, request.FILES, row=row) if request.method == "POST" else spec.form(row=row)
        if form.is_valid():
            try:
                outcome = method(self, request, row, **form.cleaned_data)
            except RefusedError as refusal:
                show_faults(form, refusal.faults)
            except InvalidValueError as error:
                form.add_error(None, str(error))
            else:
                if isinstance(outcome, HttpResponseBase):
                    return outcome
                messages.success(request, outcome)
                return redirect(back)
        explanation = spec.explanation(row) if callable(spec.explanation) else spec.explanation
        return self.page(request, spec.title, "toe/action.html", row, form=form, back=back, explanation=explanation)

    def run_bulk_action(
        self,
        request: HttpRequest,
        rows: QuerySet[Any],
        title: str,
        form_class: type[ActionForm],
        act: Callable[..., str],
    ) -> HttpResponse | None:
        """An action on selected rows that first asks for something. `act(rows, **cleaned_data)` gives a sentence."""
        form = form_class(request.POST) if "confirmed" in request.POST else form_class()
        if form.is_valid():
            try:
                messages.success(request, act(list(rows), **form.cleaned_data))
                return None
            except RefusedError as refusal:
                show_faults(form, refusal.faults)
        kept = [(name, value) for name in _SELECTION for value in request.POST.getlist(name)]
        context = {"form": form, "back": request.get_full_path(), "kept": [*kept, ("confirmed", "yes")]}
        return self.page(request, title, "toe/action.html", explanation=f"{rows.count():,} selected.", **context)

    def page(self, request: HttpRequest, title: str, template: str, row: Any = None, **context: Any) -> HttpResponse:
        shared = {"title": title, "opts": self.opts, "original": row, "has_view_permission": True}
        return TemplateResponse(request, template, self.admin_site.each_context(request) | shared | context)
