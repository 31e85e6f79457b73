"""The capacity remuneration mechanism: available capacity, and the declared baseline. Power is in watts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from fractions import Fraction

from settlement.rules.accuracy import Errors
from settlement.rules.baselines import Method
from toe.market.parameters import Parameters
from toe.market.quantities import rounded
from toe.market.time import DAY, at_clock_time

#: By the quarter-hour of the clock.
CLOCK_TIMES = [f"{hour:02}:{minute:02}" for hour in range(24) for minute in range(0, 60, 15)]

#: The parameters of the proposed changes to the historical baseline.
PROPOSALS = (
    "capacity_adjust_always",
    "capacity_adjust_upward_only",
    "capacity_no_monday_category",
    "capacity_highest_per_mtu",
)


def step_quarters(parameters: Parameters) -> int:
    return parameters.capacity_mtu_minutes // 15


def delivery_period(day: date) -> int:
    """By the year of the November in which it starts."""
    return day.year - (day.month < 11)


def method(parameters: Parameters) -> Method:
    return replace(
        Method.star(parameters),
        adjusts_upward_only=parameters.capacity_adjust_upward_only,
        step_quarters=step_quarters(parameters),
        highest_per_step=parameters.capacity_highest_per_mtu,
    )


def available(
    nrp: int, required: int, remaining: int, active: int | None, passive: int | None
) -> tuple[int | None, str]:
    """With the formula that applies. None if it needs a volume that is not known."""
    if not required:
        return remaining, "Nothing is required, so the remaining capacity is available."
    if required >= nrp:
        formula, volume = "All is required: min(remaining, active).", active
    else:
        formula = "Some is required: min(remaining, min(active, required) + min(passive, NRP - required))."
        volume = None if active is None or passive is None else min(active, required) + min(passive, nrp - required)
    if volume is None:
        return None, f"{formula} A volume that it needs is unknown."
    return max(0, min(remaining, volume)), formula + " That is negative, and counts as 0." * (volume < 0)


class Gate(Enum):
    FIRST = "first"
    UPDATE = "update"
    #: An update of which only 12:00 to 24:00 counts.
    AFTERNOON = "afternoon"


def first_deadline(day: date, parameters: Parameters) -> datetime:
    return at_clock_time(day - DAY, time(parameters.declared_closes_hour))


def gate(day: date, received_at: datetime, parameters: Parameters) -> Gate | None:
    if received_at < first_deadline(day, parameters):
        return Gate.FIRST
    if parameters.declared_updates:
        if received_at <= at_clock_time(day - DAY, time(parameters.declared_update_closes_hour)):
            return Gate.UPDATE
        if received_at <= at_clock_time(day, time(parameters.declared_afternoon_closes_hour)):
            return Gate.AFTERNOON
    return None


@dataclass(frozen=True)
class DayQuality:
    day: date
    #: Over the MTUs that count.
    errors: Errors
    baseline_sum: int
    parameters: Parameters

    @property
    def periods(self) -> int:
        return self.errors.count

    @property
    def _rmse(self) -> Fraction:
        return Fraction((Decimal(self.errors.squares) / self.periods).sqrt())

    @property
    def rmse_mw(self) -> Decimal | None:
        return rounded(self._rmse / 10**6, 2) if self.periods else None

    @property
    def quality(self) -> Fraction:
        least = Fraction(self.parameters.declared_least_baseline_kw * 1000)
        return 1 - self._rmse / max(Fraction(self.baseline_sum, self.periods), least)

    @property
    def quality_percent(self) -> Decimal | None:
        return rounded(100 * self.quality, 2) if self.periods else None


@dataclass(frozen=True)
class MonthQuality:
    #: Those with metering.
    days: Sequence[DayQuality]
    steps: int
    left_out: int
    covers_month: bool
    parameters: Parameters

    @property
    def _quality(self) -> Fraction | None:
        known = [day.quality for day in self.days if day.periods]
        return sum(known, Fraction(0)) / len(known) if known else None

    @property
    def quality_percent(self) -> Decimal | None:
        return None if self._quality is None else rounded(100 * self._quality, 2)

    @property
    def left_out_percent(self) -> Decimal:
        return rounded(Fraction(100 * self.left_out, self.steps), 2)

    @property
    def is_low(self) -> bool:
        return self._quality is not None and 100 * self._quality < self.parameters.declared_quality_percent

    @property
    def fall_back(self) -> str | None:
        """Why the month takes the historical baseline."""
        if not self.covers_month:
            return "The choice does not cover the whole month."
        if self.is_low:
            return f"The quality is under {self.parameters.declared_quality_percent} %."
        if 100 * self.left_out > self.parameters.declared_left_out_percent * self.steps:
            return f"More than {self.parameters.declared_left_out_percent} % of the MTUs are left out."
        return None
