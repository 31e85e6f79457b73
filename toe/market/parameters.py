"""Every number of the rules, with its default. Staff can give each another value from a given day."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple, Self

from toe.market.quantities import format_decimal, from_millionths, parse_millionths
from toe.market.values import InvalidValueError, format_yes_no, parse_whole_number, parse_yes_no, quoted


def _parameter(default: object, parse: Callable[[str], object], meaning: str) -> Any:
    return field(default=default, metadata={"parse": parse, "meaning": meaning})


def _whole(default: int, lowest: int, highest: int, meaning: str) -> Any:
    return _parameter(default, partial(parse_whole_number, lowest=lowest, highest=highest), meaning)


def _decimal(default: str, meaning: str) -> Any:
    return _parameter(Decimal(default), lambda text: from_millionths(parse_millionths(text)), meaning)


@dataclass(frozen=True)
class Parameters:
    """The values in force on one day."""

    toe_for_afrr: bool = _parameter(False, parse_yes_no, "Whether aFRR points can have the regime toe")

    notification_0_opens_minutes: int = _whole(15, 0, 1440, "Notification 0 can be sent from this long before T")
    notification_0_closes_minutes: int = _whole(5, 0, 1440, "Notification 0 can be sent until this long before T")
    notification_1_opens_minutes: int = _whole(5, 0, 1440, "Notification 1 can be sent from this long before T")
    notification_1_closes_minutes: int = _whole(3, 0, 14, "Notification 1 is due this long after T")
    notification_2_closes_minutes: int = _whole(3, 0, 1440, "Notification 2 is due this long after E")
    quarter_hour_open_minutes: int = _whole(3, 0, 1440, "An update can change a quarter-hour this long after its start")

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
    price_exclusion_up_eur_mwh: Decimal = _decimal("150", "Upward, a day can be excluded above this mean price")
    price_exclusion_down_eur_mwh: Decimal = _decimal("0", "Downward, a day can be excluded below this mean price")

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


class DatedParameters:
    """The defaults, overridden on some days."""

    def __init__(self, overrides: Iterable[Override] = ()) -> None:
        self.overrides = list(overrides)
        self._by_day: dict[date, Parameters] = {}

    def on(self, day: date) -> Parameters:
        if day not in self._by_day:
            self._by_day[day] = Parameters.from_texts(
                {item.name: item.value for item in self.overrides if item.first_day <= day <= (item.last_day or day)}
            )
        return self._by_day[day]
