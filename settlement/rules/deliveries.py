"""From the terms of deliveries and the readings to delivered volumes.

A *delivery* is one point in one activation, and a *line* is one of its quarter-hours. Its *terms* are all
that the register and the notifications say about it: the columns of `TERMS`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from registration.rules.regimes import Regime
from registration.rules.words import BaselineMethod
from settlement.rules import baselines, exclusions
from settlement.rules.timeline import Series
from settlement.rules.words import NO_LINE, LineStatus, Verdict
from toe.market.parameters import DatedParameters, Parameters
from toe.market.quantities import MISSING, Codes, Flags, Integers, unpack, unpack_codes
from toe.market.time import DAY, day_of, quarter_start, quarters_of
from toe.market.words import Service

TERMS = pl.Schema(
    {
        "point": pl.Int64,
        "activation": pl.Int64,
        "notification": pl.Int64,
        "service": pl.String,
        "day": pl.Date,
        "start": pl.Int64,
        "quarters": pl.Int64,
        "fsp": pl.Int64,
        "brp_fsp": pl.Int64,
        "supplier": pl.Int64,
        "brp_source": pl.Int64,
        "max_up": pl.Int64,
        "max_down": pl.Int64,
        "baseline_method": pl.String,
        "monday_category": pl.Boolean,
        "adjustment": pl.Boolean,
        "claims": pl.Binary,
        "notified": pl.Binary,
        "regime": pl.String,
        # For mFRR and SDR: the signed watts; the quarter numbers of the first request and its start; its length.
        "requested": pl.Int64,
        "request_quarter": pl.Int64,
        "first_start": pl.Int64,
        "first_quarters": pl.Int64,
        # Tells apart a point's deliveries with one start and service.
        "turn": pl.Int64,
        # See `settlement.rules.allocation`.
        "allocation": pl.Binary,
    }
)
#: The terms of a DA/ID delivery that shares nothing.
PLAIN = {
    "regime": Regime.TOE.value,
    "requested": 0,
    "request_quarter": 0,
    "first_start": 0,
    "first_quarters": 0,
    "turn": 0,
    "allocation": b"",
}

#: Stands for the side on which a requested volume has no limit.
UNLIMITED = 2**62


class Share(NamedTuple):
    """What a quarter-hour's volume rests on, and what is left of it for one activation."""

    status: int
    baseline: int
    afrr: int
    lowest: int
    highest: int
    delivered: int


def shares(allocation: bytes | memoryview) -> dict[int, Share]:
    """By the place of the quarter-hour in its period."""
    return {place: Share(*rest) for place, *rest in unpack(allocation).reshape(-1, 1 + len(Share._fields)).tolist()}


@dataclass(frozen=True)
class Inputs:
    #: The ids of the points, ascending: one for each row of the readings.
    points: Integers
    readings: Series
    prices: Series
    parameters: DatedParameters
    #: The quarter-hour means of aFRR power, if any of the points has some.
    afrr: Series | None = None


@dataclass(frozen=True)
class Results:
    """For deliveries of one length: a row for each of `terms`, and a column for each quarter-hour."""

    terms: pl.DataFrame
    baseline: Integers
    measured: Integers
    delivered: Integers
    statuses: Codes
    qualities: Codes
    #: Column 0 is A-1.
    verdicts: Codes
    #: Whether the adjustment factor is beyond its limit.
    needs_justification: Flags

    @property
    def may_need_more_days(self) -> Flags:
        if (method := self.terms["baseline_method"][0]) != BaselineMethod.HIGH_X_OF_Y_STAR:
            return np.full(len(self.terms), method == BaselineMethod.HIGH_X_OF_Y)
        lacks_a_reading = (self.verdicts == Verdict.LACKS_READING.code).any(axis=1)
        return lacks_a_reading | ~(self.verdicts == Verdict.REFERENCE.code).any(axis=1)

    def only(self, chosen: Flags) -> "Results":
        if chosen.all():
            return self
        terms, *arrays = vars(self).values()
        return Results(terms.filter(chosen), *(array[chosen] for array in arrays))


def matrix(packed: Sequence[bytes]) -> Integers:
    return unpack(b"".join(packed)).reshape(len(packed), -1)


def code_matrix(packed: Sequence[bytes]) -> Codes:
    """Short rows are filled with 0."""
    if not (width := max(map(len, packed))):
        return np.zeros((len(packed), 0), np.uint8)
    return unpack_codes(b"".join(row.ljust(width, b"\0") for row in packed)).reshape(len(packed), width)


def batches(terms: pl.DataFrame, parameters: DatedParameters) -> Iterator[tuple[pl.DataFrame, Parameters]]:
    """The deliveries that can be calculated together."""
    days = terms["day"].unique().to_list()
    for in_force in {parameters.on(day) for day in days}:
        alike = terms.filter(pl.col("day").is_in([day for day in days if parameters.on(day) == in_force]))
        for batch in alike.partition_by("quarters", "baseline_method", "service", "first_quarters"):
            yield batch, in_force


def likely_days(terms: pl.DataFrame, parameters: DatedParameters) -> set[date]:
    """The days that are needed if no reading is missing and every claimed exclusion holds."""
    requested = terms.filter(pl.col("service") != Service.DA_ID.value)
    days = {
        *requested["day"],
        *(day_of(quarter_start(quarter - 1)) for quarter in requested["request_quarter"].unique()),
    }
    kinds = (
        terms.filter(pl.col("service") == Service.DA_ID.value)
        .group_by("day", "monday_category")
        .agg(pl.col("claims").unique(), pl.col("start").filter("adjustment").min())
    )
    for day, monday_category, claims, earliest_adjusted in kinds.iter_rows():
        in_force, category = parameters.on(day), baselines.day_category(day, monday_category)
        earlier = (day - DAY * back for back in range(in_force.look_back_from_days, in_force.look_back_to_days + 1))
        alike = (one for one in earlier if baselines.day_category(one, monday_category) == category)
        count = baselines.x_and_y(category, in_force)[1] + max(len(claimed) - claimed.count(0) for claimed in claims)
        its = {day, *islice(alike, count)}
        # An hour to spare, for a day on which the clock changes.
        if (
            earliest_adjusted is not None
            and earliest_adjusted + baselines.star_window_offset(in_force) - 4 < quarters_of(day).start
        ):
            its |= {one - DAY for one in its}
        days |= its
    return days


def calculate(terms: pl.DataFrame, inputs: Inputs) -> list[Results]:
    return [_calculate(batch, inputs, parameters) for batch, parameters in batches(terms, inputs.parameters)]


def directions(terms: pl.DataFrame) -> Integers:
    """The sign of each point's effective volumes, summed over the period."""
    return np.sign(matrix(terms["notified"].to_list()).sum(axis=1))


def adds_afrr_back(service: str, parameters: Parameters) -> bool:
    return service == Service.MFRR and parameters.combo_afrr_mfrr


def wanted(
    terms: pl.DataFrame, inputs: Inputs, parameters: Parameters
) -> tuple[Series, baselines.Wanted, baselines.Method]:
    """The arguments for the baselines of one batch."""
    quarters, readings = terms["quarters"][0], inputs.readings
    first_starts = starts = terms["start"].to_numpy() - readings.timeline.first_quarter
    if terms["baseline_method"][0] == BaselineMethod.HIGH_X_OF_Y_STAR:
        method, adjustment = baselines.Method.star(parameters), terms["adjustment"].to_numpy()
        offsets = np.full(len(terms), baselines.star_window_offset(parameters))
    else:
        is_last = terms["baseline_method"][0] == BaselineMethod.LAST_QH
        method = baselines.Method(parameters, 0, 1) if is_last else baselines.Method.plain(parameters)
        adjustment = np.ones(len(terms), bool)
        first_starts = terms["first_start"].to_numpy() - readings.timeline.first_quarter
        offsets = (terms["request_quarter"] - terms["first_start"]).to_numpy() - method.window_quarters
    if inputs.afrr and adds_afrr_back(terms["service"][0], parameters):
        is_known = (readings.values != MISSING) & (inputs.afrr.values != MISSING)
        readings = replace(readings, values=np.where(is_known, readings.values + inputs.afrr.values, MISSING))
    claimed = code_matrix(terms["claims"].to_list())
    sides = np.where(terms["requested"] == 0, directions(terms), terms["requested"].sign())
    asked = baselines.Wanted(
        rows=np.searchsorted(inputs.points, terms["point"].to_numpy()),
        starts=starts,
        quarters=quarters,
        monday_category=terms["monday_category"].to_numpy(),
        adjustment=adjustment,
        window_offsets=offsets,
        excluded=exclusions.excluded_days(
            claimed, first_starts, terms["first_quarters"][0] or quarters, sides, inputs.prices, parameters
        ),
        first_starts=first_starts,
    )
    return readings, asked, method


def baselines_of(terms: pl.DataFrame, inputs: Inputs, parameters: Parameters) -> baselines.Baselines:
    is_last = terms["baseline_method"][0] == BaselineMethod.LAST_QH
    return (baselines.last_quarter_hour if is_last else baselines.high_x_of_y)(*wanted(terms, inputs, parameters))


def limits(requested: Any, max_down: Any, max_up: Any) -> tuple[Any, Any]:
    """A request limits only its own side. DA/ID, which has none, limits both."""
    return np.where(requested > 0, -UNLIMITED, max_down), np.where(requested < 0, UNLIMITED, max_up)


def needs_justification(terms: pl.DataFrame, found: baselines.Baselines, parameters: Parameters) -> Flags:
    is_star = terms["baseline_method"][0] == BaselineMethod.HIGH_X_OF_Y_STAR
    return baselines.beyond_limit(found, directions(terms), parameters) & is_star


def _calculate(terms: pl.DataFrame, inputs: Inputs, parameters: Parameters) -> Results:
    readings, line = inputs.readings, inputs.readings.timeline
    baseline = baselines_of(terms, inputs, parameters)
    rows = np.searchsorted(inputs.points, terms["point"].to_numpy())[:, None]
    period = line.span(terms["start"].to_numpy() - line.first_quarter, terms["quarters"][0])
    measured = readings.values[rows, period]

    statuses = np.select(
        [
            matrix(terms["notified"].to_list()) == 0,
            ~baseline.found[:, None],
            (baseline.watts == MISSING) | (measured == MISSING),
        ],
        [NO_LINE, LineStatus.NO_BASELINE.code, LineStatus.MISSING_METERING.code],
        LineStatus.SETTLED.code,
    ).astype(np.uint8)
    sides = limits(*(terms[name].to_numpy()[:, None] for name in ("requested", "max_down", "max_up")))
    delivered = np.where(statuses == LineStatus.SETTLED.code, np.clip(baseline.watts - measured, *sides), MISSING)
    qualities = np.maximum(baseline.qualities[:, None], readings.qualities[rows, period])
    beyond = needs_justification(terms, baseline, parameters)

    for row in (terms["allocation"].bin.size() > 0).arg_true():
        for place, share in shares(terms["allocation"][row]).items():
            cell = row, place
            statuses[cell], baseline.watts[cell], delivered[cell] = share.status, share.baseline, share.delivered
    is_outside = (terms["regime"] != Regime.TOE.value).to_numpy()[:, None]
    statuses[is_outside & (statuses != NO_LINE)] = LineStatus.CONTROL_ONLY.code
    return Results(terms, baseline.watts, measured, delivered, statuses, qualities, baseline.verdicts, beyond)
