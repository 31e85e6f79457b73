"""The work of a run, in steps that workers take. Each is one transaction, and does nothing when repeated."""

from collections.abc import Iterator
from datetime import datetime
from itertools import repeat
from typing import Any

import numpy as np
import polars as pl
from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from settlement.models import (
    Chunk,
    Delivery,
    MeteringDay,
    PerimeterCorrection,
    PriceDay,
    Replacement,
    Run,
    TransferVolume,
)
from settlement.queries import runs, series, tariffs, terms
from settlement.queries.calculation import ENGINE_VERSION, Basis
from settlement.rules import fingerprints, totals
from settlement.rules.deliveries import TERMS, Results
from settlement.rules.words import RunStatus
from toe.core import frames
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
        basis = Basis.now()
        planned = terms.plan(run.month, basis.parameters)
        run.planned_at, run.engine_version = at, ENGINE_VERSION
        run.metering_watermark, run.price_watermark = basis.metering_watermark, basis.price_watermark
        run.parameters = basis.recorded_parameters(run.month)
        run.tariffs = tariffs.on_record(run.month)
        run.fingerprints = fingerprints.of(planned.rows).tobytes()

        points, size = _points_to_calculate(run, planned, basis), settings.SETTLEMENT_CHUNK_POINTS
        rows = planned.rows.filter(pl.col("point").is_in(pl.Series(points).implode()))
        listed = rows["point"].to_numpy()

        def chunk(part: Integers) -> tuple[int, bytes, bytes]:
            its_rows = rows[int(np.searchsorted(listed, part[0])) : int(np.searchsorted(listed, part[-1], "right"))]
            return run.pk, pack(part), frames.to_bytes(planned.terms(its_rows))

        parts = [points[first : first + size] for first in range(0, len(points), size)]
        copy_in(Chunk, ["run", "packed_points", "packed_terms"], map(chunk, parts))
        run.chunk_count = len(parts)
        run.save()


def _points_to_calculate(run: Run, planned: terms.Plan, basis: Basis) -> Integers:
    """Those for which anything differs from the base run. All others keep their deliveries."""
    now, base = np.frombuffer(run.fingerprints, fingerprints.FINGERPRINTS), run.base
    if base is None:
        return now["point"].copy()
    before = np.frombuffer(base.fingerprints, fingerprints.FINGERPRINTS)
    if run.recalculate_all or (base.engine_version, base.parameters) != (run.engine_version, run.parameters):
        return np.union1d(now["point"], before["point"])
    days = basis.first_day_needed(run.month.days), run.month.last_day
    remetered = series.versions(MeteringDay.objects.filter(pk__gt=base.metering_watermark), *days)
    touched = frames.frame(remetered, "point")["point"]
    if series.versions(PriceDay.objects.filter(pk__gt=base.price_watermark), *days).exists():
        touched.append(planned.rows.filter(pl.col("claims") != b"")["point"])
    return np.union1d(fingerprints.differing(now, before), np.intersect1d(touched.to_numpy(), now["point"]))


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
    run = runs.runs().select_related("base").defer("base__fingerprints").get(pk=run_id)
    results = Basis.of(run).calculate(frames.from_bytes(packed_terms))
    change = totals.of(results)
    if run.base:
        replaced = runs.stored(runs.deliveries_of(run.base).filter(point__any=unpack(points).tolist()))
        copy_in(Replacement, ["delivery", "run"], zip(replaced["id"], repeat(run.pk)))
        change = totals.add([change, -totals.of(runs.as_results(replaced))])
    copy_in(Delivery, _DELIVERY_FIELDS, (row for batch in results for row in _delivery_rows(run, batch)))
    waiting.update(packed_totals=_pack_totals(change))


_TERM_FIELDS = [name for name in TERMS if name not in ("start", "quarters")]
_RESULT_FIELDS = ["baseline", "measured", "delivered", "statuses", "qualities"]
_DELIVERY_FIELDS = ["run", "start_at", *_TERM_FIELDS, *_RESULT_FIELDS, "verdicts", "needs_justification"]


def _delivery_rows(run: Run, results: Results) -> Iterator[tuple[Any, ...]]:
    def rows_of(table: np.ndarray) -> list[bytes]:
        little_endian = np.ascontiguousarray(table, dtype=table.dtype.newbyteorder("<"))
        return little_endian.view(f"V{little_endian[0].nbytes}").ravel().tolist()

    given = results.terms.select(frames.quarter_starts("start"), *_TERM_FIELDS)
    packed = [rows_of(getattr(results, name)) for name in _RESULT_FIELDS]
    verdicts = [row.rstrip(b"\0") for row in rows_of(results.verdicts)]
    return zip(
        repeat(run.pk), *(column.to_list() for column in given), *packed, verdicts, results.needs_justification.tolist()
    )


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
    run = _running(run_id).exclude(planned_at=None).defer("fingerprints").select_for_update(no_key=True).first()
    # The second look is for a plan that was committed since the first.
    if run is None or waiting_chunks(run_id):
        return
    total = runs.totals_of(run.base) if run.base else totals.Totals()
    ids = list(run.chunks.values_list("pk", flat=True))
    for first in range(0, len(ids), _CHUNKS_ADDED_AT_ONCE):
        some = run.chunks.filter(pk__in=ids[first : first + _CHUNKS_ADDED_AT_ONCE]).values_list("packed_totals")
        total = totals.add([total, *(_unpack_totals(packed) for (packed,) in fetch_binary(some))])
    for model, table in ((PerimeterCorrection, total.corrections), (TransferVolume, total.transfers)):
        rows = table.sort("start").select(pl.exclude("start"), start_at=frames.quarter_starts("start"), run=run.pk)
        copy_in(model, rows.columns, rows.iter_rows())
    run.chunks.all()._raw_delete("default")
    run.status, run.finished_at, run.counts = RunStatus.DRAFT, at, total.counts
    run.save(update_fields=["status", "finished_at", "counts"])
