"""How well a baseline follows the meter."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import groupby
from math import isqrt

from toe.market.parameters import Parameters
from toe.market.quantities import Integers, rounded
from toe.market.time import clock_slots, quarters_of


def blocks(day: date, parameters: Parameters) -> list[tuple[int, int]]:
    """The day cut into periods by the wall clock: each one's first quarter number and its length."""
    by_block = groupby(
        zip(clock_slots(day), quarters_of(day), strict=True),
        lambda item: item[0] // (4 * parameters.adjustment_test_block_hours),
    )
    return [(items[0][1], len(items)) for items in (list(group) for _, group in by_block)]


@dataclass(frozen=True)
class Errors:
    """Baseline minus measured, summed in Python's own integers, which cannot overflow."""

    count: int = 0
    total: int = 0
    squares: int = 0

    @classmethod
    def of(cls, baseline: Integers, measured: Integers) -> "Errors":
        errors = (baseline - measured).ravel().tolist()
        return cls(len(errors), sum(errors), sum(error * error for error in errors))

    def __add__(self, other: "Errors") -> "Errors":
        return Errors(self.count + other.count, self.total + other.total, self.squares + other.squares)

    @property
    def rmse(self) -> int:
        """To the nearest watt."""
        return (isqrt(4 * self.squares // self.count) + 1) // 2

    @property
    def bias(self) -> int:
        """Positive if the baseline lies above the meter."""
        return int(rounded(Fraction(self.total, self.count), 0))


def passes(better: Iterable[bool], parameters: Parameters) -> bool:
    """The adjustment test, from whether the adjusted RMSE was lower on each day tested."""
    days = list(better)
    return bool(days) and 100 * sum(days) >= parameters.adjustment_test_percent * len(days)
