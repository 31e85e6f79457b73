from collections.abc import Iterator
from datetime import date
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from registration import operations
from toe.core.admin import FactAdmin
from toe.core.models import during
from toe.market.time import day_of

_EAN_LENGTH = 18


def today() -> date:
    return day_of(timezone.now())


class InForce(admin.SimpleListFilter):
    title = "days"
    parameter_name = "days"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterator[tuple[str, str]]:
        yield from {"today": "In force today", "ended": "Ended", "coming": "Not yet started"}.items()

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        match self.value():
            case "today":
                return queryset.filter(during(today()))
            case "ended":
                return queryset.filter(last_day__lt=today())
            case "coming":
                return queryset.filter(first_day__gt=today())
        return queryset


class SearchByEan:
    """A whole EAN goes straight to the index. Anything else is searched as text."""

    ean_field = "point"

    def get_search_results(self, request: HttpRequest, queryset: QuerySet[Any], search_term: str) -> tuple[Any, bool]:
        digits = search_term.replace(" ", "")
        if len(digits) == _EAN_LENGTH and digits.isascii() and digits.isdigit():
            return queryset.filter(**{self.ean_field: int(digits)}), False
        return super().get_search_results(request, queryset, search_term)  # type: ignore[misc]


class RegisterAdmin(FactAdmin):
    save_operation: Any = staticmethod(operations.save)
