"""Lists that stay quick on large tables, and pages that only show."""

import json
from collections.abc import Callable
from functools import cached_property
from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from unfold.admin import ModelAdmin

from toe.core.admin.actions import ActionsMixin
from toe.market.time import DAY, day_of, day_start

_COUNTED_EXACTLY = 10_000


class _QuickPaginator(Paginator):
    """Counting a large table takes longer than showing a page of it, so beyond a bound the planner estimates."""

    @cached_property
    def count(self) -> int:
        rows: Any = self.object_list
        counted = rows.order_by().values("pk")[: _COUNTED_EXACTLY + 1].count()
        if counted <= _COUNTED_EXACTLY:
            return counted
        estimate = json.loads(rows.order_by().values("pk").explain(format="json"))[0]["Plan"]["Plan Rows"]
        return max(counted, estimate)


class BaseAdmin(ActionsMixin, ModelAdmin):
    paginator: Any = _QuickPaginator
    show_full_result_count = False
    list_per_page = 50

    def has_act_permission(self, request: HttpRequest) -> bool:
        """For actions on selected rows, also where the rows themselves cannot be edited."""
        return request.user.has_perm(f"{self.opts.app_label}.change_{self.opts.model_name}")

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        # Django's bulk delete would go round the operations.
        return {name: action for name, action in super().get_actions(request).items() if name != "delete_selected"}


class RecordAdmin(BaseAdmin):
    """For what staff can look at, and change through actions at most."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


def named_filter(name: str, title: str, **options: tuple[str, Callable[[QuerySet[Any]], QuerySet[Any]]]) -> type:
    """A list filter. Each option has a label and a function that narrows the rows."""

    class Filter(admin.SimpleListFilter):
        parameter_name = name

        def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
            return [(value, text) for value, (text, _) in options.items()]

        def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
            return options[value][1](queryset) if (value := self.value() or "") in options else queryset

    Filter.title = title
    return Filter


def on_today(rows: QuerySet[Any], field: str) -> QuerySet[Any]:
    today = day_of(timezone.now())
    return rows.filter(**{f"{field}__gte": day_start(today), f"{field}__lt": day_start(today + DAY)})


def today_filter(field: str) -> type:
    return named_filter("when", "day", today=("Today", lambda rows: on_today(rows, field)))
