"""Recalculating a run from its recorded inputs."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from activation.queries import accepted, listed_volumes
from settlement.models import Run
from settlement.queries import controls, runs, sharing
from settlement.queries.calculation import Basis
from settlement.queries.capacity import availability
from settlement.rules import fingerprints, totals
from settlement.rules.deliveries import Results
from toe.core.frames import frame
from toe.market.identifiers import format_ean
from toe.market.quantities import pack
from toe.market.time import format_instant, quarter_start
from toe.parties.queries import codes

_POINTS_AT_ONCE = 500
_FIGURES = ("baseline", "measured", "delivered", "statuses", "qualities", "verdicts", "needs_justification")


def differences(run: Run) -> Iterator[str]:
    """A sentence for everything stored that does not follow from the inputs."""
    basis, recorded = Basis.of(run), np.frombuffer(run.fingerprints, fingerprints.FINGERPRINTS)
    points = np.union1d(recorded["point"], frame(runs.deliveries_of(run), "point")["point"].to_numpy())
    total = runs.requested(run)
    allocated = sharing.allocate(sharing.recorded_terms(run.balancing.get("linked", [])), basis)
    for first in range(0, len(points), _POINTS_AT_ONCE):
        some = points[first : first + _POINTS_AT_ONCE]
        stored = runs.stored(runs.deliveries_of(run).filter(point__any=some.tolist()))
        for point in fingerprints.differing(recorded[np.isin(recorded["point"], some)], fingerprints.of(stored)):
            yield f"{format_ean(point)}: its deliveries or their terms are not those that the run planned."
        yield from _against_notifications(stored)
        compared = stored.join(allocated, on=["activation", "point"], how="left")
        for row in compared.filter(pl.col("allocation") != pl.col("allocation_right").fill_null(b"")).iter_rows(
            named=True
        ):
            yield f"{_named(row)}: its share differs from the recalculated one."
        results = basis.calculate(stored)
        yield from (sentence for batch in results for sentence in _against_stored(batch))
        total = totals.add([total, totals.of(results)])
    yield from _against_totals(totals.add([runs.totals_of(run), -total]))
    for fsp in sorted(controls.differing(run, controls.lines(run, run.balancing, basis))):
        yield f"The balancing lines of {codes().get(fsp)} differ."
    for fsp in sorted(availability.differing(run, availability.lines(run, run.capacity, basis))):
        yield f"The available capacity of {codes().get(fsp)} differs."


def _named(row: dict[str, int]) -> str:
    return f"{format_ean(row['point'])} at {format_instant(quarter_start(row['start']))}"


def _against_notifications(stored: pl.DataFrame) -> Iterator[str]:
    listed, watts = listed_volumes(accepted().filter(pk__any=stored["notification"].unique().to_list()))
    key = ["notification", "activation", "point", "start", "quarters"]
    for row in stored.select(*key, "notified").join(listed, on=key, how="left").iter_rows(named=True):
        if row["offset"] is None or row["notified"] != pack(watts[row["offset"] : row["offset"] + row["quarters"]]):
            yield f"{_named(row)}: the volumes are not those of its notification."


def _against_stored(results: Results) -> Iterator[str]:
    """The results' `terms` are the stored rows, which hold the stored figures too."""
    for index, row in enumerate(results.terms.iter_rows(named=True)):
        for name in _FIGURES:
            value = getattr(results, name)[index]
            packed = (
                value.item() if name == "needs_justification" else value.astype(value.dtype.newbyteorder("<")).tobytes()
            )
            if row[name] != (packed.rstrip(b"\0") if name == "verdicts" else packed):
                yield f"{_named(row)}: the stored `{name}` differs from the recalculated one."


def _against_totals(excess: totals.Totals) -> Iterator[str]:
    names = codes()
    for row in excess.corrections.iter_rows(named=True):
        yield f"The correction of {names.get(row['brp'])} at {format_instant(quarter_start(row['start']))} differs."
    for row in excess.transfers.iter_rows(named=True):
        pair = f"{names.get(row['supplier'])} and {names.get(row['fsp'])}"
        yield f"The transfer volume of {pair} at {format_instant(quarter_start(row['start']))} differs."
    if excess.counts:
        yield f"The run's counts differ: {', '.join(excess.counts)}."
