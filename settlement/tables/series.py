"""Metering and day-ahead prices in files."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from django.db.models import QuerySet

from registration.models import DeliveryPoint
from settlement.models import MeteringDay, PriceDay
from settlement.operations import series
from settlement.queries import visibility
from settlement.queries.series import latest_metering
from settlement.rules.words import Quality
from toe.market.identifiers import format_ean, parse_ean
from toe.market.quantities import MISSING, parse_millionths
from toe.market.time import QUARTER, parse_quarter
from toe.market.values import parse_word
from toe.tables.facts import not_registered
from toe.tables.faults import FaultList
from toe.tables.kinds import Cell, Column, ExportKind, ImportKind, Loading, Outcome, Selection
from toe.tables.reading import read_rows

_METERING = [
    Column("ean", lambda text: int(parse_ean(text))),
    Column("start", parse_quarter),
    Column("mw", parse_millionths, empty=MISSING),
    Column("quality", lambda text: parse_word(text, Quality).code, empty=0, optional=True),
]
_PRICES = [
    Column("start", parse_quarter),
    Column("end", parse_quarter),
    Column("eur_mwh", parse_millionths, empty=MISSING),
]


def _load_metering(loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    registered = set(DeliveryPoint.objects.values_list("pk", flat=True))
    found: dict[tuple[int, int], tuple[int, int]] = {}
    lines: dict[tuple[int, int], int] = {}
    for line, row in read_rows(loading.source, _METERING, faults):
        if row["ean"] not in registered:
            faults.add(line, "ean", not_registered(DeliveryPoint, format_ean(row["ean"])))
        value = row["mw"], row.get("quality", 0)
        first = lines.setdefault((row["ean"], row["start"]), line)
        if found.setdefault((row["ean"], row["start"]), value) != value:
            faults.add(line, "mw", f"Line {first} gives another value for this point and quarter-hour.")
    faults.raise_any()
    table = np.array([key + value for key, value in found.items()], dtype=np.int64).reshape(-1, 4)
    given = series.Values(table[:, 0], table[:, 1], table[:, 2], table[:, 3].astype(np.uint8))
    return Outcome("readings", series.record_metering(given, import_id=loading.import_id))


def _load_prices(loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    found: dict[int, int] = {}
    for line, row in read_rows(loading.source, _PRICES, faults):
        if not 0 < row["end"] - row["start"] <= 100:
            faults.add(line, "end", "The end must be after the start, and at most a day later.")
        elif any(found.setdefault(q, row["eur_mwh"]) != row["eur_mwh"] for q in range(row["start"], row["end"])):
            faults.add(line, "eur_mwh", "An earlier line gives another price for this quarter-hour.")
    faults.raise_any()
    quarters, prices = np.array(list(found.items()), dtype=np.int64).reshape(-1, 2).T
    return Outcome("prices", series.record_prices(quarters, prices, import_id=loading.import_id))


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


METERING_IN = ImportKind("metering", _METERING, _load_metering)
PRICES_IN = ImportKind("day-ahead-prices", _PRICES, _load_prices)
METERING_OUT = ExportKind("metering", ["ean", "start", "mw", "quality"], _metering_rows)
PRICES_OUT = ExportKind("day-ahead-prices", ["start", "eur_mwh", "end"], _price_rows)
