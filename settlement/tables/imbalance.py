"""Elia's export of imbalance prices, component prices, and the prices that we calculate."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import partial
from typing import Any

from settlement.operations.imbalance import store
from settlement.queries.calculation import Basis
from settlement.queries.imbalance import prices
from settlement.rules.imbalance import Figure, afrr_component
from toe.market.quantities import parse_decimal, parse_millionths, parse_quantity, rounded
from toe.market.time import FIRST_DAY, LAST_DAY, parse_instant, parse_quarter, quarter_number, quarter_start
from toe.market.values import parse_word
from toe.tables.faults import FaultList
from toe.tables.kinds import Cell, Column, ExportKind, ImportKind, Loading, Outcome, Selection
from toe.tables.reading import read_rows


def _number(name: str, *aliases: str, optional: bool = False) -> Column:
    def parse(text: str) -> Decimal:
        """The export can show the tail of a binary fraction."""
        return parse_quantity(f"{rounded(Fraction(parse_decimal(text)), 6):f}")

    return Column(name, parse, None, optional, aliases=aliases, holds=parse_millionths)


_PUBLISHED = {
    Figure.SYSTEM_IMBALANCE: _number("system_imbalance"),
    Figure.PUBLISHED_ALPHA: _number("alpha"),
    Figure.PUBLISHED_MIP: _number("marginal_incremental_price"),
    Figure.PUBLISHED_MDP: _number("marginal_decremental_price"),
    Figure.PUBLISHED_PRICE: _number("imbalance_price", "positive imbalance price"),
}
_EXPORT_COLUMNS = [
    Column("datetime", parse_quarter),
    *_PUBLISHED.values(),
    _number("negative_imbalance_price", optional=True),
    Column("resolution_code", empty="PT15M", optional=True),
]
_Component = StrEnum(  # type: ignore[misc]
    "_Component", {figure.name: figure.value for figure in Figure if not figure.startswith("published")}
)
_COMPONENTS = [
    Column("time", parse_instant),
    Column("component", partial(parse_word, words=_Component)),
    _number("eur_mwh"),
    _number("mw", optional=True),
]


def _load_published(loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    given: dict[tuple[int, Figure], Decimal] = {}
    for line, row in read_rows(loading.source, _EXPORT_COLUMNS, faults, ignore_unknown=True):
        if row.get("resolution_code", "PT15M") != "PT15M":
            faults.add(line, "resolution_code", "Download the export per quarter-hour.")
        elif row.get("negative_imbalance_price") not in (None, row["imbalance_price"]):
            faults.add(
                line, "negative_imbalance_price", "It differs from the positive one. Only a single price is supported."
            )
        for figure, column in _PUBLISHED.items():
            if (value := row[column.name]) is not None and given.setdefault((row["datetime"], figure), value) != value:
                faults.add(line, column.name, "An earlier row gives another value for this quarter-hour.")
    faults.raise_any()
    return Outcome("days", store(given, loading.import_id))


def _load_components(loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    rows: dict[tuple[int, Figure], list[list[Any]]] = defaultdict(list)
    for line, row in read_rows(loading.source, _COMPONENTS, faults):
        figure = Figure(row["component"].value)
        needed = {Figure.SYSTEM_IMBALANCE: ["mw"], Figure.AFRR: ["eur_mwh", "mw"]}.get(figure, ["eur_mwh"])
        its = rows[quarter_number(row["time"]), figure]
        its.append([row.get(name) for name in needed])
        if None in its[-1]:
            faults.add(line, needed[its[-1].index(None)], f"It is needed for {figure}.")
        elif its[-1] != its[0] and figure not in (Figure.AFRR, Figure.DIRECT_UP, Figure.DIRECT_DOWN):
            faults.add(line, needed[0], "An earlier row gives another value for this quarter-hour.")
    faults.raise_any()
    return Outcome("days", store({key: _component(key[1], found) for key, found in rows.items()}, loading.import_id))


def _component(figure: Figure, rows: list[Any]) -> Decimal | None:
    if figure == Figure.AFRR:
        return afrr_component(rows)
    return (min if figure == Figure.DIRECT_DOWN else max)(rows)[0]


_SHOWN = "system_imbalance_mw alpha_eur_mwh price_eur_mwh published_price_eur_mwh differs published_alpha_eur_mwh"
_NAMES = [*_SHOWN.split(), "mip_eur_mwh", "mdp_eur_mwh", "floor_eur_mwh", "cap_eur_mwh"]


def _rows(selection: Selection) -> Iterator[list[Cell]]:
    span = (selection.month.first_day, selection.month.last_day) if selection.month else (FIRST_DAY, LAST_DAY)
    for quarter, price in prices(*span, Basis.now()).items():
        yield [quarter_start(quarter), *(getattr(price, name) for name in _NAMES)]


_PERMISSIONS = ["settlement.add_imbalanceday"]
IMPORTS = [
    ImportKind("imbalance", _EXPORT_COLUMNS, _load_published, permissions=_PERMISSIONS),
    ImportKind("imbalance-components", _COMPONENTS, _load_components, permissions=_PERMISSIONS),
]
EXPORT = ExportKind("imbalance-prices", ["start", *_NAMES], _rows)
