"""The times of a series file: which columns hold them, and which quarter-hours they mean."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from toe.market.quantities import MISSING, Integers
from toe.market.time import BRUSSELS, DAY, QUARTER, format_instant, quarter_number, quarter_start
from toe.market.values import InvalidValueError, quoted
from toe.tables import headers, stamps
from toe.tables.cells import clean, shown
from toe.tables.grid import Table
from toe.tables.reading import Places, only_one, zone_in

_CLOCK_ONLY = re.compile(r"[0-9]{1,2}[:hu][0-9]{2}")
_RANGE = re.compile(r"(.+?)\s+[-\u2013]\s+(.+)|([0-9:]{4,8})[-\u2013]([0-9:]{4,8})")
_UTC = re.compile(r"(?<![a-z])(utc|gmt)(?![a-z])", re.IGNORECASE)
_MIDNIGHT = datetime(1970, 1, 1)  # noqa: DTZ001  Wall clocks are counted from here.

SEEMS_AN_END = (
    "The times start at 00:15, so they may mark the end of each quarter-hour. Give --stamps end or --stamps start."
)


class Period(NamedTuple):
    """What the time cells of a row say."""

    text: str
    #: The quarter-hours at which it can start: none in a skipped hour, two in a repeated one.
    starts: tuple[int, ...]
    #: Which one it is if the file has it only once. MISSING if nobody can tell.
    alone: int
    #: In quarter-hours. 0 if the row gives one time only.
    length: int
    #: The stamp in quarter-hours on its own clock.
    wall: int
    has_offset: bool


def count_time_columns(row: Sequence[str]) -> int:
    """For finding the header, which holds no date itself."""
    if any(map(stamps.looks_like_a_date, row)):
        return 0
    return sum(bool(headers.find_times(name, row)) for name in ("start", "end", "time"))


def describe_period(first: int, last: int) -> str:
    return f"Period: {format_instant(quarter_start(first))} to {format_instant(quarter_start(last + 1))}"


class Periods:
    """Numbers the different periods of a file, so that rows can be handled as arrays."""

    def __init__(self, table: Table, *, quarter_hours_only: bool, bare: Places = ()) -> None:
        self.table, self.quarter_hours_only = table, quarter_hours_only
        start, end = (only_one(table, name, headers.find_times(name, table.header)) for name in ("start", "end"))
        self._first = bare or start or end or only_one(table, "the time", headers.find_times("time", table.header))
        self._second = end if start else ()
        if not self._first:
            has = quoted(", ".join(table.header))
            raise table.refuse_header(f"The header lacks a column of times, such as start. It has {has}.")
        self.columns = self._first + self._second
        self.name = table.header[self._first[-1]] if not bare else ""
        named, option = "start" if start else "end" if end else "", table.source.options.stamps
        if named and option and named != option and not self._second:
            raise table.refuse_header(f"The column {quoted(self.name)} holds the {named}, but --stamps says {option}.")
        #: Whether neither the header nor the user says which end of its interval a time marks.
        self.is_assumed = not named and not option
        self.marks_end = (named or option) == "end"
        self.zone = zone_in(table, [] if bare else [table.header[place] for place in self.columns])
        is_default = self.zone is BRUSSELS and not table.source.options.timezone
        #: A title that names UTC may speak of the rows, or only of when the file was made.
        self._utc_titles = [line for line, row in table.titles if is_default and _UTC.search(" ".join(row))]
        self.all: list[Period] = []
        self._numbers: dict[tuple[str, ...], int] = {}

    def number(self, cells: tuple[str, ...]) -> int:
        if cells not in self._numbers:
            self.all.append(self._read(cells[: len(self._first)], cells[len(self._first) :]))
            self._numbers[cells] = len(self.all) - 1
        return self._numbers[cells]

    def describe(self) -> str:
        side = "end" if self.marks_end and not self.all[0].length else "start"
        assumed = " (assumed: --stamps end changes that)" if self.is_assumed and not self.all[0].length else ""
        clock = "with their own offset" if all(period.has_offset for period in self.all) else f"in {self.zone}"
        return f"Times: the {side} of each interval{assumed}, {clock}"

    def _stamp(self, cells: Sequence[str], after: datetime | None = None) -> datetime:
        if after and len(cells) == 1 and _CLOCK_ONLY.match(text := clean(cells[0])):
            stamp = stamps.at_clock(after.date(), text)
        else:
            stamp = stamps.read_stamp(*cells, bare_date=True)
        if after and stamp.date() == after.date() and (stamp.hour, stamp.minute) == (0, 0) and after.hour:
            stamp += DAY
        if stamp.minute % 15 or stamp.second or stamp.microsecond:
            raise InvalidValueError(f"{quoted(' '.join(map(shown, cells)))} is not on a quarter-hour.")
        return stamp

    def _quarters(self, stamp: datetime) -> set[int]:
        return set(map(quarter_number, stamps.instants(stamp, self.zone)))

    def _read(self, first: Sequence[str], second: Sequence[str]) -> Period:
        text = " ".join(map(shown, first))
        if not second and (both := _RANGE.fullmatch(shown(first[-1]))):
            left, right = filter(None, both.groups())
            if re.search("[:hu]", left):
                first, second = [*first[:-1], left], [right]
        stamp = self._stamp(first)
        if self._utc_titles and not stamp.tzinfo:
            message = "This line names UTC, and the times have no offset. Give --timezone UTC or Europe/Brussels."
            raise self.table.faults.fatal(self._utc_titles[0], "", message)
        starts = agreed = self._quarters(stamp)
        length = self._length(stamp, self._stamp(second, after=stamp)) if second and starts else 0
        if self.marks_end and not second and self.quarter_hours_only:
            # Where the clock changes, some write the end as the clock then shows it, others as the start plus 15.
            by_instant, by_label = {end - 1 for end in starts}, self._quarters(stamp - QUARTER)
            starts = by_instant | by_label
            agreed = by_instant & by_label or starts
        elif not self.marks_end and re.search(r"[ T]24[:hu]00", text):
            raise InvalidValueError(f"{quoted(text)} is the end of a day. If times are ends, give --stamps end.")
        alone = min(agreed) if len(agreed) == 1 else MISSING
        wall = (stamp.replace(tzinfo=None) - _MIDNIGHT) // QUARTER
        return Period(text, tuple(sorted(starts)), alone, length, wall, stamp.tzinfo is not None)

    def _length(self, start: datetime, end: datetime) -> int:
        lengths = [last - first for first in self._quarters(start) for last in self._quarters(end)]
        if not lengths:
            lengths = [(end.replace(tzinfo=None) - start.replace(tzinfo=None)) // QUARTER]
        if max(lengths) <= 0:
            raise InvalidValueError("The end must be after the start.")
        return min(length for length in lengths if length > 0)

    def seems_an_end(self, period: Period) -> bool:
        """For the first of a series: one that starts at 00:15 more likely counts ends from midnight."""
        return self.is_assumed and not period.length and period.wall % 96 == 1

    def refuse_skipped(self, line: int, number: int) -> None:
        self.table.faults.add(line, self.name, stamps.does_not_exist(self.all[number].text, self.zone))

    @cached_property
    def _arrays(self) -> Integers:
        """For use once all rows are read."""
        rows = [(p.starts[0] if len(p.starts) == 1 else MISSING, p.wall, p.has_offset) for p in self.all]
        return np.array(rows, np.int64).reshape(-1, 3).T.copy()

    def quarters(self, numbers: Integers, series: Integers, values: Integers, lines: Integers) -> Integers:
        """Where each row starts, or MISSING after a fault. The rows of one series come in the order of the file."""
        quarters = self._arrays[0][numbers]
        if self.marks_end and self.quarter_hours_only and not self._arrays[2].all():
            self._move_midnights(quarters, numbers, series, lines)
        if len(open_rows := np.flatnonzero(quarters == MISSING)):
            walls = self._arrays[1][numbers]
            nearby = np.flatnonzero(np.isin(walls // 96, np.unique(walls[open_rows] // 96)))
            days: dict[tuple[int, int], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
            for row, key, wall in zip(nearby.tolist(), series[nearby].tolist(), walls[nearby].tolist(), strict=True):
                days[key, wall // 96][wall].append(row)
            for day in days.values():
                # An end at midnight belongs to the day before, wherever it stands.
                order = [wall for wall in day if wall % 96]
                for rows in day.values():
                    if rows := [row for row in rows if quarters[row] == MISSING]:
                        period, line = self.all[numbers[rows[0]]], int(lines[rows[0]])
                        quarters[rows] = self._repeated(period, values[rows].tolist(), order == sorted(order), line)
        return quarters

    def _repeated(self, period: Period, values: list[int], is_in_order: bool, line: int) -> list[int]:
        """The first occurrence is summer time and the second winter time. Further ones must repeat those."""
        if len(values) == 1 and period.alone != MISSING:
            return [period.alone]
        if len(values) == 1 or not is_in_order:
            problem = "is given only once" if len(values) == 1 else "the rows are not in time order"
            self.table.faults.add(line, self.name, stamps.occurs_twice(period.text, problem))
            return [MISSING] * len(values)
        summer, winter = period.starts
        if len(set(values)) == 1:
            return [summer] + [winter] * (len(values) - 1)
        return [summer if value == values[0] else winter for value in values]

    def _move_midnights(self, quarters: Integers, numbers: Integers, series: Integers, lines: Integers) -> None:
        """Some meters stamp a day's last quarter-hour 00:00 of that same date. It then follows 23:45 of that date."""
        order = np.argsort(series, kind="stable")
        walls = self._arrays[1][numbers[order]]
        is_midnight = (walls % 96 == 0) & (self._arrays[2][numbers[order]] == 0)
        steps_back = is_midnight & np.append(False, (np.diff(walls) == -95) & (np.diff(series[order]) == 0))
        if not steps_back.any():
            return
        if len(others := order[is_midnight & ~steps_back]):
            message = (
                "Here 00:00 follows 23:45 of the same date, so it seems to mean 24:00, but on line "
                f"{lines[others[0]]} it does not. Write the end of a day as 24:00 or with the next date."
            )
            raise self.table.faults.fatal(int(lines[order[steps_back][0]]), self.name, message)
        for row, wall in zip(order[steps_back].tolist(), walls[steps_back].tolist(), strict=True):
            quarters[row] = min(self._quarters(_MIDNIGHT + timedelta(minutes=15 * (wall + 95))), default=MISSING)
        warning = "00:00 follows 23:45 of the same date throughout, so it was read as 24:00."
        if warning not in self.table.source.report.warnings:
            self.table.source.report.warnings.append(warning)
