"""What there is to settle in a month, and on which terms, according to the data as it is now."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
import polars as pl

from activation import queries as activations
from activation.models import ActivatedPoint, Activation
from registration import queries as register
from registration.rules.regimes import Regime
from settlement.models import Circumstance, Exclusion
from settlement.rules import exclusions
from settlement.rules.deliveries import TERMS
from settlement.rules.words import ExclusionReason
from toe.core.frames import frame
from toe.market.parameters import DatedParameters
from toe.market.quantities import Integers, pack
from toe.market.time import Month


@dataclass(frozen=True)
class Plan:
    #: The terms without `notified`, by FSP and point. A row's volumes are in `packed_watts`, from its `offset`.
    rows: pl.DataFrame
    packed_watts: bytes

    def terms(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Completes some of the rows."""
        spans = zip((rows["offset"] * 8).to_list(), ((rows["offset"] + rows["quarters"]) * 8).to_list(), strict=True)
        notified = pl.Series([self.packed_watts[start:end] for start, end in spans], dtype=pl.Binary)
        return rows.with_columns(notified=notified).select(TERMS.names())


def farthest_back(parameters: DatedParameters, days: list[date]) -> int:
    return max(parameters.on(day).look_back_to_days for day in days)


def plan(month: Month, parameters: DatedParameters, points: Integers | None = None) -> Plan:
    """For all points, or only for some."""
    in_month = Activation.objects.filter(day__range=(month.first_day, month.last_day))
    versions = activations.effective_versions(in_month) if points is None or len(points) else []
    listed, watts = activations.listed_volumes(versions, points)
    standings = register.standings(listed.filter("is_active"))
    # After a back-dated correction, a point may no longer be in the pool of the FSP that activated it.
    settled = standings.filter("has_entry", pl.col("fsp") == pl.col("sender"), pl.col("regime") == Regime.TOE.value)
    rows = settled.select(name for name in (*TERMS, "offset") if name in settled.columns).sort("fsp", "point", "start")
    claims = claims_for(rows, month.first_day, month.last_day, farthest_back(parameters, month.days))
    return Plan(rows.with_columns(claims), pack(watts))


def claims_for(wanted: pl.DataFrame, first_day: date, last_day: date, farthest: int) -> pl.Series:
    """The exclusions that stand for each `point`, `day` and `fsp`."""

    def on_record(model: Any) -> pl.DataFrame:
        rows = model.objects.filter(day__range=(first_day - timedelta(farthest), last_day))
        return frame(rows, *model.KEY).join(wanted, on="point", how="semi")

    excluded = on_record(Exclusion)
    for_activation = excluded.filter(pl.col("reason") == ExclusionReason.ACTIVATION.value)
    activated = activated_days(for_activation["point"].unique().to_list(), for_activation["day"].unique().to_list())
    return exclusions.claims(wanted, excluded, on_record(Circumstance), activated, farthest)


def activated_days(points: list[int], days: list[date]) -> pl.DataFrame:
    """The `point` and `day` of every non-zero effective volume of these points on these days, in any service."""
    listing = ActivatedPoint.objects.filter(point__any=points).values("activation")
    versions = activations.effective_versions(Activation.objects.filter(day__any=days, pk__in=listing))
    listed, _ = activations.listed_volumes(versions, np.unique(np.array(points, np.int64)))
    return listed.filter("is_active").select("point", "day").unique()
