"""Receiving FSP notifications, live or as history."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import polars as pl
from django.db import transaction
from django.db.models import Max

from activation import queries
from activation.models import ActivatedPoint, Activation, Duty, Notification
from activation.operations import activations, deadlines
from activation.queries import availability
from activation.rules import judging, messages, windows
from activation.rules.messages import Message, NotificationType, RejectedError, Volumes
from registration import queries as register
from registration.operations.register import record_communication_test
from registration.queries.suspensions import barred, passed_tests
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.market.quantities import pack
from toe.market.time import day_of
from toe.market.words import Role, Service
from toe.parties.models import Party
from toe.parties.operations.parties import require_role

#: An activation stays within one day, so one that overlaps a period started less than this before it.
_LONGEST_ACTIVATION = timedelta(hours=25)


@transaction.atomic
def receive_notification(
    fsp: Party, message: Message, *, actor: Actor, received_at: datetime, history_until: datetime | None = None
) -> Notification:
    """Judge a message at its time of receipt and store it, accepted or rejected.

    For an import, `history_until` is its time: nobody is told of the deadlines that had passed by then.
    """
    require_role(fsp, Role.FSP)
    if message.is_test:
        lock(Lock.REGISTER)  # A passed test goes into the register, whose lock comes first.
    # A point has one FSP on a day, so this lock also settles who comes first for a point.
    lock(Lock.MESSAGES_OF_PARTY, fsp.pk)
    same = {"fsp": fsp, "reference": message.reference[: messages.LONGEST_REFERENCE], "is_test": message.is_test}
    notification = Notification(
        type=message.type,
        received_at=received_at,
        digest=message.digest() if history_until else "",
        activation=Activation.with_tests.filter(**same).first(),
        **same,
        **actor.attribution(),
    )
    try:
        volumes = messages.read(message)
        if message.is_test:
            _accept_test(notification, volumes, actor)
        else:
            volumes = _accept(notification, volumes, history_until)
    except RejectedError as rejection:
        notification.reject(rejection, message.content())
    else:
        versions = Notification.objects.filter(activation=notification.activation)
        notification.version = versions.aggregate(last=Max("version", default=0))["last"] + 1
        notification.packed_watts = pack(volumes.watts)
    notification.save()
    return notification


@transaction.atomic
def load_history(
    history: Sequence[tuple[Party, Message, datetime]], *, actor: Actor, at: datetime
) -> list[Notification | None]:
    """Receive past messages in time order. One that is already stored gives None."""
    for fsp in sorted({fsp.pk for fsp, _, _ in history}):
        lock(Lock.MESSAGES_OF_PARTY, fsp)
    stored = Notification.objects.filter(received_at__any={received_at for _, _, received_at in history})
    known = set(stored.values_list("fsp", "received_at", "digest"))
    # After the commit, so that a long import keeps no live table waiting. If that never happens, a sweep does it.
    transaction.on_commit(lambda: deadlines.sweep(at))
    return [
        None
        if (fsp.pk, received_at, message.digest()) in known
        else receive_notification(fsp, message, actor=actor, received_at=received_at, history_until=at)
        for fsp, message, received_at in sorted(history, key=lambda item: (item[2], item[1].type))
    ]


def _effective(notification: Notification) -> Volumes | None:
    if notification.activation is None or notification.activation.service != Service.DA_ID:
        return None
    version = queries.effective(notification.activation, until=notification.received_at)
    return version.volumes if version else None


def _accept_test(notification: Notification, volumes: Volumes, actor: Actor) -> None:
    kind, activation = NotificationType(notification.type), notification.activation
    sent = list(queries.accepted().filter(activation=activation).values_list("type", flat=True))
    judging.judge_test(kind, volumes, _effective(notification), sent)
    if kind is NotificationType.NOTIFICATION_0:
        notification.activation = _create_activation(notification, volumes)
    elif kind is NotificationType.NOTIFICATION_2:
        record_communication_test(notification.fsp, actor=actor, at=notification.received_at)


def _accept(notification: Notification, volumes: Volumes, history_until: datetime | None) -> Volumes:
    """Gives the volumes to store."""
    kind, received_at, period = NotificationType(notification.type), notification.received_at, volumes.period
    dated = register.dated_parameters()
    parameters, activation = dated.on(period.day), notification.activation
    if kind.answers_a_request:
        volumes = judging.judge_answer(kind, volumes, received_at, _requested(notification), parameters)
    service = activation.service if activation and kind.answers_a_request else Service.DA_ID
    standings = register.standings(register.pairs(volumes.points.tolist(), period.day, service), parameters=dated)
    if kind is NotificationType.NOTIFICATION_0:
        judging.judge_start(volumes, received_at, _circumstances(notification, volumes, standings), parameters)
        activation = notification.activation = _create_activation(notification, volumes)
        duties = activations.first_duties(activation, parameters)
    else:
        if not kind.answers_a_request:
            judging.judge_follow_up(kind, volumes, received_at, _effective(notification), parameters)
        assert activation is not None
        notification.is_update = windows.is_update(kind, period, received_at, parameters)
        # Inspect once more, in case the first inspection has been without this message.
        again = (Duty.INSPECT, activation.expected(parameters)[kind].closes, str(kind))
        duties = [(Duty.RECHECK, received_at, ""), (Duty.TABLE, received_at, "") if notification.is_update else again]
    deadlines.schedule(activation, duties, history_until)
    notification.warnings = judging.warnings(volumes, standings["max_up"].to_numpy(), standings["max_down"].to_numpy())
    return volumes


def _requested(notification: Notification) -> judging.Requested | None:
    activation = notification.activation
    if activation is None or activation.service == Service.DA_ID or activation.created_at > notification.received_at:
        return None
    confirmed = queries.accepted(notification.received_at).filter(
        activation=activation, type=NotificationType.CONFIRMATION
    )
    return judging.Requested(activation.period, activation.points, activation.created_at, confirmed.exists())


def _circumstances(notification: Notification, volumes: Volumes, standings: pl.DataFrame) -> judging.Circumstances:
    period = volumes.period
    unavailable = availability.unavailable(notification.fsp_id, Service.DA_ID, period.day, standings)
    unavailable = barred(notification.fsp_id, volumes.points.tolist(), period.day) | unavailable
    overlapping = ActivatedPoint.objects.filter(
        point__any=volumes.points.tolist(),
        service=Service.DA_ID,
        start_at__gt=period.start - _LONGEST_ACTIVATION,
        start_at__lt=period.end,
        end_at__gt=period.start,
    )
    return judging.Circumstances(
        reference_is_taken=notification.activation is not None,
        passed_communication_test=any(
            day <= day_of(notification.received_at) for day in passed_tests(notification.fsp_id)
        ),
        unavailable=unavailable,
        already_activated=sorted(set(overlapping.values_list("point", flat=True))),
    )


def _create_activation(notification: Notification, volumes: Volumes) -> Activation:
    head = notification.fsp, notification.reference, Service.DA_ID
    return activations.create(*head, volumes.period, volumes.points, notification.received_at, notification.is_test)
