"""Trying baselines on a point's own history, with the settlement code itself."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from itertools import product
from typing import Any

import numpy as np
import polars as pl

from registration.models import PoolEntry
from registration.rules.words import BaselineMethod
from settlement.queries import terms, visibility
from settlement.queries.calculation import Basis
from settlement.queries.explanation import Explanation
from settlement.rules import accuracy, deliveries
from settlement.rules.accuracy import Errors
from toe.core.faults import RefusedError
from toe.core.models import during
from toe.market.errors import ErrorCode
from toe.market.quantities import MISSING, from_millionths, pack
from toe.market.time import QUARTER, day_of, days_between, quarter_number, quarter_start
from toe.market.words import Service
from toe.parties.models import Party

LONGEST_BACKTEST_DAYS = 120


@dataclass(frozen=True)
class Options:
    monday_category: bool
    adjustment: bool
    method: BaselineMethod = BaselineMethod.HIGH_X_OF_Y_STAR


def _terms(
    point: int, fsp: int, periods: Iterable[tuple[int, int]], options: Options, basis: Basis, direction: int = 0
) -> pl.DataFrame:
    """As if the point were activated in each of the periods, given by first quarter number and length.

    A request is taken to come in the quarter-hour before the start.
    """
    shared: dict[str, Any] = {
        "point": point,
        "fsp": fsp,
        "max_up": 0,
        "max_down": 0,
        "baseline_method": str(options.method),
    }
    shared |= {"monday_category": options.monday_category, "adjustment": options.adjustment}
    is_requested = options.method != BaselineMethod.HIGH_X_OF_Y_STAR
    shared |= deliveries.PLAIN | {"service": (Service.MFRR if is_requested else Service.DA_ID).value}
    rows = [
        shared
        | ({"request_quarter": start - 1, "first_start": start} if is_requested else {})
        | {
            "day": day_of(quarter_start(start)),
            "start": start,
            "quarters": length,
            "notified": pack(np.full(length, direction)),
        }
        for start, length in periods
    ]
    table = pl.DataFrame(rows, deliveries.TERMS)
    days = sorted(table["day"].unique())
    return table.with_columns(terms.claims_for(table, days[0], days[-1], terms.farthest_back(basis.parameters, days)))


def activation_days(point: int, days: Sequence[date]) -> set[date]:
    return set(terms.activated_days([point], list(days))["day"])


def daily_errors(point: int, fsp: int, days: Sequence[date], variants: Sequence[Options]) -> dict[date, list[Errors]]:
    """For each day on which every variant has a whole baseline and the meter has no gap, each variant's errors."""
    if not days:
        return {}
    basis = Basis.now()
    periods = [block for day in days for block in accuracy.blocks(day, basis.parameters.on(day))]
    varied = [_terms(point, fsp, periods, options, basis) for options in variants]
    inputs, incomplete = basis.inputs(pl.concat(varied)), set()
    found: dict[date, list[Errors]] = defaultdict(lambda: [Errors()] * len(variants))
    for index, its_terms in enumerate(varied):
        for results in deliveries.calculate(its_terms, inputs):
            for day, baseline, measured in zip(results.terms["day"], results.baseline, results.measured, strict=True):
                if MISSING in baseline or MISSING in measured:
                    incomplete.add(day)
                else:
                    found[day][index] += Errors.of(baseline, measured)
    return {day: found[day] for day in days if day not in incomplete}


def _entries(fsp: Party, point: int, day: date) -> list[PoolEntry]:
    """DA/ID first, and those without a baseline last."""
    entries = PoolEntry.objects.filter(during(day), fsp=fsp, point=point)
    if not entries:
        raise RefusedError.because(f"The point is not in your pool on {day}.", "ean", ErrorCode.NOT_FOUND)
    return sorted(entries, key=lambda entry: (not entry.baseline_method, entry.service))


def _options_of(entry: PoolEntry) -> Options:
    method = BaselineMethod(entry.baseline_method or BaselineMethod.HIGH_X_OF_Y_STAR)
    return Options(entry.monday_category, entry.adjustment or method == BaselineMethod.HIGH_X_OF_Y, method)


@dataclass(frozen=True)
class Score:
    options: Options
    is_current: bool
    days_tested: int
    rmse_mw: Decimal | None
    bias_mw: Decimal | None


def backtest(fsp: Party, point: int, first_day: date, last_day: date, today: date) -> list[Score]:
    """Every option over the same days: the FSP's own, without activations or gaps."""
    if not 0 <= (last_day - first_day).days < LONGEST_BACKTEST_DAYS:
        raise RefusedError.because(f"A back-test covers 1 to {LONGEST_BACKTEST_DAYS} days.", "last_day")
    entries = _entries(fsp, point, today if visibility.own_days(fsp, point, [today]) else min(last_day, today))
    current = [_options_of(entry) for entry in entries if entry.baseline_method]
    own = visibility.own_days(fsp, point, days_between(first_day, last_day))
    activated = activation_days(point, own)
    variants = [Options(monday, adjustment) for monday, adjustment in product((False, True), repeat=2)]
    if any(entry.service in (Service.MFRR, Service.SDR) for entry in entries):
        variants += [Options(False, False, BaselineMethod.LAST_QH), Options(False, True, BaselineMethod.HIGH_X_OF_Y)]
    by_day = daily_errors(point, fsp.pk, [day for day in own if day not in activated], variants)
    scores = []
    for index, options in enumerate(variants):
        errors = sum((day[index] for day in by_day.values()), Errors())
        figures = (from_millionths(errors.rmse), from_millionths(errors.bias)) if by_day else (None, None)
        scores.append(Score(options, options in current, len(by_day), *figures))
    return scores


def preview(
    fsp: Party, point: int, start: datetime, quarters: int, today: date, *, upward: bool = True, **chosen: Any
) -> Explanation:
    """The baseline of a period by the data of now. Options that are not chosen are those of the pool entry."""
    day = day_of(start)
    if quarter_start(quarter_number(start)) != start:
        raise RefusedError.because("The period must start on a quarter-hour.", "start")
    if not 1 <= quarters <= 100 or day_of(start + QUARTER * (quarters - 1)) != day:
        raise RefusedError.because("The period must have at least one quarter-hour, and end by midnight.", "quarters")
    # Before a point joins the pool, its readings may be a competitor's business.
    _entries(fsp, point, min(day, today))
    entry = _entries(fsp, point, day)[0]
    given = {name: value for name, value in chosen.items() if value is not None}
    options = replace(_options_of(entry), **given)
    basis = Basis.now()
    # Otherwise previews would show a new FSP any stretch of its predecessor's days.
    own = visibility.own_days(fsp, point, days_between(*basis.days_needed([day])))
    return Explanation(
        _terms(point, fsp.pk, [(quarter_number(start), quarters)], options, basis, 1 if upward else -1), basis, own
    )
