"""What the admin's home page shows. Apps offer `TO_DO` and `PANELS` in their `admin` module."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from typing import Any

from django.db.models import Model
from django.http import HttpRequest
from django.urls import reverse

from toe.core.discovery import offered

GROUPS = ("Needs a decision", "Needs mending", "Today", "Failures")


def may_view(request: HttpRequest, model: type[Model]) -> bool:
    return request.user.has_perm(f"{model._meta.app_label}.view_{model._meta.model_name}")


@dataclass(frozen=True)
class Todo:
    """A number that is derived from the data, and links to the rows behind it."""

    group: str
    title: str
    model: type[Model]
    count: Callable[[], int]
    #: The query string that shows those rows in the model's list, or the name of a page of its own.
    where: str

    @property
    def url(self) -> str:
        if not self.where.startswith("?"):
            return reverse(self.where)
        return reverse(f"admin:{self.model._meta.app_label}_{self.model._meta.model_name}_changelist") + self.where


def with_status(group: str, title: str, model: Any, status: str) -> Todo:
    return Todo(group, title, model, lambda: model.objects.filter(status=status).count(), f"?status__exact={status}")


@dataclass(frozen=True)
class Panel:
    title: str
    model: type[Model]
    html: Callable[[], str]


def dashboard(request: HttpRequest, context: dict[str, Any]) -> dict[str, Any]:
    items = [item for item in chain(*offered("admin", "TO_DO")) if may_view(request, item.model)]
    groups = {group: [(item, item.count()) for item in items if item.group == group] for group in GROUPS}
    panels = [panel for panel in chain(*offered("admin", "PANELS")) if may_view(request, panel.model)]
    return context | {"title": "To do", "groups": [item for item in groups.items() if item[1]], "panels": panels}
