"""By the data of now: the quality of declared baselines, and how historical ones follow the meter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from operator import itemgetter
from typing import Any

import numpy as np

from settlement.queries.calculation import Basis
from settlement.queries.capacity.record import on_record
from settlement.queries.capacity.units import Point, Units
from settlement.queries.lab import LONGEST_BACKTEST_DAYS
from settlement.rules import accuracy, capacity
from settlement.rules.accuracy import Errors
from settlement.rules.capacity import MonthQuality
from settlement.rules.words import CapacityBaseline
from toe.core.faults import RefusedError
from toe.market.errors import ErrorCode
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, divide_rounded, from_millionths
from toe.market.time import DAY, Month, clock_slots, quarters_of


def _units(first_day: date, last_day: date, provider: int | None, point: int | None) -> Units | None:
    basis = Basis.now()
    record = on_record(first_day, last_day, basis, provider, point)
    return Units(record, first_day, last_day, basis) if record else None


def qualities(month: Month, provider: int | None = None, point: int | None = None) -> list[tuple[int, MonthQuality]]:
    """Of each point, once for each provider. Days without metering do not count, so it is the quality so far."""
    if (units := _units(month.first_day, month.last_day, provider, point)) is None:
        return []
    chosen = sorted(units.rows("points", baseline=CapacityBaseline.DECLARED), key=itemgetter("point", "first"))
    points = (Point(units, *key) for key in dict.fromkeys(map(itemgetter("point", "provider"), chosen)))
    return [(one.id, one.quality) for one in points if one.quality]


def _own_point(provider: int, point: int, first_day: date, last_day: date) -> tuple[Point, list[date]]:
    """With the provider's days that are not skipped."""
    if (units := _units(first_day, last_day, provider, point)) is None:
        message = f"The point is in none of your capacity units from {first_day} to {last_day}."
        raise RefusedError.because(message, "ean", ErrorCode.NOT_FOUND)
    found, line = Point(units, point, provider), units.line
    own = (day for day in units.days if found.entry_at(line.columns_of(day).start))
    return found, [day for day in own if not found.is_skipped[line.days.index(day)]]


def _errors(
    point: Point, periods: Sequence[tuple[int, int]], adjusted: bool, parameters: Parameters
) -> dict[int, Errors]:
    """Per MTU, for each period's first quarter number, where nothing is missing."""
    found, first, step = {}, point.units.line.first_quarter, capacity.step_quarters(parameters)
    for length in {length for _, length in periods}:
        starts = np.array([start - first for start, its in periods if its == length])
        for start, watts in zip(
            starts.tolist(), point.historical(starts, length, adjusted, parameters).watts, strict=True
        ):
            measured = point.readings.values[0, start : start + length]
            if MISSING not in watts and MISSING not in measured:
                found[start + first] = Errors.of(
                    *(divide_rounded(one.reshape(-1, step).sum(axis=1), step) for one in (watts, measured))
                )
    return found


def adjustment_test(provider: int, point: int, slot: int, today: date, parameters: Parameters) -> list[bool]:
    """For each day that can be tested, whether the adjustment brought that MTU closer to the meter."""
    found, days = _own_point(provider, point, today - DAY * parameters.adjustment_test_days, today - DAY)
    step, parameters = capacity.step_quarters(parameters), replace(parameters, capacity_adjust_always=False)
    periods = [(quarters_of(day)[clock_slots(day).index(slot)], step) for day in days if slot in clock_slots(day)]
    plain, adjusted = (_errors(found, periods, option, parameters) for option in (False, True))
    return [adjusted[start].squares < plain[start].squares for start in plain if start in adjusted]


@dataclass(frozen=True)
class Score:
    #: The parameters that are switched on beside today's rule.
    changes: Sequence[str]
    periods_tested: int
    rmse_mw: Decimal | None
    bias_mw: Decimal | None


def backtest(provider: int, point: int, first_day: date, last_day: date) -> list[Score]:
    """Today's rule without the adjustment, each proposed change, and all together, over the same periods."""
    if not 0 <= (last_day - first_day).days < LONGEST_BACKTEST_DAYS:
        raise RefusedError.because(f"A back-test covers 1 to {LONGEST_BACKTEST_DAYS} days.", "last_day")
    found, days = _own_point(provider, point, first_day, last_day)
    parameters = found.units.basis.parameters.on(last_day)
    periods = [block for day in days for block in accuracy.blocks(day, parameters)]
    always, upward, *others = capacity.PROPOSALS
    variants = [(), (always,), (always, upward), *((name,) for name in others), capacity.PROPOSALS]
    switches: list[Any] = [{name: name in changes for name in capacity.PROPOSALS} for changes in variants]
    errors = [_errors(found, periods, False, replace(parameters, **one)) for one in switches]
    tested, scores = set(errors[0]).intersection(*errors), []
    for changes, its in zip(variants, errors, strict=True):
        total = sum((its[start] for start in tested), Errors())
        figures = (from_millionths(total.rmse), from_millionths(total.bias)) if tested else (None, None)
        scores.append(Score(changes, len(tested), *figures))
    return scores
