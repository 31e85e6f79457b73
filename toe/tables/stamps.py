"""Dates and times as people write them: ISO or day first, with or without an offset."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache

from toe.market.time import BRUSSELS, checked_day
from toe.market.values import InvalidValueError, quoted
from toe.tables.cells import NUMERIC, clean, key_of, shown, words_of
from toe.tables.options import parse_zone

_MONTH_NAMES = (
    "jan january januari janv janvier",
    "feb february februari fev fevr fevrier",
    "mar march mrt maart mars",
    "apr april avr avril",
    "may mei mai",
    "jun june juni juin",
    "jul july juli juil juillet",
    "aug august augustus aout",
    "sep sept september septembre",
    "oct october okt oktober octobre",
    "nov november novembre",
    "dec december decembre",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_DATES = (
    re.compile(r"(?P<year>[0-9]{4})[-/.](?P<month>[0-9]{1,2})[-/.](?P<day>[0-9]{1,2})"),
    re.compile(r"(?P<day>[0-9]{1,2})[-/.](?P<month>[0-9]{1,2})[-/.](?P<year>[0-9]{4})"),
    re.compile(r"(?P<day>[0-9]{1,2})[-/ ](?P<month>[^\W\d]{3,9})\.?[-/ ](?P<year>[0-9]{4})"),
    re.compile(r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})"),
)
_CLOCK = re.compile(
    r"(?P<hour>[0-9]{1,2})[:hu]?(?P<minute>[0-9]{2})(?::?(?P<second>[0-9]{2})(?:[.,](?P<fraction>[0-9]{1,9}))?)?"
    r" ?\(?(?P<zone>Z|UTC|GMT|CES?T|(?:UTC|GMT)?[+-][0-9:]{1,5})?\)?",
    re.IGNORECASE,
)
_ZONES_IN_HEADERS = {
    "utc": "UTC",
    "gmt": "UTC",
    "cet": BRUSSELS.key,
    "cest": BRUSSELS.key,
    "brussels": BRUSSELS.key,
    "eet": "EET",
    "wet": "WET",
}
_OFFSET_IN_HEADER = re.compile(r"(?:UTC|GMT) ?([+-][0-9:]+)", re.IGNORECASE)
#: Words that may stand in the header of a column of times without changing what it holds.
_ZONE_WORDS = frozenset([*_ZONES_IN_HEADERS, "eest", "west", "local", "lokaal", "lokale", "locale", "europe"])


def looks_like_a_date(cell: str) -> bool:
    return bool(re.match(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]", shown(cell)))


def _split_date(cell: str) -> tuple[date, str]:
    """The date with which a cell starts, and the rest."""
    text = " ".join(clean(cell).removeprefix("'").split())
    if cell.startswith(NUMERIC) or re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text):
        raise InvalidValueError(f"{quoted(text)} is a number, not a date. Format the column as a date and save again.")
    if not text:
        raise InvalidValueError("The cell is empty.")
    if not (found := next(filter(None, (pattern.match(text) for pattern in _DATES)), None)):
        short = re.match(r"[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2}\b", text)
        advice = " Write the year with four digits." if short else ""
        raise InvalidValueError(f"{quoted(text)} is not a date such as 2025-03-19 or 19/03/2025.{advice}")
    month = int(found["month"]) if found["month"].isdecimal() else _MONTHS.get(key_of(found["month"]), 0)
    try:
        day = date(int(found["year"]), month, int(found["day"]))
    except ValueError:
        advice = " Write the day before the month." if month > 12 else ""
        raise InvalidValueError(f"{quoted(text)} is not a date that exists.{advice}") from None
    rest = text[found.end() :]
    if rest[:1].isdigit():
        raise InvalidValueError(f"{quoted(text)} is not a date such as 2025-03-19 or 19/03/2025.")
    return checked_day(day), rest.lstrip(" ,Tt")


def read_day(cell: str) -> date:
    day, rest = _split_date(cell)
    if not re.fullmatch(r"(0?0:00(:00(\.0+)?)?)?", rest):
        raise InvalidValueError(f"{quoted(shown(cell))} has a time, and this column holds whole days.")
    return day


def at_clock(day: date, text: str) -> datetime:
    """Without a time zone, unless the text names one. 24:00 is the end of the day."""
    found = _CLOCK.fullmatch(text)
    parts = [int(found[name] or 0) for name in ("hour", "minute", "second")] if found else []
    if not found or parts > [24, 0, 0] or max(parts) > 59:
        raise InvalidValueError(f"{quoted(text)} is not a time on the 24-hour clock, such as 17:00.")
    micro = int((found["fraction"] or "").ljust(6, "0")[:6])
    wall = datetime.combine(day, time.min) + timedelta(0, parts[0] * 3600 + parts[1] * 60 + parts[2], micro)
    zone = (found["zone"] or "").upper()
    if zone in ("CET", "CEST"):
        # People also write CET for summer time, so the name only chooses within the repeated hour.
        for instant in instants(wall, BRUSSELS):
            if instant.astimezone(BRUSSELS).tzname() == zone:
                return wall.replace(tzinfo=timezone(timedelta(hours=1 if zone == "CET" else 2)))
        raise InvalidValueError(f"Brussels is not on {zone} at {wall:%Y-%m-%d %H:%M}. Write the UTC offset instead.")
    if zone:
        return wall.replace(tzinfo=UTC if zone in ("Z", "UTC", "GMT") else parse_zone(zone))
    return wall


def read_stamp(*cells: str, bare_date: bool = False) -> datetime:
    """From one cell, or from a date and a time. With `bare_date`, one cell without a time means midnight."""
    if len(cells) == 2:
        if cells[1].startswith(NUMERIC):
            raise InvalidValueError(f"{quoted(shown(cells[1]))} is a number. Format the column as a time.")
        return at_clock(read_day(cells[0]), clean(cells[1]))
    day, rest = _split_date(cells[0])
    if not rest and not bare_date:
        raise InvalidValueError(f"{quoted(shown(cells[0]))} has no time of day.")
    return at_clock(day, rest or "00:00")


def instants(stamp: datetime, zone: tzinfo) -> list[datetime]:
    """What a stamp can mean, in order: nothing in the hour that the clock skips, two where it repeats one."""
    if stamp.tzinfo:
        return [stamp.astimezone(UTC)]
    both = {stamp.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1)}
    return sorted(instant for instant in both if instant.astimezone(zone).replace(tzinfo=None) == stamp)


def does_not_exist(text: str, zone: tzinfo) -> str:
    return (
        f"{quoted(text)} does not exist in {zone}: the clock skips that hour. If the file's clock never "
        "changes, give its offset, as in --timezone +01:00 or --timezone UTC."
    )


def occurs_twice(text: str, problem: str) -> str:
    return (
        f"{quoted(text)} lies in the hour that is repeated when summer time ends, and {problem}. Add the UTC "
        "offset (+02:00, then +01:00), or give --timezone if the file's clock never changes."
    )


def read_instant(*cells: str, zone: tzinfo) -> datetime:
    meanings = instants(read_stamp(*cells), zone)
    text = " ".join(map(shown, cells))
    if not meanings:
        raise InvalidValueError(does_not_exist(text, zone))
    if len(meanings) > 1:
        raise InvalidValueError(occurs_twice(text, "could be either"))
    return meanings[0]


@lru_cache(10_000)
def without_zone(header: str) -> str:
    return " ".join(word for word in words_of(_OFFSET_IN_HEADER.sub("", header)) if word not in _ZONE_WORDS)


def zone_of(headers: Iterable[str], option: str) -> tzinfo:
    """The zone of times without an offset: as the option or their headers say, and otherwise Brussels."""
    names: set[str] = set()
    for header in headers:
        in_words = [_ZONES_IN_HEADERS[word] for word in words_of(header) if word in _ZONES_IN_HEADERS]
        names.update(_OFFSET_IN_HEADER.findall(header) or in_words)
    # A header that says CET may mean winter time all year, so the option can overrule that one.
    if option:
        names = names - {BRUSSELS.key} | {option}
    zones = {str(zone): zone for zone in map(parse_zone, names)}
    if len(zones) > 1:
        raise InvalidValueError(f"The headers and --timezone name several zones: {', '.join(sorted(zones))}.")
    return next(iter(zones.values()), BRUSSELS)
