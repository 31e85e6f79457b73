"""The work of a run, in steps that workers take. Each is one transaction, and does nothing when repeated."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import numpy as np
import polars as pl
from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from settlement.models import (
    BalancingLine,
    CapacityLine,
    Chunk,
    Delivery,
    PerimeterCorrection,
    Replacement,
    Run,
    TransferVolume,
)
from settlement.queries import balancing, controls, runs, tariffs
from settlement.queries.calculation import Basis
from settlement.queries.capacity import availability, record
from settlement.queries.changes import Outlook, untouched
from settlement.rules import totals
from settlement.rules.deliveries import Results, matrix
from settlement.rules.words import RunStatus
from toe.core import frames
from toe.core.arrays import Ragged, copy_arrays
from toe.core.database import copy_in, fetch_binary, snapshot
from toe.market.quantities import Integers, pack, unpack

_CHUNKS_ADDED_AT_ONCE = 20


def _running(run_id: int) -> QuerySet[Run]:
    return Run.objects.filter(pk=run_id, status=RunStatus.RUNNING)


def plan(run_id: int, *, at: datetime) -> None:
    """Fix the state of the data, and cut the points that need calculating into chunks."""
    with snapshot():
        run = _running(run_id).filter(planned_at=None).select_for_update(no_key=True, skip_locked=True).first()
        if run is None:
            return
        outlook = Outlook.of(run.month, run.base, everything=run.recalculate_all)
        basis = outlook.basis
        run.planned_at, run.engine_version = at, basis.engine_version
        run.metering_watermark, run.price_watermark = basis.metering_watermark, basis.price_watermark
        run.sample_watermark, run.imbalance_watermark = basis.sample_watermark, basis.imbalance_watermark
        run.capacity = record.on_record(run.month.first_day, run.month.last_day, basis)
        run.balancing = balancing.on_record(run.month) | ({"linked": outlook.linked} if outlook.linked else {})
        run.parameters, run.tariffs = basis.recorded_parameters(run.month), tariffs.on_record(run.month)
        run.history_marks, run.packed_versions = outlook.marks.histories, pack(outlook.marks.versions)
        run.fingerprints = outlook.fingerprints.tobytes()
        chunks = [(run.pk, pack(points), frames.to_bytes(terms)) for points, terms in _cut(outlook)]
        copy_in(Chunk, ["run", "packed_points", "packed_terms"], chunks)
        run.chunk_count = len(chunks)
        run.save()


def _cut(outlook: Outlook) -> Iterator[tuple[Integers, pl.DataFrame]]:
    """Points with their terms. One FSP's stay together: they share their days, so a chunk reads few of them."""
    size, rows = settings.SETTLEMENT_CHUNK_POINTS, outlook.plan.rows
    rows = rows.filter(pl.col("point").is_in(pl.Series(outlook.points).implode()))
    with_terms = rows["point"].unique(maintain_order=True).to_numpy()
    points = np.concatenate([with_terms, np.setdiff1d(outlook.points, with_terms)])
    numbers = pl.DataFrame({"point": points, "chunk": np.arange(len(points)) // size})
    parts = rows.join(numbers, on="point", maintain_order="left").partition_by("chunk", as_dict=True)
    for number, first in enumerate(range(0, len(points), size)):
        yield points[first : first + size], outlook.plan.terms(parts.get((number,), rows.clear()))


def waiting_chunks(run_id: int) -> list[int]:
    return list(Chunk.objects.filter(run=run_id, packed_totals=None).order_by("pk").values_list("pk", flat=True))


@transaction.atomic
def settle_chunk(chunk_id: int) -> None:
    waiting = Chunk.objects.filter(pk=chunk_id, packed_totals=None)
    found = fetch_binary(
        waiting.select_for_update(skip_locked=True).values_list("run", "packed_points", "packed_terms")
    )
    if not found:
        return
    ((run_id, points, packed_terms),) = found
    run = runs.runs().get(pk=run_id)
    terms, taken_back = frames.from_bytes(packed_terms), []
    if run.base_id:
        base = runs.runs().get(pk=run.base_id)
        stored = runs.stored(runs.deliveries_of(base).filter(point__any=unpack(points).tolist()))
        kept = untouched(stored, terms, base, run)
        terms, replaced = (
            rows.join(kept, on=["point", "activation"], how="anti", maintain_order="left") for rows in (terms, stored)
        )
        copy_arrays(Replacement, frames.as_columns(replaced.select(delivery="id", run=run.pk)))
        taken_back.append(-totals.of(runs.as_results(replaced)))
    results = Basis.of(run).calculate(terms)
    change = totals.add([totals.of(results), *taken_back]) if taken_back else totals.of(results)
    for batch in results:
        copy_arrays(Delivery, _delivery_columns(run, batch))
    waiting.update(packed_totals=_pack_totals(change))


def _delivery_columns(run: Run, results: Results) -> dict[str, Any]:
    terms = results.terms
    given = terms.select(pl.exclude("start", "quarters", "notified"), start_at="start", run=run.pk)
    figures = {name: value for name, value in vars(results).items() if name != "terms"}
    packed = {"notified": matrix(terms["notified"].to_list()), "verdicts": Ragged.trimmed(results.verdicts)}
    return frames.as_columns(given) | figures | packed


def _pack_totals(part: totals.Totals) -> bytes:
    counts = pl.DataFrame([part.counts or {"deliveries": 0}])
    tables = {"corrections": part.corrections, "transfers": part.transfers, "counts": counts}
    return frames.to_bytes(pl.DataFrame({name: [frames.to_bytes(table)] for name, table in tables.items()}))


def _unpack_totals(packed: bytes) -> totals.Totals:
    corrections, transfers, counts = map(frames.from_bytes, frames.from_bytes(packed).row(0))
    return totals.Totals(corrections, transfers, counts.row(0, named=True))


@transaction.atomic
def finish(run_id: int, *, at: datetime) -> None:
    """Once every chunk is done, add up the totals and make the run a draft."""
    if waiting_chunks(run_id):
        return
    run = _running(run_id).exclude(planned_at=None).defer(*Run.BULKY).select_for_update(no_key=True).first()
    # The second look is for a plan that was committed since the first.
    if run is None or waiting_chunks(run_id):
        return
    total = totals.add(
        [runs.requested(run), *([runs.totals_of(run.base), -runs.requested(run.base)] if run.base else [])]
    )
    ids = list(run.chunks.values_list("pk", flat=True))
    for first in range(0, len(ids), _CHUNKS_ADDED_AT_ONCE):
        some = run.chunks.filter(pk__in=ids[first : first + _CHUNKS_ADDED_AT_ONCE]).values_list("packed_totals")
        total = totals.add([total, *(_unpack_totals(packed) for (packed,) in fetch_binary(some))])
    for model, table in ((PerimeterCorrection, total.corrections), (TransferVolume, total.transfers)):
        rows = table.sort("start").select(pl.exclude("start"), start_at="start", run=run.pk)
        for part in rows.iter_slices(100_000):
            copy_arrays(model, frames.as_columns(part))
    BalancingLine.objects.bulk_create(controls.lines(run, run.balancing, Basis.of(run)), batch_size=2000)
    CapacityLine.objects.bulk_create(availability.lines(run, run.capacity, Basis.of(run)), batch_size=2000)
    run.chunks.all()._raw_delete("default")
    run.status, run.finished_at, run.counts = RunStatus.DRAFT, at, total.counts
    run.save(update_fields=["status", "finished_at", "counts"])
