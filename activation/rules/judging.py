"""Whether a well-formed notification is accepted. The checks stand in the order in which their codes apply."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from activation.rules import windows
from activation.rules.messages import NotificationType, Period, RejectedError, Volumes
from toe.market.errors import ErrorCode
from toe.market.identifiers import format_ean
from toe.market.parameters import Parameters
from toe.market.quantities import Integers
from toe.market.time import QUARTER, day_of, format_instant

_POINTS_NAMED = 10


@dataclass(frozen=True)
class Circumstances:
    """What is on record about the sender and the points of a notification 0."""

    reference_is_taken: bool
    passed_communication_test: bool
    #: For each point that cannot be activated, why.
    unavailable: Mapping[int, str]
    #: The points that another activation lists in one of the same quarter-hours.
    already_activated: Sequence[int]


def _first_few(sentences: Sequence[str]) -> str:
    more = len(sentences) - _POINTS_NAMED
    return " ".join(sentences[:_POINTS_NAMED]) + (f" The same goes for {more} more." if more > 0 else "")


def _require_new(period: Period, reference_is_taken: bool) -> None:
    if reference_is_taken:
        raise RejectedError(ErrorCode.DUPLICATE_ACTIVATION, "You have used this reference before.", "reference")
    if day_of(period.end - QUARTER) != period.day:
        raise RejectedError(ErrorCode.PERIOD_SPANS_DAYS, "The period must end by midnight. Split it in two.", "points")


def judge_start(volumes: Volumes, received_at: datetime, known: Circumstances, parameters: Parameters) -> None:
    """Notification 0."""
    period = volumes.period
    _require_new(period, known.reference_is_taken)
    windows.window(NotificationType.NOTIFICATION_0, period, parameters).require(received_at, "Notification 0")
    if not known.passed_communication_test:
        raise RejectedError(ErrorCode.COMMUNICATION_TEST_REQUIRED, "You must pass the communication test first.")
    if known.unavailable:
        reasons = [f"{format_ean(point)}: {why}" for point, why in known.unavailable.items()]
        raise RejectedError(ErrorCode.POINT_NOT_AVAILABLE, _first_few(reasons), "points")
    if known.already_activated:
        taken = [f"{format_ean(point)} is in another activation at that time." for point in known.already_activated]
        raise RejectedError(ErrorCode.POINT_ALREADY_ACTIVATED, _first_few(taken), "points")


def _require_same_scope(volumes: Volumes, effective: Volumes | None) -> Volumes:
    if effective is None:
        message = "No notification 0 with this reference has been accepted."
        raise RejectedError(ErrorCode.UNKNOWN_ACTIVATION, message, "reference")
    period = effective.period
    if volumes.period != period:
        message = f"The period must stay {format_instant(period.start)} to {format_instant(period.end)}."
        raise RejectedError(
            ErrorCode.SCOPE_CHANGED, message, "start" if volumes.period.start != period.start else "points"
        )
    if not np.array_equal(volumes.points, effective.points):
        odd = [f"{format_ean(point)} differs." for point in np.setxor1d(volumes.points, effective.points).tolist()]
        message = f"The points must stay those of notification 0. {_first_few(odd)}"
        raise RejectedError(ErrorCode.SCOPE_CHANGED, message, "points")
    return effective


def judge_test(kind: NotificationType, volumes: Volumes, effective: Volumes | None, sent: Collection[str]) -> None:
    """In test mode the clock and the pool play no part. `sent` has the types accepted so far for the reference."""
    if kind is NotificationType.NOTIFICATION_0:
        return _require_new(volumes.period, reference_is_taken=bool(sent))
    _require_same_scope(volumes, effective)
    if kind is NotificationType.NOTIFICATION_2 and NotificationType.NOTIFICATION_1 not in sent:
        raise RejectedError(ErrorCode.TOO_EARLY, "In a test, send notification 1 before notification 2.")


def judge_follow_up(
    kind: NotificationType, volumes: Volumes, received_at: datetime, effective: Volumes | None, parameters: Parameters
) -> None:
    """Notification 1 or 2. `effective` is the activation's last accepted version at that time."""
    effective, period = _require_same_scope(volumes, effective), volumes.period
    if not windows.is_update(kind, period, received_at, parameters):
        updates = (
            f", and updated before {format_instant(period.end)}" if kind is NotificationType.NOTIFICATION_1 else ""
        )
        return windows.window(kind, period, parameters).require(received_at, f"Notification {kind}", updates)
    for start, changed in zip(period.starts, (volumes.watts != effective.watts).any(axis=0), strict=True):
        closed_at = windows.closes_for_updates(start, parameters)
        if changed and received_at > closed_at:
            raise RejectedError(
                ErrorCode.QUARTER_HOUR_CLOSED,
                f"The quarter-hour from {format_instant(start)} could be changed until {format_instant(closed_at)}. "
                "Keep its volumes, and correct them in notification 2.",
                "points",
            )


def warnings(volumes: Volumes, max_up: Integers, max_down: Integers) -> list[str]:
    beyond = (volumes.watts.max(axis=1) > max_up) | (volumes.watts.min(axis=1) < max_down)
    return [f"{format_ean(point)} has a volume beyond its maximum." for point in volumes.points[beyond].tolist()]
