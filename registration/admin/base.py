from datetime import date
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from registration.operations import register
from registration.queries import todo
from toe.core.admin import ActionForm, FactAdmin, named_filter, reason_field
from toe.core.fields import Valid
from toe.core.models import during
from toe.market.time import DAY, checked_day, day_of
from toe.market.words import Role
from toe.parties.models import Party

_EAN_LENGTH = 18


def today() -> date:
    return day_of(timezone.now())


InForce = named_filter(
    "days",
    "days",
    today=("In force today", lambda rows: rows.filter(during(today()))),
    ending=(f"Ends within {todo.NOTICE.days} days, with no successor", lambda rows: todo.about_to_end(rows, today())),
    ended=("Ended", lambda rows: rows.filter(last_day__lt=today())),
    coming=("Not yet started", lambda rows: rows.filter(first_day__gt=today())),
)


class SearchByEan:
    """A whole EAN goes straight to the index. Anything else is searched as text."""

    ean_field = "point"

    def get_search_results(self, request: HttpRequest, queryset: QuerySet[Any], search_term: str) -> tuple[Any, bool]:
        digits = search_term.replace(" ", "")
        if len(digits) == _EAN_LENGTH and digits.isascii() and digits.isdigit():
            return queryset.filter(**{self.ean_field: int(digits)}), False
        return super().get_search_results(request, queryset, search_term)  # type: ignore[misc]


class RegisterAdmin(FactAdmin):
    save_operation: Any = staticmethod(register.save)
    delete_operation = staticmethod(register.delete)


def party_choice(role: Role, label: str, required: bool = True) -> forms.ModelChoiceField:
    return forms.ModelChoiceField(Party.objects.filter(roles__contains=[role.value]), label=label, required=required)


def day_field(label: str, **options: Any) -> forms.DateField:
    return forms.DateField(label=label, validators=[Valid(checked_day)], **options)


class FromDayForm(ActionForm):
    """For an action that closes a period and opens the next."""

    first_day = day_field("From", initial=lambda: today() + DAY, help_text="The first day with the new values.")
    reason = reason_field()

    def prepare(self) -> None:
        self.fields["reason"] = self.fields.pop("reason")
