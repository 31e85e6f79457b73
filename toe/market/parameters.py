"""Every number of the rules, with its default. Staff can give each another value from a given day."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any, NamedTuple, Self

from toe.market.quantities import format_decimal, parse_quantity
from toe.market.values import InvalidValueError, format_yes_no, parse_whole_number, parse_yes_no, quoted


def _parameter(default: object, parse: Callable[[str], object], meaning: str) -> Any:
    return field(default=default, metadata={"parse": parse, "meaning": meaning})


def _whole(default: int, lowest: int, highest: int, meaning: str) -> Any:
    return _parameter(default, partial(parse_whole_number, lowest=lowest, highest=highest), meaning)


def _decimal(default: str, meaning: str) -> Any:
    return _parameter(Decimal(default), parse_quantity, meaning)


def _parse_mtu(text: str) -> int:
    if text not in ("15", "60"):
        raise InvalidValueError("The time step is 15 or 60 minutes.")
    return int(text)


@dataclass(frozen=True)
class Parameters:
    """The values in force on one day."""

    toe_for_afrr: bool = _parameter(False, parse_yes_no, "Whether aFRR points can have the regime toe")
    combo_da_id_mfrr: bool = _parameter(False, parse_yes_no, "Whether a point can serve DA/ID and mFRR at once")
    combo_afrr_mfrr: bool = _parameter(False, parse_yes_no, "Whether a point can serve aFRR and mFRR at once")
    asymmetric_adjustment: bool = _parameter(False, parse_yes_no, "Whether volumes are cut back to the requested one")

    notification_0_opens_minutes: int = _whole(15, 0, 1440, "Notification 0 can be sent from this long before T")
    notification_0_closes_minutes: int = _whole(5, 0, 1440, "Notification 0 can be sent until this long before T")
    notification_1_opens_minutes: int = _whole(5, 0, 1440, "Notification 1 can be sent from this long before T")
    notification_1_closes_minutes: int = _whole(3, 0, 14, "Notification 1 is due this long after T")
    notification_2_closes_minutes: int = _whole(3, 0, 1440, "Notification 2 is due this long after E")
    quarter_hour_open_minutes: int = _whole(3, 0, 1440, "An update can change a quarter-hour this long after its start")

    da_nomination_closes_hour: int = _whole(14, 0, 23, "A day-ahead nomination is due at this hour of D-1")
    id_nomination_closes_hour: int = _whole(14, 0, 23, "An intraday nomination is due at this hour of D+1")

    missing_notifications_count: int = _whole(3, 1, 100, "This many missing notifications are a ground for suspension")
    missing_notifications_days: int = _whole(90, 1, 3660, "The missing notifications count within this many days")
    missing_suspension_days: int = _whole(30, 1, 3660, "The suspension for missing notifications")
    missing_repeats_count: int = _whole(3, 1, 100, "This many repeats of that ground make the long suspension")
    missing_repeats_months: int = _whole(12, 1, 120, "The repeats count within this many months")
    missing_repeats_suspension_days: int = _whole(90, 1, 3660, "The long suspension for missing notifications")
    combo_suspension_months: int = _whole(1, 1, 120, "The suspension for a forbidden combo")
    combo_repeats_months: int = _whole(6, 1, 120, "A forbidden combo is a repeat within this many months")
    combo_repeats_suspension_months: int = _whole(4, 1, 120, "The suspension for a repeated forbidden combo")
    deviation_percent: int = _whole(50, 0, 1000, "Notification 2 differs much if a point's total moves by more")
    deviation_suspension_months: int = _whole(3, 1, 120, "The suspension for an unjustified notification 2")
    justification_days: int = _whole(14, 1, 366, "The FSP has this many days to justify a notification 2")

    working_day_x: int = _whole(4, 1, 30, "Reference days for a working day")
    working_day_y: int = _whole(5, 1, 30, "Representative days for a working day")
    weekend_x: int = _whole(2, 1, 30, "Reference days for a weekend day or holiday")
    weekend_y: int = _whole(3, 1, 30, "Representative days for a weekend day or holiday")
    monday_x: int = _whole(2, 1, 30, "Reference days in the Monday category")
    monday_y: int = _whole(3, 1, 30, "Representative days in the Monday category")
    look_back_from_days: int = _whole(2, 1, 366, "The search for representative days starts this many days back")
    look_back_to_days: int = _whole(90, 1, 366, "The search for representative days ends this many days back")
    adjustment_starts_hours: int = _whole(6, 1, 23, "The adjustment window starts this long before the period")
    adjustment_ends_hours: int = _whole(3, 0, 22, "The adjustment window ends this long before the period")
    adjustment_limit_percent: int = _whole(15, 0, 1000, "A larger adjustment factor must be justified")
    adjustment_test_days: int = _whole(90, 1, 366, "The adjustment test covers this many days before the request")
    adjustment_test_percent: int = _whole(75, 0, 100, "The adjustment must be better on this share of the days")
    adjustment_test_block_hours: int = _whole(4, 1, 24, "The test cuts each day into periods of this length")
    price_exclusion_up_eur_mwh: Decimal = _decimal("150", "Upward, a day can be excluded above this mean price")
    price_exclusion_down_eur_mwh: Decimal = _decimal("0", "Downward, a day can be excluded below this mean price")

    bid_gate_minutes: int = _whole(45, 0, 1440, "A bid can be changed until this long before a quarter-hour")
    contracted_bids_due_hour: int = _whole(15, 0, 23, "Contracted volume must be bid by this hour of D-1")
    largest_pooled_bid_mw: Decimal = _decimal("100", "The largest standard or flex bid of more than one point")
    red_zone_maximum_mw: Decimal = _decimal("25", "A point with a larger maximum is barred by a red zone")
    bid_price_limit_eur_mwh: Decimal = _decimal("13500", "A bid's price lies between this and minus this")
    acceptance_closes_minutes: int = _whole(3, 0, 1440, "An acceptance is due this long after the request or the start")
    confirmation_closes_minutes: int = _whole(3, 0, 1440, "A confirmation is due this long after the end")
    flex_longest_hours: int = _whole(2, 1, 24, "A flex activation lasts at most this long, prolongations included")
    flex_rest_hours: int = _whole(8, 0, 24, "A flex bid rests this long from the start of its activation")
    flex_monthly_count: int = _whole(8, 1, 1000, "A flex contract is spent for the month at this count")
    mfrr_ranking_hours: int = _whole(4, 1, 23, "High X of Y ranks days over this long from the start")
    mfrr_adjustment_quarters: int = _whole(12, 1, 92, "High X of Y adjusts over this many quarter-hours")
    afrr_filter_carry_minutes: int = _whole(10, 0, 15, "A filter this late in a quarter-hour holds for the next too")
    control_tolerance_percent: int = _whole(0, 0, 100, "A quarter-hour fails if more of the request is not supplied")
    availability_penalty_factor: Decimal = _decimal("5", "Times the capacity price; 1.3 before 1 December 2018")
    plant_penalty_floor_eur_mwh: Decimal = _decimal("10", "The lowest price of a plant's missing power")

    capacity_mtu_minutes: int = _parameter(15, _parse_mtu, "The capacity time step; 60 before 1 October 2025")
    amt_price_eur_mwh: Decimal = _decimal("150", "Availability is checked while the day-ahead price exceeds this")
    capacity_exclusion_working_days: int = _whole(10, 0, 366, "A day can be excluded this many working days later")
    capacity_adjust_always: bool = _parameter(False, parse_yes_no, "Proposed: adjust without a request")
    capacity_adjust_upward_only: bool = _parameter(False, parse_yes_no, "Proposed: never adjust downward")
    capacity_no_monday_category: bool = _parameter(False, parse_yes_no, "Proposed: Mondays are working days")
    capacity_highest_per_mtu: bool = _parameter(False, parse_yes_no, "Proposed: the X highest values per MTU")
    declared_notice_working_days: int = _whole(15, 0, 366, "A declared baseline is announced this far ahead")
    declared_closes_hour: int = _whole(11, 0, 23, "A declared baseline is due before this hour of D-1")
    declared_quality_percent: int = _whole(80, 0, 100, "Under this quality a month falls back")
    declared_least_baseline_kw: int = _whole(1000, 1, 100_000, "A day's RMSE is set against at least this baseline")
    declared_left_out_percent: int = _whole(40, 0, 100, "With more MTUs left out a month falls back")
    declared_recovery_mtus: int = _whole(2, 0, 96, "This many MTUs after an activation are left out too")
    declared_updates: bool = _parameter(False, parse_yes_no, "Proposed: a declared baseline can be updated")
    declared_update_closes_hour: int = _whole(22, 0, 23, "An update of the whole day is due at this hour of D-1")
    declared_afternoon_closes_hour: int = _whole(10, 0, 12, "An update from 12:00 on is due at this hour of D")
    declared_corrects_meter: bool = _parameter(False, parse_yes_no, "Proposed: add ancillary volumes to the meter")

    imbalance_dead_band: bool = _parameter(True, parse_yes_no, "Whether there is a dead band; no before 22 May 2024")
    imbalance_dead_band_mw: Decimal = _decimal("25", "The dead band reaches this far from 0")
    alpha_threshold_mw: Decimal = _decimal("150", "Alpha is 0 up to this system imbalance")
    alpha_height_eur_mwh: Decimal = _decimal("200", "The highest alpha")
    alpha_midpoint_mw: Decimal = _decimal("450", "The mean imbalance at which alpha is half its height")
    alpha_scale_mw: int = _whole(65, 1, 10_000, "The width of alpha's rise")
    alpha_zero_mip_eur_mwh: Decimal = _decimal("400", "When short, alpha fades out towards this MIP")
    alpha_zero_mdp_eur_mwh: Decimal = _decimal("-200", "When long, alpha fades out towards this MDP")
    alpha_fade_eur_mwh: int = _whole(200, 1, 10_000, "Alpha fades out over this range of prices")

    totals_due_months: int = _whole(2, 0, 24, "Totals are due by the end of this month after delivery")
    default_price_futures_share: Decimal = _decimal("0.73", "The weight of the futures in the default transfer price")
    default_price_factor: Decimal = _decimal("1.05", "The factor on the default transfer price")
    default_price_spread_percent: Decimal = _decimal("5", "The default price is this much more upward, less downward")

    @classmethod
    def from_texts(cls, texts: Mapping[str, str]) -> Self:
        return cls(**{name: parse_parameter(name, text) for name, text in texts.items()})

    def as_texts(self) -> dict[str, str]:
        return {name: format_parameter(getattr(self, name)) for name in MEANINGS}

    def contradictions(self) -> list[str]:
        found = [
            f"{low} ({getattr(self, low)}) cannot be more than {high} ({getattr(self, high)})"
            for low, high in _AT_MOST
            if getattr(self, low) > getattr(self, high)
        ]
        if self.adjustment_ends_hours >= self.adjustment_starts_hours:
            found.append("adjustment_ends_hours must be less than adjustment_starts_hours")
        return found


MEANINGS: dict[str, str] = {item.name: item.metadata["meaning"] for item in fields(Parameters)}
_PARSERS = {item.name: item.metadata["parse"] for item in fields(Parameters)}
_AT_MOST = [
    ("working_day_x", "working_day_y"),
    ("weekend_x", "weekend_y"),
    ("monday_x", "monday_y"),
    ("look_back_from_days", "look_back_to_days"),
    ("notification_0_closes_minutes", "notification_0_opens_minutes"),
]


def parse_parameter_name(name: str) -> str:
    if name not in MEANINGS:
        raise InvalidValueError(f"{quoted(name)} is not a rule parameter. The manual lists them.")
    return name


def parse_parameter(name: str, text: str) -> Any:
    return _PARSERS[parse_parameter_name(name)](text)


def format_parameter(value: object) -> str:
    if isinstance(value, bool):
        return format_yes_no(value)
    return format_decimal(value) if isinstance(value, Decimal) else str(value)


class Override(NamedTuple):
    name: str
    value: str
    first_day: date
    last_day: date | None


_EARLIER_DEFAULTS = [
    Override("availability_penalty_factor", "1.3", date.min, date(2018, 11, 30)),
    Override("imbalance_dead_band", "no", date.min, date(2024, 5, 21)),
    Override("capacity_mtu_minutes", "60", date.min, date(2025, 9, 30)),
]


@lru_cache(maxsize=64)
def _parsed(texts: tuple[tuple[str, str], ...]) -> Parameters:
    """Most days have the same."""
    return Parameters.from_texts(dict(texts))


class DatedParameters:
    """The defaults, overridden on some days."""

    def __init__(self, overrides: Iterable[Override] = ()) -> None:
        self.overrides = list(overrides)
        self._by_day: dict[date, Parameters] = {}

    def on(self, day: date) -> Parameters:
        if day not in self._by_day:
            dated = (*_EARLIER_DEFAULTS, *self.overrides)
            self._by_day[day] = _parsed(
                tuple((item.name, item.value) for item in dated if item.first_day <= day <= (item.last_day or day))
            )
        return self._by_day[day]
