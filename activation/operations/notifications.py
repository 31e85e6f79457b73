"""Receiving FSP notifications, live or as history."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import polars as pl
from django.db import transaction
from django.db.models import Max

from activation import queries
from activation.models import ActivatedPoint, Activation, Duty, Notification
from activation.operations import deadlines
from activation.rules import judging, messages, windows
from activation.rules.messages import Message, NotificationType, RejectedError, Volumes
from registration import queries as register
from registration.models import FspAgreement
from registration.operations.register import record_communication_test
from registration.queries.suspensions import barred, passed_tests
from registration.rules.regimes import explain
from toe.core.actors import Actor
from toe.core.database import Lock, copy_in, lock
from toe.core.models import during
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
            _accept(notification, volumes, history_until)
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
    version = notification.activation and queries.effective(notification.activation, until=notification.received_at)
    return version.volumes if version else None


def _accept_test(notification: Notification, volumes: Volumes, actor: Actor) -> None:
    kind, activation = NotificationType(notification.type), notification.activation
    sent = list(queries.accepted().filter(activation=activation).values_list("type", flat=True))
    judging.judge_test(kind, volumes, _effective(notification), sent)
    if kind is NotificationType.NOTIFICATION_0:
        notification.activation = _create_activation(notification, volumes)
    elif kind is NotificationType.NOTIFICATION_2:
        record_communication_test(notification.fsp, actor=actor, at=notification.received_at)


def _accept(notification: Notification, volumes: Volumes, history_until: datetime | None) -> None:
    kind, received_at, period = NotificationType(notification.type), notification.received_at, volumes.period
    dated = register.dated_parameters()
    parameters = dated.on(period.day)
    standings = register.standings(register.pairs(volumes.points.tolist(), period.day, Service.DA_ID), parameters=dated)
    duties = [(Duty.RECHECK, received_at, "")]
    if kind is NotificationType.NOTIFICATION_0:
        judging.judge_start(volumes, received_at, _circumstances(notification, volumes, standings), parameters)
        notification.activation = _create_activation(notification, volumes)
        duties += [(Duty.TABLE, moment, "") for moment in windows.table_moments(period, parameters)]
        to_inspect: Sequence[NotificationType] = windows.EXPECTED
    else:
        judging.judge_follow_up(kind, volumes, received_at, _effective(notification), parameters)
        notification.is_update = windows.is_update(kind, period, received_at, parameters)
        duties += [(Duty.TABLE, received_at, "")] * notification.is_update
        # Once more, in case the first inspection has been without this message.
        to_inspect = () if notification.is_update else (kind,)
    duties += [(Duty.INSPECT, windows.window(one, period, parameters).closes, one) for one in to_inspect]
    assert notification.activation is not None
    deadlines.schedule(notification.activation, duties, history_until)
    notification.warnings = judging.warnings(volumes, standings["max_up"].to_numpy(), standings["max_down"].to_numpy())


def _circumstances(notification: Notification, volumes: Volumes, standings: pl.DataFrame) -> judging.Circumstances:
    period = volumes.period
    agreements = FspAgreement.objects.filter(fsp=notification.fsp, service=Service.DA_ID)
    signed = agreements.filter(during(period.day)).exists()
    unavailable = {}
    for standing in standings.iter_rows(named=True):
        # One sentence for an unknown point and a competitor's, so that it tells the sender nothing.
        if not standing["has_entry"] or standing["fsp"] != notification.fsp_id:
            unavailable[standing["point"]] = f"The point is not in your DA/ID pool on {period.day}."
        elif not signed:
            unavailable[standing["point"]] = f"You have no DA/ID agreement on {period.day}."
        elif standing["regime"] is None:
            unavailable[standing["point"]] = f"It has no regime. {explain(standing)}"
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
    period = volumes.period
    activation = Activation.objects.create(
        fsp=notification.fsp,
        reference=notification.reference,
        service=Service.DA_ID,
        day=period.day,
        start_at=period.start,
        end_at=period.end,
        created_at=notification.received_at,
        packed_points=pack(volumes.points),
        is_test=notification.is_test,
    )
    if activation.is_test:
        return activation
    rows = ((activation.pk, point, activation.service, period.start, period.end) for point in volumes.points.tolist())
    copy_in(ActivatedPoint, ["activation", "point", "service", "start_at", "end_at"], rows)
    return activation
