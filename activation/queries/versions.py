"""How an activation stands: what changed between its versions, and what is still expected."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

import numpy as np

from activation.models import Activation, MissingNotification, Notification
from activation.rules.messages import NotificationType
from toe.market.identifiers import format_ean
from toe.market.parameters import Parameters
from toe.market.quantities import from_millionths


@dataclass(frozen=True)
class VolumeChange:
    ean: str
    start: datetime
    before_mw: Decimal
    after_mw: Decimal


@dataclass(frozen=True)
class Expected:
    type: NotificationType
    opens_at: datetime
    closes_at: datetime


def in_order(activation: Activation) -> list[Notification]:
    """All its messages. It reads them from a prefetch, if there is one."""
    return sorted(activation.notifications.all(), key=lambda message: (message.received_at, message.pk))


def versions(activation: Activation) -> list[Notification]:
    return [message for message in in_order(activation) if not message.code]


def missing(activation: Activation) -> list[MissingNotification]:
    """In time order. It reads them from a prefetch, if there is one."""
    return sorted(activation.missing.all(), key=lambda row: (row.due_at, row.type))


def before_closing(sent: Sequence[Notification]) -> Notification:
    """Of versions in order, the last that is no notification 2."""
    return [version for version in sent if version.type != NotificationType.NOTIFICATION_2][-1]


def changes(activation: Activation, before: Notification, after: Notification) -> Iterator[VolumeChange]:
    old, new, starts = activation.watts_of(before), activation.watts_of(after), activation.period.starts
    for row, column in np.argwhere(old != new).tolist():
        values = from_millionths(int(old[row, column])), from_millionths(int(new[row, column]))
        yield VolumeChange(format_ean(int(activation.points[row])), starts[column], *values)


def not_received(activation: Activation, parameters: Parameters) -> list[Expected]:
    """The notifications that have no accepted message in their window yet, in time order."""
    if activation.is_test:
        return []
    received = {version.type for version in versions(activation) if not version.is_update}
    awaited = activation.expected(parameters).items()
    return [Expected(kind, window.opens, window.closes) for kind, window in awaited if kind not in received]
