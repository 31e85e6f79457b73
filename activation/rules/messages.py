"""What an FSP notification is, and whether it is well-formed."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any

import numpy as np

from toe.market.errors import ErrorCode
from toe.market.identifiers import format_ean, parse_ean
from toe.market.quantities import Integers, format_decimal, from_millionths, to_millionths
from toe.market.time import QUARTER, day_of, format_instant, quarter_number, quarter_start, quarters_of
from toe.market.values import InvalidValueError

LONGEST_REFERENCE = 100
_POINTS_NAMED = 10


class NotificationType(StrEnum):
    NOTIFICATION_0 = "0"
    NOTIFICATION_1 = "1"
    NOTIFICATION_2 = "2"
    ACCEPTANCE = "acceptance"
    CONFIRMATION = "confirmation"

    @property
    def answers_a_request(self) -> bool:
        return self in (NotificationType.ACCEPTANCE, NotificationType.CONFIRMATION)


class MessageStatus(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"


class RejectedError(Exception):
    """The message is stored, and has no effect."""

    def __init__(self, code: ErrorCode, message: str, field: str = "") -> None:
        super().__init__(message)
        self.code, self.message, self.field = code, message, field


@dataclass(frozen=True)
class Message:
    """A notification as it was sent."""

    reference: str
    type: NotificationType
    start: datetime
    #: Each EAN with its MW per quarter-hour. None is a quarter-hour that a file left out.
    points: Sequence[tuple[str, Sequence[Decimal | None]]]
    totals: Sequence[Decimal] | None = None
    is_test: bool = False

    def content(self) -> dict[str, Any]:
        def texts(values: Sequence[Decimal | None]) -> list[str | None]:
            return [None if value is None else format_decimal(value) for value in values]

        return {
            "start": format_instant(self.start),
            "points": [{"ean": ean, "mw": texts(values)} for ean, values in self.points],
            "totalMw": None if self.totals is None else texts(self.totals),
        }

    def digest(self) -> str:
        return hashlib.sha256(json.dumps([self.reference, self.type, self.content()]).encode()).hexdigest()


@dataclass(frozen=True)
class Period:
    """From T to E."""

    start: datetime
    quarters: int

    @property
    def end(self) -> datetime:
        return self.start + QUARTER * self.quarters

    @property
    def day(self) -> date:
        return day_of(self.start)

    @property
    def in_day(self) -> slice:
        """Its places among the quarter-hours of its day."""
        first = quarter_number(self.start) - quarters_of(self.day).start
        return slice(first, first + self.quarters)

    def overlaps(self, other: "Period") -> bool:
        return self.start < other.end and other.start < self.end

    def require_one_day(self, field: str) -> None:
        if self.in_day.stop > len(quarters_of(self.day)):
            raise RejectedError(ErrorCode.PERIOD_SPANS_DAYS, "The period must end by midnight. Split it in two.", field)

    @property
    def starts(self) -> list[datetime]:
        return [self.start + QUARTER * index for index in range(self.quarters)]


@dataclass(frozen=True)
class Volumes:
    """A well-formed message: watts for each point, in the order of their EANs, and each quarter-hour."""

    period: Period
    points: Integers
    watts: Integers


def invalid(message: str, field: str) -> RejectedError:
    return RejectedError(ErrorCode.INVALID_INPUT, message, field)


def require_head(reference: str, start: datetime) -> None:
    if not 0 < len(reference.strip()) <= len(reference) <= LONGEST_REFERENCE:
        raise invalid(f"The reference must have 1 to {LONGEST_REFERENCE} characters.", "reference")
    if quarter_start(quarter_number(start)) != start:
        raise invalid("The period must start on a quarter-hour.", "start")


def first_few(sentences: Sequence[str]) -> str:
    more = len(sentences) - _POINTS_NAMED
    return " ".join(sentences[:_POINTS_NAMED]) + (f" The same goes for {more} more." if more > 0 else "")


def require_available(unavailable: Mapping[int, str], field: str) -> None:
    if unavailable:
        reasons = [f"{format_ean(point)}: {why}" for point, why in unavailable.items()]
        raise RejectedError(ErrorCode.POINT_NOT_AVAILABLE, first_few(reasons), field)


def read(message: Message) -> Volumes:
    require_head(message.reference, message.start)
    quarters = max((len(values) for _, values in message.points), default=0)
    if not quarters:
        raise invalid("A notification needs at least one point and one quarter-hour.", "points")
    rows: dict[int, list[int]] = {}
    for ean, values in message.points:
        given = [value for value in values if value is not None]
        try:
            point, watts = int(parse_ean(ean)), [to_millionths(value) for value in given]
        except InvalidValueError as error:
            raise invalid(str(error), "points") from None
        if point in rows:
            raise invalid(f"{ean} is listed twice.", "points")
        if len(watts) != quarters:
            raise invalid(f"{ean} needs a volume for each of {quarters} consecutive quarter-hours.", "points")
        rows[point] = watts
    points = sorted(rows)
    matrix = np.array([rows[point] for point in points], dtype=np.int64)
    volumes = Volumes(Period(message.start, quarters), np.array(points, dtype=np.int64), matrix)
    if message.totals is not None:
        _check_totals(message.totals, volumes)
    return volumes


def _check_totals(totals: Sequence[Decimal], volumes: Volumes) -> None:
    if len(totals) != volumes.period.quarters:
        raise invalid(f"There must be a total for each of the {volumes.period.quarters} quarter-hours.", "total_mw")
    for start, total, watts in zip(volumes.period.starts, totals, volumes.watts.sum(axis=0).tolist(), strict=True):
        if total != from_millionths(watts):
            raise RejectedError(
                ErrorCode.TOTAL_MISMATCH,
                f"The total for {format_instant(start)} is {format_decimal(total)} MW, "
                f"but the points add up to {format_decimal(from_millionths(watts))} MW.",
                "total_mw",
            )
