"""Exporting metering and day-ahead prices."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from settlement.models import MeteringDay, PriceDay
from settlement.queries import visibility
from settlement.queries.series import latest_metering
from toe.market.identifiers import format_ean
from toe.market.time import QUARTER
from toe.tables.kinds import Cell, ExportKind, Selection


def _in_month(rows: QuerySet[Any], selection: Selection) -> QuerySet[Any]:
    month = selection.month
    return rows.filter(day__range=(month.first_day, month.last_day)) if month else rows


def _metering_rows(selection: Selection) -> Iterator[list[Cell]]:
    days = MeteringDay.objects.all() if selection.party is None else visibility.metering(selection.party)
    for row in latest_metering(_in_month(days, selection)).iterator():
        ean = format_ean(row.point_id)
        for start, mw, quality in row.quarter_hours():
            if mw is not None:
                yield [ean, start, mw, quality]


def _price_rows(selection: Selection) -> Iterator[list[Cell]]:
    for row in _in_month(PriceDay.objects.order_by("day", "-version").distinct("day"), selection).iterator():
        for start, price, _ in row.quarter_hours():
            if price is not None:
                yield [start, price, start + QUARTER]


METERING_OUT = ExportKind("metering", ["ean", "start", "mw", "quality"], _metering_rows)
PRICES_OUT = ExportKind("day-ahead-prices", ["start", "eur_mwh", "end"], _price_rows)
