"""The exact readings that a run lacks, and that are still not there."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
import polars as pl
from django.db.models import BooleanField, F, Func, Q, QuerySet, Value

from registration.models import DeliveryPoint
from settlement.models import Delivery, Run
from settlement.queries import runs
from settlement.queries.calculation import Basis
from settlement.rules import deliveries
from settlement.rules.causes import backs_read
from settlement.rules.timeline import NOWHERE, Series
from settlement.rules.words import NO_LINE, LineStatus, Quality, Verdict
from toe.core.frames import frame
from toe.market.quantities import MISSING
from toe.market.time import quarter_start

_POINTS_AT_ONCE = 500


def _holds(field: str, code: int) -> Q:
    template = "position(%(expressions)s) > 0"
    return Q(Func(Value(bytes([code])), F(field), template=template, arg_joiner=" IN ", output_field=BooleanField()))


def with_gaps(rows: QuerySet[Delivery]) -> QuerySet[Delivery]:
    unsettled = _holds("statuses", LineStatus.NO_BASELINE.code) | _holds("statuses", LineStatus.MISSING_METERING.code)
    return rows.filter(unsettled | _holds("qualities", Quality.PROVISIONAL.code))


@dataclass(frozen=True)
class LackingReading:
    point: DeliveryPoint
    start: datetime
    #: `missing`, `provisional` or `afrr_incomplete`.
    state: str
    #: `delivery` for an activation's own day, or else `reference_day`.
    needed_for: str


def lacking_readings(run: Run, rows: QuerySet[Delivery] | None = None) -> Iterator[LackingReading]:
    """By point and time. A day that was skipped for a gap is listed too, since filling it changes the baseline."""
    of_run = (Delivery.objects.all() if rows is None else rows).filter(runs.in_runs([run]))
    suspects = with_gaps(of_run) | of_run.filter(
        _holds("verdicts", Verdict.LACKS_READING.code) | _holds("statuses", LineStatus.CONTROL_ONLY.code)
    )
    points = frame(suspects, "point")["point"].unique().sort().to_list()
    now = replace(Basis.now(), parameters=Basis.of(run).parameters)
    for first in range(0, len(points), _POINTS_AT_ONCE):
        some = points[first : first + _POINTS_AT_ONCE]
        registered = DeliveryPoint.objects.select_related("dso").in_bulk(some)
        for (point, quarter), found in sorted(_lacking(runs.stored(suspects.filter(point__any=some)), now).items()):
            yield LackingReading(registered[point], quarter_start(quarter), *found)


def _lacking(stored: pl.DataFrame, basis: Basis) -> dict[tuple[int, int], tuple[str, str]]:
    inputs, found = basis.inputs(stored), {}
    line = inputs.readings.timeline
    for results in deliveries.calculate(stored, inputs):
        used, wanted, method = deliveries.wanted(results.terms, inputs, basis.parameters.on(results.terms["day"][0]))
        for index, point in enumerate(results.terms["point"]):
            row = wanted.rows[index]
            for back in (*backs_read(results.verdicts[index].tobytes()), 0):
                period, ranking, window = (
                    part.ravel() for part in wanted.columns(line, method, np.array([index]), back)
                )
                if back and NOWHERE in period:
                    continue  # No reading can mend a day on which that time does not exist.
                needed = period if back else period[results.statuses[index] != NO_LINE]
                for column in np.concatenate([needed, ranking, window]).tolist():
                    key = point, line.first_quarter + column
                    if (state := _state(inputs.readings, used, row, column)) and (not back or key not in found):
                        found[key] = state, "reference_day" if back else "delivery"
    return found


def _state(readings: Series, with_afrr: Series, row: int, column: int) -> str:
    if readings.values[row, column] == MISSING:
        return "missing"
    if with_afrr.values[row, column] == MISSING:
        return "afrr_incomplete"
    return "provisional" * int(readings.qualities[row, column] == Quality.PROVISIONAL.code)
