"""Working days in Belgium."""

from datetime import date, timedelta
from functools import cache

import holidays


@cache
def _public_holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.country_holidays("BE", years=year))


def is_working_day(day: date) -> bool:
    return day.weekday() < 5 and day not in _public_holidays(day.year)


def working_days_later(day: date, count: int) -> date:
    while count:
        day += timedelta(1)
        count -= is_working_day(day)
    return day
