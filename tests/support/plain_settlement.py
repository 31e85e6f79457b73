"""DA/ID settlement as the rules word it: one delivery at a time, in exact fractions, with no code of the product."""

from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from math import floor
from zoneinfo import ZoneInfo

from dateutil.easter import easter

BRUSSELS = ZoneInfo("Europe/Brussels")
QUARTER, DAY = timedelta(minutes=15), timedelta(days=1)


def is_working(day):
    fixed = [(1, 1), (5, 1), (7, 21), (8, 15), (11, 1), (11, 11), (12, 25)]
    holidays = [date(day.year, *found) for found in fixed] + [easter(day.year) + DAY * after for after in (1, 39, 50)]
    return day.weekday() < 5 and day not in holidays


def category(day, monday_option):
    if not is_working(day):
        return "weekend"
    return "monday" if monday_option and not is_working(day - DAY) else "working"


def same_quarter(instant, day):
    wall_clock = datetime.combine(day, instant.astimezone(BRUSSELS).time().replace(fold=0))
    found = wall_clock.replace(tzinfo=BRUSSELS).astimezone(UTC)
    return found if found.astimezone(BRUSSELS).replace(tzinfo=None) == wall_clock else None


def mean(series, instants):
    values = [series.get(instant) for instant in instants]
    return None if None in values else Fraction(sum(values), len(values))


def window(start):
    return [start - timedelta(hours=6) + QUARTER * index for index in range(12)]


def rounded(value):
    return floor(abs(value) + Fraction(1, 2)) * (1 if value >= 0 else -1)


def price_excludes(prices, period, other, direction):
    own, theirs = mean(prices, period), mean(prices, other)
    if own is None or theirs is None:
        return False
    return theirs > max(150, own) if direction > 0 else direction < 0 and theirs < min(0, own)


def settle(readings, prices, start, volumes, *, monday, adjustment, max_up, max_down, excluded, excluded_for_price):
    """The reference days, and (status, baseline, measured, delivered) by start."""
    period = [start + QUARTER * index for index in range(len(volumes))]
    day = start.astimezone(BRUSSELS).date()
    x, y = (4, 5) if category(day, monday) == "working" else (2, 3)
    representative = {}
    for candidate in (day - DAY * back for back in range(2, 91)):
        if len(representative) == y or category(candidate, monday) != category(day, monday) or candidate in excluded:
            continue
        its = [same_quarter(instant, candidate) for instant in period]
        if candidate in excluded_for_price and price_excludes(prices, period, its, sum(volumes)):
            continue
        if mean(readings, its) is not None and (not adjustment or mean(readings, window(its[0])) is not None):
            representative[candidate] = its
    reference = sorted(representative, key=lambda d: (mean(readings, representative[d]), d))[-x:]
    found, addition = len(representative) == y, 0
    if found and adjustment:
        own = mean(readings, window(start))
        theirs = mean(readings, [instant for d in reference for instant in window(representative[d][0])])
        addition = None if own is None else own - theirs
    lines = {}
    for index, instant in enumerate(period):
        measured, baseline = readings.get(instant), None
        if found and addition is not None:
            baseline = rounded(mean(readings, [representative[d][index] for d in reference]) + addition)
        status = "no_baseline" if not found else "missing_metering" if None in (baseline, measured) else "settled"
        delivered = max(max_down, min(max_up, baseline - measured)) if status == "settled" else None
        if volumes[index]:
            lines[instant] = (status, baseline, measured, delivered)
    return sorted(reference) if found else [], lines
