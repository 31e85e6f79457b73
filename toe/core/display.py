"""Small pieces of HTML for the admin and the portal."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.db.models import Model
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html

from toe.market.quantities import format_decimal, format_signed, from_millionths
from toe.market.values import format_yes_no


@dataclass(frozen=True)
class Signed:
    """A number whose sign has a meaning, so that a plus is shown too."""

    value: Decimal | None
    is_money: bool = False


def admin_url(row: Model) -> str:
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])


def link(target: Model | str, text: object = None) -> str:
    address = target if isinstance(target, str) else admin_url(target)
    return format_html('<a class="toe-link" href="{}">{}</a>', address, target if text is None else text)


def html_table(columns: Sequence[str], rows: Iterable[Sequence[object]], empty: str = "None.") -> str:
    cells = [[_cell(value) for value in row] for row in rows]
    numeric = [any(row[index][1] for row in cells) for index in range(len(columns))]
    context = {"columns": list(zip(columns, numeric, strict=True)), "rows": cells, "empty": empty}
    return render_to_string("toe/table.html", context)


def _cell(value: object) -> tuple[object, bool]:
    """What to show, and whether it is a number."""
    if isinstance(value, Signed):
        if value.value is None:
            return "\N{EN DASH}", True
        return f"{value.value:+,.2f}" if value.is_money else format_signed(value.value), True
    if isinstance(value, bool):
        return format_yes_no(value), False
    if isinstance(value, Decimal | int):
        return format_decimal(Decimal(value)), True
    return "\N{EN DASH}" if value is None else value, False


def megawatts_column(attribute: str, title: str) -> Callable[[Any], str]:
    @admin.display(description=f"{title} (MW)")
    def column(row: Any) -> str:
        return format_decimal(from_millionths(getattr(row, attribute)))

    column.__name__ = f"{attribute}_mw"
    return column
