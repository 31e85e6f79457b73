"""From the terms of deliveries and the readings to delivered volumes.

A *delivery* is one point in one activation, and a *line* is one of its quarter-hours. Its *terms* are all
that the register and the notifications say about it: the columns of `TERMS`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice

import numpy as np
import polars as pl

from settlement.rules import baselines, exclusions
from settlement.rules.timeline import Series
from settlement.rules.words import NO_LINE, LineStatus, Verdict
from toe.market.parameters import DatedParameters, Parameters
from toe.market.quantities import MISSING, Codes, Flags, Integers, unpack, unpack_codes
from toe.market.time import DAY, quarters_of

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
    }
)


@dataclass(frozen=True)
class Inputs:
    #: The ids of the points, ascending: one for each row of the readings.
    points: Integers
    readings: Series
    prices: Series
    parameters: DatedParameters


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
        for batch in alike.partition_by("quarters", "baseline_method"):
            yield batch, in_force


def likely_days(terms: pl.DataFrame, parameters: DatedParameters) -> set[date]:
    """The days that are needed if no reading is missing and every claimed exclusion holds."""
    days = set()
    kinds = terms.group_by("day", "monday_category").agg(
        pl.col("claims").unique(), pl.col("start").filter("adjustment").min()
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


def wanted(
    terms: pl.DataFrame, inputs: Inputs, parameters: Parameters
) -> tuple[Series, baselines.Wanted, baselines.Method]:
    """The arguments for the baselines of one batch."""
    quarters: int = terms["quarters"][0]
    starts = terms["start"].to_numpy() - inputs.readings.timeline.first_quarter
    claimed = code_matrix(terms["claims"].to_list())
    asked = baselines.Wanted(
        rows=np.searchsorted(inputs.points, terms["point"].to_numpy()),
        starts=starts,
        quarters=quarters,
        monday_category=terms["monday_category"].to_numpy(),
        adjustment=terms["adjustment"].to_numpy(),
        window_offsets=np.full(len(terms), baselines.star_window_offset(parameters)),
        excluded=exclusions.excluded_days(claimed, starts, quarters, directions(terms), inputs.prices, parameters),
    )
    return inputs.readings, asked, baselines.Method.star(parameters)


def _calculate(terms: pl.DataFrame, inputs: Inputs, parameters: Parameters) -> Results:
    readings, line = inputs.readings, inputs.readings.timeline
    baseline = baselines.high_x_of_y(*wanted(terms, inputs, parameters))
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
    limited = np.clip(
        baseline.watts - measured, terms["max_down"].to_numpy()[:, None], terms["max_up"].to_numpy()[:, None]
    )
    delivered = np.where(statuses == LineStatus.SETTLED.code, limited, MISSING)
    qualities = np.maximum(baseline.qualities[:, None], readings.qualities[rows, period])
    beyond = baselines.beyond_limit(baseline, directions(terms), parameters)
    return Results(terms, baseline.watts, measured, delivered, statuses, qualities, baseline.verdicts, beyond)
