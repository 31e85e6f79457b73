"""Statements, differences between runs, and lacking readings, in files."""

from collections.abc import Callable, Iterator
from dataclasses import fields
from functools import partial
from itertools import islice
from typing import Any

from settlement.models import Delivery, PerimeterCorrection, Run, TransferVolume
from settlement.queries import differences, gaps, runs, visibility
from settlement.queries.statements import StatementLine, statement
from settlement.rules.words import Granularity
from settlement.tables.results import selected_run
from toe.market.identifiers import format_ean
from toe.market.quantities import from_millionths
from toe.parties.models import Party
from toe.parties.queries import codes
from toe.tables.kinds import Cell, ExportKind, Selection

_LINE = [field.name for field in fields(StatementLine)]
STATEMENT_COLUMNS = ["party", "month", "run", *_LINE]


def statement_rows(party: Party, run: Run, by: Granularity) -> Iterator[list[Cell]]:
    for line in statement(party, run, by):
        cells: dict[str, Any] = {name: getattr(line, name) for name in _LINE} | {
            "counterpart": line.counterpart and line.counterpart.code
        }
        yield [party.code, str(run.month), run.number, *cells.values()]


def _statements(selection: Selection, by: Granularity) -> Iterator[list[Cell]]:
    run = selected_run(selection)
    for party in Party.objects.all() if selection.party is None else [selection.party]:
        yield from statement_rows(party, run, by)


def _compared(selection: Selection) -> tuple[Run, Run | None]:
    run = selected_run(selection)
    since = runs.previous(run, published_only=selection.party is not None)
    selection.remark(f"{run}, minus {since or 'nothing: there is no earlier run'}.")
    return run, since


def _transfer_differences(selection: Selection) -> Iterator[list[Cell]]:
    rows = TransferVolume.objects.all() if selection.party is None else visibility.transfer_volumes(selection.party)
    names = codes()
    for row in differences.of_totals(rows, *_compared(selection), *differences.TRANSFERS):
        watts = (getattr(row, name) for name in differences.TRANSFERS[1])
        yield [names[row.supplier_id], names[row.fsp_id], row.start_at, *map(from_millionths, watts)]


def _correction_differences(selection: Selection) -> Iterator[list[Cell]]:
    rows = (
        PerimeterCorrection.objects.all()
        if selection.party is None
        else visibility.perimeter_corrections(selection.party)
    )
    names = codes()
    for row in differences.of_totals(rows, *_compared(selection), *differences.CORRECTIONS):
        yield [names[row.brp_id], row.role, row.start_at, from_millionths(row.watts)]


def _delivery_differences(selection: Selection) -> Iterator[list[Cell]]:
    run, since = _compared(selection)
    rows = Delivery.objects.all() if selection.party is None else visibility.own_deliveries(selection.party)
    changed = (
        differences.changed_deliveries(rows, run, since).select_related("activation").defer("activation__packed_points")
    )
    remaining = changed.order_by("point_id", "start_at").iterator()
    while some := list(islice(remaining, 1000)):
        for delivery, difference in zip(some, differences.pair_up(some, run, since), strict=True):
            for line in difference.lines():
                sides = [
                    cell
                    for side in (line.before, line.after)
                    for cell in ((side.status, side.delivered_mw) if side else (None, None))
                ]
                head = [delivery.activation.reference, format_ean(delivery.point_id), line.start]
                yield [*head, line.delivered_mw, *sides, " ".join(difference.causes)]


def lacking_rows(selection: Selection) -> Iterator[list[Cell]]:
    rows = None if selection.party is None else visibility.deliveries(selection.party)
    for lacking in gaps.lacking_readings(selected_run(selection), rows):
        dso = lacking.point.dso
        yield [dso.code if dso else None, lacking.point.ean, lacking.start, lacking.state, lacking.needed_for]


def _kind(name: str, columns: str, rows: Callable[[Selection], Iterator[list[Cell]]]) -> ExportKind:
    return ExportKind(name, columns.split(), rows, of_a_run=True)


_STATEMENTS = {
    "statements": Granularity.MONTH,
    "statements-by-day": Granularity.DAY,
    "statements-by-quarter-hour": Granularity.QUARTER_HOUR,
}

LACKING_READINGS = _kind("lacking-readings", "dso ean start state needed_for", lacking_rows)
EXPORTS = [
    *(_kind(name, " ".join(STATEMENT_COLUMNS), partial(_statements, by=by)) for name, by in _STATEMENTS.items()),
    _kind(
        "delivered-volume-differences",
        "activation ean start delivered_mw status_before delivered_before_mw status_after delivered_after_mw causes",
        _delivery_differences,
    ),
    _kind("perimeter-correction-differences", "brp role start mw", _correction_differences),
    _kind(
        "transfer-volume-differences",
        "supplier fsp start up_mw down_mw up_injection_mw down_injection_mw",
        _transfer_differences,
    ),
    LACKING_READINGS,
]
