"""Quarter-hour series side by side, over a range of days."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

import numpy as np

from toe.market.quantities import MISSING, Codes, Integers
from toe.market.time import clock_slots, days_between, quarters_of

#: The last column of every series holds no quarter-hour and is always missing.
NOWHERE = -1


class Timeline:
    """Gives each quarter-hour of some days a column."""

    def __init__(self, first_day: date, last_day: date) -> None:
        self.days = days_between(first_day, last_day)
        self.first_quarter = quarters_of(first_day).start
        self.length = quarters_of(last_day).stop - self.first_quarter

    def columns_of(self, day: date) -> slice:
        quarters = quarters_of(day)
        return slice(quarters.start - self.first_quarter, quarters.stop - self.first_quarter)

    @cached_property
    def day_index(self) -> Integers:
        """For each column, which of `days` it is on."""
        return np.repeat(np.arange(len(self.days)), [len(quarters_of(day)) for day in self.days])

    @cached_property
    def _slots(self) -> Integers:
        return np.concatenate([clock_slots(day) for day in self.days])

    @cached_property
    def _column_at(self) -> Integers:
        """By day and wall-clock time. A time that occurs twice gives the first; an extra day holds nothing."""
        table = np.full((len(self.days) + 1, 96), NOWHERE)
        cells, first = np.unique(self.day_index * 96 + self._slots, return_index=True)
        table.ravel()[cells] = first
        return table

    def same_quarter(self, columns: Integers, days_back: Integers | int) -> Integers:
        """The same quarter-hours on an earlier day: those with the same wall-clock time, or NOWHERE."""
        return self._column_at[np.maximum(self.day_index[columns] - days_back, -1), self._slots[columns]]

    def span(self, starts: Integers, length: int, offset: Integers | int = 0) -> Integers:
        """For each start, the consecutive columns from `offset` after it, in elapsed time."""
        columns = (starts + offset)[:, None] + np.arange(length)
        return np.where((starts[:, None] == NOWHERE) | (columns < 0) | (columns >= self.length), NOWHERE, columns)


timeline = lru_cache(maxsize=256)(Timeline)


@dataclass(frozen=True)
class Series:
    """A row for each point, or the one row of prices. Unknown values are MISSING."""

    timeline: Timeline
    values: Integers
    qualities: Codes

    @classmethod
    def empty(cls, first_day: date, last_day: date, rows: int) -> "Series":
        line = timeline(first_day, last_day)
        shape = (rows, line.length + 1)
        return cls(line, np.full(shape, MISSING, np.int64), np.zeros(shape, np.uint8))
