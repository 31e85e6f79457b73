"""Editing facts. The operations judge what is saved, and their sentences appear beside the fields."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.forms.models import construct_instance
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from simple_history.admin import SimpleHistoryAdmin
from unfold.admin import StackedInline
from unfold.forms import PaginationInlineFormSet
from unfold.widgets import UnfoldAdminTextInputWidget

from toe.core import facts
from toe.core.actors import Actor
from toe.core.admin.actions import show_faults
from toe.core.admin.records import BaseAdmin
from toe.core.database import Lock, lock
from toe.core.faults import Fault, RefusedError
from toe.core.fields import EanField
from toe.core.requests import logged_in_actor

_FAULTS = "toe.faults"


class FactForm(forms.ModelForm):
    """Reads the values and no more. Django's own model validation would say the same rules in other words."""

    #: From the refused first attempt to save this request, by the prefix of the form.
    faults: dict[str | None, list[Fault]] = {}

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.instance._form_prefix = self.prefix
        # Unfold leaves the empty choice out of a required list, so that its first value would pass unnoticed.
        for field in self.fields.values():
            if isinstance(field, forms.TypedChoiceField) and not field.valid_value(""):
                field.choices = [("", "Select value"), *field.widget.choices]

    def _post_clean(self) -> None:
        construct_instance(self, self.instance)
        show_faults(self, self.faults.get(self.prefix, ()))

    def has_changed(self) -> bool:
        return self.prefix in self.faults or super().has_changed()


class _FactFormSet(PaginationInlineFormSet):
    def validate_unique(self) -> None:
        """The operations do."""

    def _should_delete_form(self, form: FactForm) -> bool:
        # Django hides the errors of a row that is marked for deletion.
        return form.prefix not in form.faults and super()._should_delete_form(form)


class FactInline(StackedInline):
    form = FactForm
    formset = _FactFormSet
    extra = 0
    show_change_link = True

    def get_formset(self, request: HttpRequest, obj: Any = None, **options: Any) -> Any:
        formset = super().get_formset(request, obj, **options)
        formset.form.faults = request.META.get(_FAULTS, {})
        return formset


class HistoryAdmin(SimpleHistoryAdmin, BaseAdmin):
    object_history_list_template = "toe/history_list.html"

    def history_form_view(self, request: HttpRequest, *arguments: Any, **options: Any) -> HttpResponse:
        # django-simple-history reverts on a POST to this view even with reverting switched off.
        raise PermissionDenied


class FactAdmin(HistoryAdmin):
    form = FactForm
    formfield_overrides = {EanField: {"widget": UnfoldAdminTextInputWidget}}
    #: `save(facts, actor=, at=)` for this model and those of its inlines.
    save_operation: Callable[..., facts.Saved]
    delete_operation: Callable[..., None] = staticmethod(facts.delete)
    #: Whether every change needs a reason.
    reason_required = False
    #: Fields that cannot change once the fact is stored.
    fixed_fields: Sequence[str] = ()

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [*self.readonly_fields, *self.fixed_fields] if obj else list(self.readonly_fields)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        fieldsets = list(super().get_fieldsets(request, obj))
        if obj is None or self.has_change_permission(request, obj):
            title, options = fieldsets[-1]
            fieldsets[-1] = (title, options | {"fields": [*options["fields"], "change_reason"]})
        return fieldsets

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **options: Any) -> Any:
        reason = forms.CharField(
            label="Reason",
            required=self.reason_required,
            max_length=500,
            help_text="Why you make this change. It is kept in the history.",
            widget=UnfoldAdminTextInputWidget,
        )
        attributes = {"change_reason": reason, "faults": request.META.get(_FAULTS, {})}
        return super().get_form(request, obj, change, form=type("Form", (self.form,), attributes), **options)

    def changeform_view(self, request: HttpRequest, *arguments: Any, **options: Any) -> HttpResponse:
        try:
            return super().changeform_view(request, *arguments, **options)
        except RefusedError as refusal:
            # The transaction is undone. Show the same page again, now with the faults.
            by_prefix = request.META[_FAULTS] = {}
            for fault in refusal.faults:
                by_prefix.setdefault(getattr(fault.subject, "_form_prefix", None), []).append(fault)
            return super().changeform_view(request, *arguments, **options)

    def _actor(self, request: HttpRequest) -> Actor:
        reason = request.POST.get("change_reason", "").replace("\0", "").strip()
        return logged_in_actor(request, reason or "Edited in the admin")

    def _now(self, request: HttpRequest) -> datetime:
        """One instant for the whole page, taken once it is our turn to write."""
        lock(Lock.REGISTER)
        return request.META.setdefault("toe.saved_at", timezone.now())

    def save_model(self, request: HttpRequest, obj: Model, form: Any, change: bool) -> None:
        self.save_operation([obj], actor=self._actor(request), at=self._now(request))

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        rows = formset.save(commit=False)
        for row in formset.deleted_objects:
            self.delete_model(request, row)
        self.save_operation(rows, actor=self._actor(request), at=self._now(request))

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        self.delete_operation(obj, actor=self._actor(request), at=self._now(request))

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        try:
            return super().delete_view(request, object_id, extra_context)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            return redirect("../change/")
