"""What would be different if a month were settled now. Both resettling and "out of date" rest on it."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from settlement.models import Exclusion, MeteringDay, PriceDay, Run, SampleDay
from settlement.queries import series, terms
from settlement.queries.calculation import Basis
from settlement.queries.marks import Marks
from settlement.queries.sharing import Links
from settlement.rules import fingerprints
from settlement.rules.causes import Changes, causes
from settlement.rules.deliveries import TERMS
from settlement.rules.words import ExclusionReason, SampleKind
from toe.core.frames import frame
from toe.market.quantities import Integers
from toe.market.time import Month


def between(month: Month, before: Basis, after: Basis, points: Collection[int] | None = None) -> Changes:
    days = before.days_needed(month.days)
    metering = series.versions(
        MeteringDay.objects.filter(pk__gt=before.metering_watermark), *days, after.metering_watermark
    )
    metered: dict[int, set[date]] = defaultdict(set)
    for point, day in frame(
        metering if points is None else metering.filter(point__any=points), "point", "day"
    ).iter_rows():
        metered[point].add(day)
    if after.sample_watermark > before.sample_watermark:
        sampled = SampleDay.objects.filter(pk__gt=before.sample_watermark, kind=SampleKind.AFRR_DATA)
        for point, day in series.versions(sampled, *days, after.sample_watermark).values_list("point", "day"):
            metered[point].add(day)
    prices = series.versions(PriceDay.objects.filter(pk__gt=before.price_watermark), *days, after.price_watermark)
    parameter_days = {day for day in month.days if before.parameters.on(day) != after.parameters.on(day)}
    return Changes(
        metered,
        set(prices.values_list("day", flat=True)),
        parameter_days,
        before.engine_version != after.engine_version,
    )


def untouched(stored: pl.DataFrame, planned: pl.DataFrame, base: Run, run: Run) -> pl.DataFrame:
    """Those of the base run's deliveries for which nothing has changed, though something has at their point.

    The run keeps them. A new row has a new id, which would tell an FSP that its successor had used the point.
    """
    if run.recalculate_all:
        return stored.clear()
    same = stored.join(planned, on=list(TERMS), how="semi", nulls_equal=True)
    if same.is_empty():
        return same
    changes = between(run.month, Basis.of(base), Basis.of(run), same["point"].unique().to_list())
    # The first test is the quick one for when a whole month's metering is replaced.
    stands = [
        row["day"] not in changes.metered_days.get(row["point"], ()) and not causes(row, row, changes)
        for row in same.iter_rows(named=True)
    ]
    return same.filter(stands)


@dataclass(frozen=True)
class Outlook:
    """A month by the data of now. Take it inside a snapshot."""

    basis: Basis
    marks: Marks
    fingerprints: NDArray[np.void]
    #: The points for which anything differs from the base run, and the plan for at least those.
    points: Integers
    plan: terms.Plan
    changes: Changes | None
    #: The terms that went into the allocation.
    linked: list[dict[str, Any]]

    @classmethod
    def of(cls, month: Month, base: Run | None, everything: bool = False) -> Self:
        basis = Basis.now()
        days = basis.days_needed(month.days)
        marks, before = Marks.now(*days), np.frombuffer(base.fingerprints if base else b"", fingerprints.FINGERPRINTS)
        changes = between(month, Basis.of(base), basis) if base else None
        links = Links(month, basis)
        if base is None or changes is None or everything or changes.parameter_days or changes.engine:
            plan, linked = links.plan()
            now = fingerprints.of(plan.rows)
            return cls(basis, marks, now, np.union1d(now["point"], before["point"]), plan, changes, linked)

        other_series = np.array(list(changes.metered_days), np.int64)
        if changes.priced_days:
            by_price = Exclusion.objects.filter(reason=ExclusionReason.PRICE, day__range=days)
            other_series = np.union1d(other_series, frame(by_price, "point")["point"].to_numpy())
        other_series = np.intersect1d(other_series, before["point"])
        touched = marks.points_touched_since(Marks.of(base))
        looked_at = None if touched is None else np.unique(np.concatenate([touched, other_series, links.points]))
        plan, linked = links.plan(looked_at)
        now = fingerprints.of(plan.rows)
        if looked_at is not None:
            now = np.concatenate([before[~np.isin(before["point"], looked_at)], now])
            now = now[np.argsort(now["point"])]
        return cls(
            basis, marks, now, np.union1d(fingerprints.differing(now, before), other_series), plan, changes, linked
        )
