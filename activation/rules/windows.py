"""When each notification can be sent. Both ends of a window count as inside it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from activation.rules.messages import NotificationType, Period, RejectedError
from toe.market.errors import ErrorCode
from toe.market.parameters import Parameters
from toe.market.time import format_instant
from toe.market.words import Service

_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Window:
    opens: datetime
    closes: datetime

    def __contains__(self, instant: datetime) -> bool:
        return self.opens <= instant <= self.closes

    def require(self, received_at: datetime, what: str, also: str = "") -> None:
        if received_at not in self:
            raise RejectedError(
                ErrorCode.TOO_EARLY if received_at < self.opens else ErrorCode.TOO_LATE,
                f"{what} can be sent from {format_instant(self.opens)} to {format_instant(self.closes)}{also}. "
                f"This one arrived at {format_instant(received_at)}.",
            )


def window(
    kind: NotificationType, period: Period, parameters: Parameters, requested_at: datetime | None = None
) -> Window:
    match kind:
        case NotificationType.ACCEPTANCE:
            assert requested_at is not None
            return Window(
                requested_at, max(requested_at, period.start) + parameters.acceptance_closes_minutes * _MINUTE
            )
        case NotificationType.CONFIRMATION:
            return Window(period.end, period.end + parameters.confirmation_closes_minutes * _MINUTE)
        case NotificationType.NOTIFICATION_0:
            return Window(
                period.start - parameters.notification_0_opens_minutes * _MINUTE,
                period.start - parameters.notification_0_closes_minutes * _MINUTE,
            )
        case NotificationType.NOTIFICATION_1:
            return Window(
                period.start - parameters.notification_1_opens_minutes * _MINUTE,
                period.start + parameters.notification_1_closes_minutes * _MINUTE,
            )
    return Window(period.end, period.end + parameters.notification_2_closes_minutes * _MINUTE)


def is_update(kind: NotificationType, period: Period, received_at: datetime, parameters: Parameters) -> bool:
    """A type 1 after its own window and before E."""
    return (
        kind is NotificationType.NOTIFICATION_1 and window(kind, period, parameters).closes < received_at < period.end
    )


def closes_for_updates(quarter_start: datetime, parameters: Parameters) -> datetime:
    return quarter_start + parameters.quarter_hour_open_minutes * _MINUTE


def expected(
    service: str, period: Period, announced_at: datetime, parameters: Parameters
) -> dict[NotificationType, Window]:
    """The messages that must follow a notification 0 or a request, in time order."""
    kinds = (NotificationType.ACCEPTANCE, NotificationType.CONFIRMATION)
    if service == Service.DA_ID:
        kinds = (NotificationType.NOTIFICATION_1, NotificationType.NOTIFICATION_2)
    return {kind: window(kind, period, parameters, announced_at) for kind in kinds}


def table_moments(service: str, period: Period, announced_at: datetime, parameters: Parameters) -> list[datetime]:
    """When the source BRPs' tables are due, whether or not the messages came. Each update adds its own."""
    first = (
        window(NotificationType.NOTIFICATION_0, period, parameters).closes if service == Service.DA_ID else announced_at
    )
    return [first, *(one.closes for one in expected(service, period, announced_at, parameters).values())]
