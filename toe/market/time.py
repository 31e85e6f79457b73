"""Brussels time. This is the only module that knows the time zone.

Instants are kept in UTC, because Python adds and compares two datetimes of one `ZoneInfo` by their wall
clock. A *quarter number* counts quarter-hours since 1970, so series can be indexed by subtraction.
"""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Self
from zoneinfo import ZoneInfo

from toe.market.values import InvalidValueError, quoted

BRUSSELS = ZoneInfo("Europe/Brussels")
DAY = timedelta(days=1)
QUARTER = timedelta(minutes=15)
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
FIRST_DAY, LAST_DAY = date(1990, 1, 1), date(2199, 12, 31)


def at_clock_time(day: date, clock: time) -> datetime:
    return datetime.combine(day, clock, BRUSSELS).astimezone(UTC)


def day_start(day: date) -> datetime:
    return at_clock_time(day, time.min)


def day_of(instant: datetime) -> date:
    return instant.astimezone(BRUSSELS).date()


def days_between(first_day: date, last_day: date) -> list[date]:
    """All days from the first to the last, both included."""
    return [first_day + DAY * offset for offset in range((last_day - first_day).days + 1)]


def months_later(day: date, months: int) -> date:
    """The same day of the month, or the last day of a month that is too short for it."""
    month = Month.of(day).plus(months)
    return min(month.first_day + DAY * (day.day - 1), month.last_day)


def quarter_number(instant: datetime) -> int:
    """The number of the quarter-hour that holds this instant."""
    return (instant - EPOCH) // QUARTER


def quarter_start(number: int) -> datetime:
    return EPOCH + QUARTER * number


@cache
def quarters_of(day: date) -> range:
    """The numbers of a day's 92, 96 or 100 quarter-hours."""
    return range(quarter_number(day_start(day)), quarter_number(day_start(day + DAY)))


@cache
def clock_slots(day: date) -> tuple[int, ...]:
    """The wall-clock time of each quarter-hour of a day, from 0 for 00:00 to 95 for 23:45."""
    starts = (quarter_start(number).astimezone(BRUSSELS) for number in quarters_of(day))
    return tuple(start.hour * 4 + start.minute // 15 for start in starts)


def format_instant(instant: datetime) -> str:
    return instant.astimezone(BRUSSELS).isoformat()


def format_clock(instant: datetime) -> str:
    """As 17:15, or as 02:15 CEST and 02:15 CET in the hour that October has twice."""
    local = instant.astimezone(BRUSSELS)
    is_repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return f"{local:%H:%M %Z}" if is_repeated else f"{local:%H:%M}"


def checked_day(day: date) -> date:
    if not FIRST_DAY <= day <= LAST_DAY:
        raise InvalidValueError(f"{day} is outside the years {FIRST_DAY.year} to {LAST_DAY.year}.")
    return day


def parse_day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise InvalidValueError(f"{quoted(text)} is not a date such as 2025-03-19.") from None
    return checked_day(day)


def parse_instant(text: str) -> datetime:
    try:
        instant = datetime.fromisoformat(text)
    except ValueError:
        raise InvalidValueError(f"{quoted(text)} is not a time such as 2025-03-19T17:00:00+01:00.") from None
    if instant.tzinfo is None:
        raise InvalidValueError(f"{quoted(text)} has no UTC offset. Write it as in 2025-03-19T17:00:00+01:00.")
    checked_day(instant.date())
    return instant.astimezone(UTC)


def parse_quarter(text: str) -> int:
    """The number of the quarter-hour that starts at this time."""
    instant = parse_instant(text)
    if quarter_start(quarter_number(instant)) != instant:
        raise InvalidValueError(f"{quoted(text)} is not on a quarter-hour.")
    return quarter_number(instant)


@dataclass(frozen=True, order=True)
class Month:
    first_day: date

    @classmethod
    def of(cls, day: date) -> Self:
        return cls(day.replace(day=1))

    @classmethod
    def parse(cls, text: str) -> Self:
        if not re.fullmatch(r"[1-9][0-9]{3}-(0[1-9]|1[0-2])", text):
            raise InvalidValueError(f"{quoted(text)} is not a month such as 2025-03.")
        return cls(parse_day(f"{text}-01"))

    def plus(self, months: int) -> Self:
        year, month = divmod(self.first_day.year * 12 + self.first_day.month - 1 + months, 12)
        return type(self)(date(year, month + 1, 1))

    @property
    def last_day(self) -> date:
        return self.plus(1).first_day - DAY

    @property
    def days(self) -> list[date]:
        return days_between(self.first_day, self.last_day)

    def __str__(self) -> str:
        return f"{self.first_day:%Y-%m}"


def parse_month(text: str) -> Month:
    return Month.parse(text)
