"""Capacity units, declared baselines and their results in files."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from activation.tables.messages import MW, outcome_of
from registration.queries import dated_parameters
from registration.tables import POINT, word_column
from settlement import models
from settlement.operations import declared
from settlement.operations.capacity import save
from settlement.queries import visibility
from settlement.queries.capacity.trials import qualities
from settlement.rules.capacity import step_quarters
from settlement.rules.words import CapacityBaseline, CapacityEventKind, CapacityExclusionReason, CapacityMarket
from settlement.tables.results import selected_run
from toe.market.identifiers import format_ean, parse_ean
from toe.market.quantities import parse_decimal
from toe.market.time import day_of, parse_day, parse_instant, parse_quarter, quarter_start, quarters_of
from toe.market.values import parse_yes_no
from toe.parties.tables import party_column
from toe.tables.facts import DATES, FactColumn, FactFile
from toe.tables.faults import FaultList
from toe.tables.kinds import Cell, Column, ExportKind, ImportKind, Loading, Outcome, Selection
from toe.tables.reading import read_rows


def _number(name: str, **options: Any) -> FactColumn:
    return FactColumn(name, parse_decimal, **options)


_CMU, _TIMES = FactColumn("cmu"), [FactColumn(name, parse_instant, field=f"{name}_at") for name in ("start", "end")]
_UNIT = [
    *(_CMU, party_column("provider"), POINT, _number("nrp_mw"), _number("unsheddable_mw", empty=Decimal(0))),
    *(word_column("baseline", CapacityBaseline), *DATES),
    FactColumn("monday_category", parse_yes_no, empty=False, optional=True),
    FactColumn("injection", parse_yes_no, empty=None, optional=True, field="is_injection"),
]
_PRICE = [_CMU, word_column("market", CapacityMarket), _number("mw"), _number("price_eur_mwh"), *DATES]
_VOLUMES = [_number(name, empty=Decimal(0), optional=True) for name in ("mw", "correction_mw")]
_EXCLUSION = [POINT, FactColumn("day", parse_day), word_column("reason", CapacityExclusionReason)]
_FILES = [
    FactFile("capacity-units", models.CapacityPoint, _UNIT, save, visibility.capacity_points),
    FactFile("declared-prices", models.DeclaredPrice, _PRICE, save, visibility.declared_prices),
    FactFile(
        "unavailabilities", models.Unavailability, [_CMU, *_TIMES, _number("mw")], save, visibility.unavailabilities
    ),
    FactFile(
        "capacity-events",
        models.CapacityEvent,
        [POINT, word_column("kind", CapacityEventKind), *_TIMES, *_VOLUMES],
        save,
    ),
    FactFile("capacity-exclusions", models.CapacityExclusion, _EXCLUSION, save, visibility.capacity_exclusions),
    FactFile("intraday-prices", models.IntradayPrice, [*_TIMES, _number("eur_mwh")], save),
]
_LONGEST_ROW_DAYS = 400
_DECLARED = [
    Column("ean", parse_ean),
    Column("received_at", parse_instant),
    Column("start", parse_quarter),
    Column("end", parse_quarter),
    MW,
]


def _load_declared(loading: Loading) -> Outcome:
    """The rows of one point, day and time of receipt are one message."""
    faults, parameters = FaultList(loading.source.name), dated_parameters()
    sent: dict[tuple[datetime, str, date], dict[int, Decimal]] = defaultdict(dict)
    entries: dict[str, list[models.CapacityPoint]] = defaultdict(list)
    for entry in models.CapacityPoint.objects.select_related("provider").order_by("-first_day"):
        entries[format_ean(entry.point_id)].append(entry)
    for line, row in read_rows(loading.source, _DECLARED, faults):
        if row["ean"] not in entries:
            faults.add(line, "ean", "The point is in no capacity unit. Import capacity-units first.")
        elif not 0 < row["end"] - row["start"] <= 96 * _LONGEST_ROW_DAYS:
            faults.add(line, "end", f"The end must be after the start, by at most {_LONGEST_ROW_DAYS} days.")
        elif any(
            sent[row["received_at"], row["ean"], day_of(quarter_start(quarter))].setdefault(quarter, row["mw"])
            != row["mw"]
            for quarter in range(row["start"], row["end"])
        ):
            faults.add(line, "mw", "The same message already gives another value for this time.")
    faults.raise_any()
    stored = []
    for (received_at, ean, day), cells in sorted(sent.items()):
        # On a day outside its units, the message is rejected in the name of the nearest provider.
        provider = next((entry for entry in entries[ean] if entry.first_day <= day), entries[ean][-1]).provider
        mw, step = [cells.get(quarter) for quarter in quarters_of(day)], step_quarters(parameters.on(day))
        # Values that differ within an MTU stay as they are, and are rejected for their number.
        if all(mw[offset::step] == mw[::step] for offset in range(step)):
            mw = mw[::step]
        stored.append(declared.receive(provider, ean, day, mw, actor=loading.actor, received_at=received_at, once=True))
    return outcome_of("baselines", stored, loading)


def _quality_rows(selection: Selection) -> Iterator[list[Cell]]:
    for point, month in qualities(selection.required_month(), selection.party and selection.party.pk):
        for day in month.days:
            yield [
                format_ean(point),
                day.day,
                day.periods,
                day.rmse_mw,
                day.quality_percent,
                month.quality_percent,
                month.fall_back,
            ]


def _availability_rows(selection: Selection) -> Iterator[list[Cell]]:
    rows = models.CapacityLine.objects.all() if selection.party is None else visibility.capacity_lines(selection.party)
    for line in (
        rows.filter(run=selected_run(selection)).select_related("provider").order_by("provider__code", "number")
    ):
        volumes = (getattr(line, name) for name in line.VOLUMES)
        yield [line.cmu, line.provider.code, line.start_at, line.end_at, *volumes, " ".join(line.explanation)]


IMPORTS = [
    *(file.import_kind for file in _FILES),
    ImportKind("declared-baselines", _DECLARED, _load_declared, permissions=["settlement.add_declaredbaseline"]),
]
_QUALITY = "ean day periods rmse_mw quality_percent month_quality_percent fall_back"
_AVAILABILITY = ["cmu", "provider", "start", "end", *models.CapacityLine.VOLUMES, "explanation"]
EXPORTS = [
    *(file.export_kind for file in _FILES),
    ExportKind("baseline-quality", _QUALITY.split(), _quality_rows),
    ExportKind("capacity-availability", _AVAILABILITY, _availability_rows, of_a_run=True),
]
