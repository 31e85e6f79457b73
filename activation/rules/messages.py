"""What an FSP notification is, and whether it is well-formed."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any

import numpy as np

from toe.market.errors import ErrorCode
from toe.market.identifiers import parse_ean
from toe.market.quantities import Integers, format_decimal, from_millionths, to_millionths
from toe.market.time import QUARTER, day_of, format_instant, quarter_number, quarter_start
from toe.market.values import InvalidValueError

LONGEST_REFERENCE = 100


class NotificationType(StrEnum):
    NOTIFICATION_0 = "0"
    NOTIFICATION_1 = "1"
    NOTIFICATION_2 = "2"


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
            "totals": None if self.totals is None else texts(self.totals),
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
    def starts(self) -> list[datetime]:
        return [self.start + QUARTER * index for index in range(self.quarters)]


@dataclass(frozen=True)
class Volumes:
    """A well-formed message: watts for each point, in the order of their EANs, and each quarter-hour."""

    period: Period
    points: Integers
    watts: Integers


def _invalid(message: str, field: str) -> RejectedError:
    return RejectedError(ErrorCode.INVALID_INPUT, message, field)


def read(message: Message) -> Volumes:
    if not 0 < len(message.reference.strip()) <= len(message.reference) <= LONGEST_REFERENCE:
        raise _invalid(f"The reference must have 1 to {LONGEST_REFERENCE} characters.", "reference")
    if quarter_start(quarter_number(message.start)) != message.start:
        raise _invalid("The period must start on a quarter-hour.", "start")
    quarters = max((len(values) for _, values in message.points), default=0)
    if not quarters:
        raise _invalid("A notification needs at least one point and one quarter-hour.", "points")
    rows: dict[int, list[int]] = {}
    for ean, values in message.points:
        given = [value for value in values if value is not None]
        try:
            point, watts = int(parse_ean(ean)), [to_millionths(value) for value in given]
        except InvalidValueError as error:
            raise _invalid(str(error), "points") from None
        if point in rows:
            raise _invalid(f"{ean} is listed twice.", "points")
        if len(watts) != quarters:
            raise _invalid(f"{ean} needs a volume for each of {quarters} consecutive quarter-hours.", "points")
        rows[point] = watts
    points = sorted(rows)
    matrix = np.array([rows[point] for point in points], dtype=np.int64)
    volumes = Volumes(Period(message.start, quarters), np.array(points, dtype=np.int64), matrix)
    if message.totals is not None:
        _check_totals(message.totals, volumes)
    return volumes


def _check_totals(totals: Sequence[Decimal], volumes: Volumes) -> None:
    if len(totals) != volumes.period.quarters:
        raise _invalid(f"There must be a total for each of the {volumes.period.quarters} quarter-hours.", "totals")
    for start, total, watts in zip(volumes.period.starts, totals, volumes.watts.sum(axis=0).tolist(), strict=True):
        if total != from_millionths(watts):
            raise RejectedError(
                ErrorCode.TOTAL_MISMATCH,
                f"The total for {format_instant(start)} is {format_decimal(total)} MW, "
                f"but the points add up to {format_decimal(from_millionths(watts))} MW.",
                "totals",
            )
