"""The results of a run in files."""

from collections.abc import Iterator

from django.db.models import F

from settlement.models import BalancingLine, Delivery, PerimeterCorrection, Run, TransferVolume
from settlement.queries import runs, visibility
from settlement.rules.words import RunStatus
from toe.market.identifiers import format_ean
from toe.market.quantities import from_millionths
from toe.tables.kinds import Cell, ExportKind, Selection


def selected_run(selection: Selection) -> Run:
    run = runs.finished_run(selection.required_month(), selection.run)
    if selection.party is not None and run.status != RunStatus.PUBLISHED:
        selection.remark(f"Warning: {run} is a draft, which {selection.party} cannot see until it is published.")
    return run


def _delivered_volumes(selection: Selection) -> Iterator[list[Cell]]:
    party = selection.party
    deliveries = Delivery.objects.all() if party is None else visibility.deliveries(party)
    in_run = deliveries.filter(runs.in_runs([selected_run(selection)]))
    named = in_run.annotate(reference=F("activation__reference"), fsp_code=F("fsp__code"))
    for delivery in named.order_by("start_at", "fsp_code", "reference", "point_id").iterator():
        # A DSO sees the volumes, and not the activation behind them.
        reference = delivery.reference if party is None or party.pk == delivery.fsp_id else None
        head: list[Cell] = [reference, format_ean(delivery.point_id), delivery.service]
        days = " ".join(map(str, delivery.reference_days))
        for line in delivery.lines():
            figures = [line.baseline_mw, line.measured_mw, line.delivered_mw]
            yield [*head, line.start, line.status, *figures, days, line.quality, delivery.fsp_code]


def _perimeter_corrections(selection: Selection) -> Iterator[list[Cell]]:
    party = selection.party
    rows = PerimeterCorrection.objects.all() if party is None else visibility.perimeter_corrections(party)
    key = ("brp__code", "role", "start_at")
    for *head, watts in rows.filter(run=selected_run(selection)).order_by(*key).values_list(*key, "watts").iterator():
        yield [*head, from_millionths(watts)]


def _transfer_volumes(selection: Selection) -> Iterator[list[Cell]]:
    party = selection.party
    rows = TransferVolume.objects.all() if party is None else visibility.transfer_volumes(party)
    key = ("supplier__code", "fsp__code", "start_at")
    values = rows.filter(run=selected_run(selection)).values_list(*key, "up", "down", "up_injection", "down_injection")
    for supplier, fsp, start, *watts in values.order_by(*key).iterator():
        yield [supplier, fsp, start, *map(from_millionths, watts)]


def _balancing_lines(selection: Selection) -> Iterator[list[Cell]]:
    rows = BalancingLine.objects.all() if selection.party is None else visibility.balancing_lines(selection.party)
    for line in (
        rows.filter(run=selected_run(selection)).select_related("fsp", "activation").order_by("fsp__code", "number")
    ):
        head: list[Cell] = [line.fsp.code, line.item, line.activation_reference, line.start_at]
        yield [*head, line.expected_mw, line.actual_mw, line.has_failed, line.price, line.amount_eur, line.note]


_BALANCING = "fsp item activation start expected_mw actual_mw failed price amount_eur note"
_DELIVERED = "activation ean service start status baseline_mw measured_mw delivered_mw reference_days quality fsp"
_TRANSFERRED = "supplier fsp start up_mw down_mw up_injection_mw down_injection_mw"

EXPORTS = [
    ExportKind("balancing-lines", _BALANCING.split(), _balancing_lines, of_a_run=True),
    ExportKind("delivered-volumes", _DELIVERED.split(), _delivered_volumes, of_a_run=True),
    ExportKind("perimeter-corrections", ["brp", "role", "start", "mw"], _perimeter_corrections, of_a_run=True),
    ExportKind("transfer-volumes", _TRANSFERRED.split(), _transfer_volumes, of_a_run=True),
]
