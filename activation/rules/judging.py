"""Whether a well-formed notification is accepted. The checks stand in the order in which their codes apply."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from activation.rules import windows
from activation.rules.messages import (
    NotificationType,
    Period,
    RejectedError,
    Volumes,
    first_few,
    invalid,
    require_available,
)
from toe.market.errors import ErrorCode
from toe.market.identifiers import format_ean
from toe.market.parameters import Parameters
from toe.market.quantities import Integers
from toe.market.time import format_instant


@dataclass(frozen=True)
class Circumstances:
    """What is on record about the sender and the points of a notification 0."""

    reference_is_taken: bool
    passed_communication_test: bool
    #: For each point that cannot be activated, why.
    unavailable: Mapping[int, str]
    #: The points that another activation lists in one of the same quarter-hours.
    already_activated: Sequence[int]


def _require_new(period: Period, reference_is_taken: bool) -> None:
    if reference_is_taken:
        raise RejectedError(ErrorCode.DUPLICATE_ACTIVATION, "You have used this reference before.", "reference")
    period.require_one_day("points")


def judge_start(volumes: Volumes, received_at: datetime, known: Circumstances, parameters: Parameters) -> None:
    """Notification 0."""
    period = volumes.period
    _require_new(period, known.reference_is_taken)
    windows.window(NotificationType.NOTIFICATION_0, period, parameters).require(received_at, "Notification 0")
    if not known.passed_communication_test:
        raise RejectedError(ErrorCode.COMMUNICATION_TEST_REQUIRED, "You must pass the communication test first.")
    require_available(known.unavailable, "points")
    if known.already_activated:
        taken = [f"{format_ean(point)} is in another activation at that time." for point in known.already_activated]
        raise RejectedError(ErrorCode.POINT_ALREADY_ACTIVATED, first_few(taken), "points")


def _require_period(volumes: Volumes, period: Period) -> None:
    if volumes.period != period:
        message = f"The period must stay {format_instant(period.start)} to {format_instant(period.end)}."
        field = "start" if volumes.period.start != period.start else "points"
        raise RejectedError(ErrorCode.SCOPE_CHANGED, message, field)


def _require_same_scope(volumes: Volumes, effective: Volumes | None) -> Volumes:
    if effective is None:
        message = "No notification 0 with this reference has been accepted."
        raise RejectedError(ErrorCode.UNKNOWN_ACTIVATION, message, "reference")
    _require_period(volumes, effective.period)
    if not np.array_equal(volumes.points, effective.points):
        odd = [f"{format_ean(point)} differs." for point in np.setxor1d(volumes.points, effective.points).tolist()]
        message = f"The points must stay those of notification 0. {first_few(odd)}"
        raise RejectedError(ErrorCode.SCOPE_CHANGED, message, "points")
    return effective


def judge_test(kind: NotificationType, volumes: Volumes, effective: Volumes | None, sent: Collection[str]) -> None:
    """In test mode the clock and the pool play no part. `sent` has the types accepted so far for the reference."""
    if kind.answers_a_request:
        raise invalid("The communication test consists of notifications 0, 1 and 2.", "type")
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


@dataclass(frozen=True)
class Requested:
    """What the operator asked, as it stands when an answer comes."""

    period: Period
    points: Integers
    at: datetime
    is_confirmed: bool


def judge_answer(
    kind: NotificationType, volumes: Volumes, received_at: datetime, request: Requested | None, parameters: Parameters
) -> Volumes:
    """An acceptance or a confirmation. Gives its volumes for all points of the request, with 0 for those left out."""
    if request is None:
        raise RejectedError(ErrorCode.UNKNOWN_ACTIVATION, "You have no request with this reference.", "reference")
    _require_period(volumes, request.period)
    if odd := [f"{format_ean(point)} is not." for point in np.setdiff1d(volumes.points, request.points).tolist()]:
        message = f"The points must be among those requested. {first_few(odd)}"
        raise RejectedError(ErrorCode.SCOPE_CHANGED, message, "points")
    windows.window(kind, request.period, parameters, request.at).require(received_at, f"The {kind}")
    if kind is NotificationType.ACCEPTANCE and request.is_confirmed:
        raise RejectedError(ErrorCode.TOO_LATE, "You have already sent the confirmation.")
    watts = np.zeros((len(request.points), request.period.quarters), np.int64)
    watts[np.searchsorted(request.points, volumes.points)] = volumes.watts
    return Volumes(request.period, request.points, watts)


def warnings(volumes: Volumes, max_up: Integers, max_down: Integers) -> list[str]:
    beyond = (volumes.watts.max(axis=1) > max_up) | (volumes.watts.min(axis=1) < max_down)
    return [f"{format_ean(point)} has a volume beyond its maximum." for point in volumes.points[beyond].tolist()]
