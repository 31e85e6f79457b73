"""The baselines High X of Y and last quarter-hour, for many points and periods of one length at once.

Everything is integer arithmetic: means are compared as sums, and the baseline is divided once at the end.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from settlement.rules.timeline import Series, Timeline
from settlement.rules.words import DayCategory, Verdict
from toe.market.calendar import is_working_day
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, Codes, Flags, Integers, divide_rounded
from toe.market.time import DAY


def day_category(day: date, monday_category: bool) -> DayCategory:
    if not is_working_day(day):
        return DayCategory.WEEKEND
    if monday_category and not is_working_day(day - DAY):
        return DayCategory.MONDAY
    return DayCategory.WORKING_DAY


def x_and_y(category: DayCategory, parameters: Parameters) -> tuple[int, int]:
    return getattr(parameters, f"{category}_x"), getattr(parameters, f"{category}_y")


@dataclass(frozen=True)
class Method:
    """The options in which the variants of High X of Y differ."""

    parameters: Parameters
    #: The most recent day that can be representative, in days before A.
    first_back: int
    window_quarters: int
    #: Days are ranked over this many quarter-hours from the first request's start. 0 means over the period itself.
    ranking_quarters: int = 0
    adjusts_upward_only: bool = False
    #: The quarter-hours of one time step share their mean.
    step_quarters: int = 1
    #: Whether the X highest are chosen anew for each step, and not as whole days.
    highest_per_step: bool = False

    @classmethod
    def plain(cls, parameters: Parameters) -> "Method":
        return cls(parameters, 1, parameters.mfrr_adjustment_quarters, 4 * parameters.mfrr_ranking_hours)

    @classmethod
    def star(cls, parameters: Parameters) -> "Method":
        hours = parameters.adjustment_starts_hours - parameters.adjustment_ends_hours
        return cls(parameters, parameters.look_back_from_days, 4 * hours)


def star_window_offset(parameters: Parameters) -> int:
    return -4 * parameters.adjustment_starts_hours


@dataclass(frozen=True)
class Wanted:
    """One baseline per element."""

    #: The point's row in the readings.
    rows: Integers
    #: The column at which P starts.
    starts: Integers
    quarters: int
    monday_category: Flags
    adjustment: Flags
    #: Where the adjustment window starts, in quarter-hours from `first_starts`.
    window_offsets: Integers
    #: A verdict for each validly excluded day, and 0 for others. Column 0 is A-1. It may have too few columns.
    excluded: Codes
    #: The column at which the first request starts, which a prolongation keeps.
    first_starts: Integers

    def columns(
        self, line: Timeline, method: Method, which: Integers, back: int
    ) -> tuple[Integers, Integers, Integers]:
        """On an earlier day, or on A: the period, the ranking's own stretch, and the windows of those adjusted."""
        period, first = line.span(self.starts[which], self.quarters), self.first_starts[which]
        if back:
            period, first = line.same_quarter(period, back), line.same_quarter(first, back)
        adjusted = self.adjustment[which]
        window = line.span(first[adjusted], method.window_quarters, self.window_offsets[which][adjusted])
        return period, line.span(first, method.ranking_quarters if back else 0), window


@dataclass(frozen=True)
class Baselines:
    #: MISSING where there is no baseline, or A's adjustment window has a gap.
    watts: Integers
    #: Whether Y days were found.
    found: Flags
    #: Column 0 is A-1.
    verdicts: Codes
    #: The weakest reading that each baseline used. The dropped days count: they decided the ranking.
    qualities: Codes
    x: Integers
    #: The sums over the adjustment window of A, and of the X days together. 0 without the adjustment.
    own_window: Integers
    reference_windows: Integers

    @property
    def additions(self) -> Integers:
        """The adjustment, times X and the length of the window. 0 where there is no baseline."""
        return np.where(self.watts[:, 0] == MISSING, 0, self.x * self.own_window - self.reference_windows)


class _Days:
    """The readings that a calculation needs from one earlier day, for some of the wanted baselines."""

    def __init__(self, readings: Series, wanted: Wanted, method: Method, which: Integers, back: int) -> None:
        rows, adjusted = wanted.rows[which, None], wanted.adjustment[which]
        period, ranking, window = wanted.columns(readings.timeline, method, which, back)
        self.values, self.qualities = readings.values[rows, period], readings.qualities[rows, period]
        self.ranked = self.values
        if ranking.shape[1]:
            self.ranked = readings.values[rows, ranking]
            self.qualities = np.hstack([self.qualities, readings.qualities[rows, ranking]])

        in_window = readings.values[rows[adjusted], window]
        self.has_window = np.ones(len(which), bool)
        self.has_window[adjusted] = (in_window != MISSING).all(axis=1)
        self.window_sum = np.zeros(len(which), np.int64)
        self.window_sum[adjusted] = np.where(in_window == MISSING, 0, in_window).sum(axis=1)
        self.window_quality = np.zeros(len(which), np.uint8)
        self.window_quality[adjusted] = readings.qualities[rows[adjusted], window].max(axis=1, initial=0)

    @property
    def is_complete(self) -> Flags:
        is_ranked = self.ranked is self.values or (self.ranked != MISSING).all(axis=1)
        return (self.values != MISSING).all(axis=1) & self.has_window & is_ranked


def _highest(scores: Integers, among: Flags, x: Integers) -> Flags:
    """Along the days. The stable sort lets the more recent one win a tie."""
    order = np.argsort(np.where(among, -scores, np.iinfo(np.int64).max), axis=1, kind="stable")
    return among & (np.argsort(order, axis=1) < x)


def high_x_of_y(readings: Series, wanted: Wanted, method: Method) -> Baselines:
    line, count, parameters = readings.timeline, len(wanted.rows), method.parameters

    # 1. Category.
    categories = np.array([[day_category(day, option).code for day in line.days] for option in (False, True)])
    option, own_day = wanted.monday_category.astype(int), line.day_index[wanted.starts]
    category = categories[option, own_day]
    x, y = np.array([x_and_y(kind, parameters) for kind in DayCategory])[category].T

    # 2. Representative days, the most recent first.
    most = int(y.max(initial=1))
    taken = np.zeros(count, np.int64)
    backs = np.zeros((count, most), np.int64)
    values = np.zeros((count, most, wanted.quarters), np.int64)
    window_sums, scores = np.zeros((2, count, most), np.int64)
    window_qualities = np.zeros((count, most), np.uint8)
    qualities = np.zeros(count, np.uint8)
    verdicts = np.zeros((count, max(parameters.look_back_to_days, method.first_back)), np.uint8)
    verdicts[:, : method.first_back - 1] = Verdict.TOO_RECENT.code
    for back in range(method.first_back, parameters.look_back_to_days + 1):
        searching = np.flatnonzero((taken < y) & (own_day >= back))
        if not len(searching):
            break
        verdict = verdicts[:, back - 1]
        alike = categories[option[searching], own_day[searching] - back] == category[searching]
        verdict[searching[~alike]] = Verdict.OTHER_CATEGORY.code
        searching = searching[alike]
        if back <= wanted.excluded.shape[1]:
            verdict[searching] = wanted.excluded[searching, back - 1]
            searching = searching[verdict[searching] == 0]
        days = _Days(readings, wanted, method, searching, back)
        complete = days.is_complete
        verdict[searching] = np.where(complete, Verdict.TOO_FEW.code, Verdict.LACKS_READING.code)
        takers = searching[complete]
        place = (takers, taken[takers])
        backs[place], values[place] = back, days.values[complete]
        scores[place] = days.ranked[complete].sum(axis=1)
        window_sums[place], window_qualities[place] = days.window_sum[complete], days.window_quality[complete]
        qualities[takers] = np.maximum(qualities[takers], days.qualities[complete].max(axis=1, initial=0))
        taken[takers] += 1
    found = taken == y

    # 3. Reference days.
    is_representative = (np.arange(most) < y[:, None]) & found[:, None]
    is_reference = _highest(scores, is_representative, x[:, None])
    chosen, step = is_reference[:, :, None], method.step_quarters
    if step > 1:
        values = values.reshape(count, most, -1, step).sum(axis=3)
    if method.highest_per_step:
        chosen = _highest(values, is_representative[:, :, None], x[:, None, None])
    owners = np.nonzero(is_representative)[0]
    kept_or_dropped = np.where(is_reference, Verdict.REFERENCE.code, Verdict.DROPPED.code)
    verdicts[owners, backs[is_representative] - 1] = kept_or_dropped[is_representative]

    # 4 and 5. The mean of the X days, plus A's mean over the window minus theirs, over one denominator.
    own = _Days(readings, wanted, method, np.arange(count), 0)
    reference_windows = (window_sums * is_reference).sum(axis=1)
    addition = x * own.window_sum - reference_windows
    if method.adjusts_upward_only:
        addition = np.maximum(addition, 0)
    sums = method.window_quarters * (values * chosen).sum(axis=1) + step * addition[:, None]
    watts = divide_rounded(sums, (method.window_quarters * step * x)[:, None])
    if step > 1:
        watts = np.repeat(watts, step, axis=1)
    watts[~(found & own.has_window)] = MISSING

    qualities = np.maximum.reduce([qualities, (window_qualities * is_reference).max(axis=1), own.window_quality])
    return Baselines(watts, found, verdicts, qualities * found, x, own.window_sum, reference_windows)


def last_quarter_hour(readings: Series, wanted: Wanted, method: Method) -> Baselines:
    """The one reading of the window, for the whole period."""
    count = len(wanted.rows)
    own, nothing = _Days(readings, wanted, method, np.arange(count), 0), np.zeros(count, np.int64)
    watts = np.repeat(np.where(own.has_window, own.window_sum, MISSING)[:, None], wanted.quarters, axis=1)
    verdicts = np.zeros((count, 1), np.uint8)
    return Baselines(watts, np.ones(count, bool), verdicts, own.window_quality, nothing, nothing, nothing)


def beyond_limit(baselines: Baselines, directions: Integers, parameters: Parameters) -> Flags:
    """Whether the adjustment factor is too far in the activation's direction. Over a zero mean, any addition is."""
    additions, scale = baselines.additions, np.abs(baselines.reference_windows)
    return np.where(
        scale == 0, additions != 0, 100 * additions * directions > parameters.adjustment_limit_percent * scale
    )


def days_with(verdict: Verdict, day: date, verdicts: bytes | memoryview) -> list[date]:
    """The days before `day` that got this verdict, ascending."""
    code = verdict.code
    return [day - DAY * back for back, found in enumerate(bytes(verdicts), start=1) if found == code][::-1]
