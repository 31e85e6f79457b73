"""What there is to settle in a month, and on which terms, according to the data as it is now."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
import polars as pl

from activation import queries as activations
from activation.models import ActivatedPoint, Activation
from activation.queries import requests
from registration import queries as register
from registration.rules.regimes import Regime
from registration.rules.words import BaselineMethod
from settlement.models import Circumstance, Exclusion
from settlement.rules import exclusions
from settlement.rules.deliveries import PLAIN, TERMS
from settlement.rules.words import ExclusionReason
from toe.core.frames import frame
from toe.market.parameters import DatedParameters
from toe.market.quantities import MISSING, Integers, pack
from toe.market.time import Month, days_between, quarter_number
from toe.market.words import Service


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


def _requests(month: Month) -> pl.DataFrame:
    rows = []
    lengths: dict[int, int] = {}
    for one in requests.between(month.first_day, month.last_day):
        lengths[one.pk] = lengths[one.prolongs_id] if one.prolongs_id else one.activation.period.quarters
        first = map(quarter_number, (one.first_requested_at, one.first_start_at))
        rows.append((one.pk, one.standing_watts, *first, lengths[one.pk]))
    names = ("activation", "requested", "request_quarter", "first_start", "first_quarters")
    return pl.DataFrame(rows, dict.fromkeys(names, pl.Int64), orient="row")


def plan(
    month: Month, parameters: DatedParameters, points: Integers | None = None, whole: Collection[int] = ()
) -> Plan:
    """For all points, or only for some. Of the DA/ID activations in `whole`, points outside `toe` are kept too."""
    in_month = Activation.objects.filter(day__range=(month.first_day, month.last_day))
    versions = activations.effective_versions(in_month) if points is None or len(points) else []
    listed, watts = activations.listed_volumes(versions, points)
    standings = register.standings(listed.filter("is_active"))
    is_requested = pl.col("service") != Service.DA_ID.value
    # After a back-dated correction, a point may no longer be in the pool of the FSP that activated it.
    settled = standings.with_columns(pl.col("regime").fill_null("")).filter(
        "has_entry",
        pl.col("fsp") == pl.col("sender"),
        (pl.col("regime") == Regime.TOE.value)
        | (
            (is_requested | pl.col("activation").is_in(list(whole)))
            & (pl.min_horizontal("supplier", "brp_fsp") != MISSING)
        ),
    )
    rows = settled.select(name for name in (*TERMS, "offset") if name in settled.columns).sort("fsp", "point", "start")
    del listed, standings, settled  # At 100,000 points they hold some hundred megabytes.
    rows = rows.with_columns(
        pl.lit(value, TERMS[name]).alias(name) for name, value in PLAIN.items() if name != "regime"
    )
    if len(requested := _requests(month)):
        rows = rows.update(requested, on="activation").with_columns(
            turn=pl.col("activation").rank().over("point", "start", "service").cast(pl.Int64) - 1,
            adjustment=pl.col("adjustment") | (pl.col("baseline_method") == BaselineMethod.HIGH_X_OF_Y.value),
        )
    claims = claims_for(rows, month.first_day, month.last_day, farthest_back(parameters, month.days))
    return Plan(rows.with_columns(claims), pack(watts))


def claims_for(wanted: pl.DataFrame, first_day: date, last_day: date, farthest: int) -> pl.Series:
    """The exclusions that stand for each `point`, `day`, `fsp` and `baseline_method`."""

    def on_record(model: Any) -> pl.DataFrame:
        rows = model.objects.filter(day__range=(first_day - timedelta(farthest), last_day))
        return frame(rows, *model.KEY).join(wanted, on="point", how="semi")

    excluded = on_record(Exclusion)
    for_activation = excluded.filter(pl.col("reason") == ExclusionReason.ACTIVATION.value)
    points, days = for_activation["point"].unique().to_list(), for_activation["day"].unique().to_list()
    if unasked := wanted.filter(exclusions.SKIPS_ACTIVATED_DAYS)["point"].unique().to_list():
        points, days = points + unasked, days_between(first_day - timedelta(farthest), last_day)
    return exclusions.claims(wanted, excluded, on_record(Circumstance), activated_days(points, days), farthest)


def activated_days(points: list[int], days: list[date]) -> pl.DataFrame:
    """The `point` and `day` of every non-zero effective volume of these points on these days, in any service."""
    listing = ActivatedPoint.objects.filter(point__any=points).values("activation")
    versions = activations.effective_versions(Activation.objects.filter(day__any=days, pk__in=listing))
    listed, _ = activations.listed_volumes(versions, np.unique(np.array(points, np.int64)))
    return listed.filter("is_active").select("point", "day").unique()
