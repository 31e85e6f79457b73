"""Finding missing notifications, large differences in notification 2, and forbidden combos."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import transaction

from activation import queries
from activation.models import Activation, Deadline, Deviation, MissingNotification, Outage
from activation.operations import combos, sanctions
from activation.operations.contracts import ends_later
from activation.queries import versions
from activation.rules.messages import NotificationType
from activation.rules.sanctions import differs_much
from registration.queries import dated_parameters
from toe.api.keys import node_id
from toe.core import facts
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.market.identifiers import format_ean
from toe.market.parameters import Parameters
from toe.market.time import DAY
from toe.parties.models import EventType
from toe.parties.operations.events import emit, lock_inboxes

_CAME_AFTER_ALL = "A message that was received in time has been stored since."


def inspect(deadlines: Sequence[Deadline], now: datetime) -> None:
    actor, parameters = Actor.task("A notification's window closed"), dated_parameters()
    missed, deviations, excused = [], [], []
    for deadline in {(one.activation_id, one.type): one for one in deadlines}.values():
        activation, kind = deadline.activation, NotificationType(deadline.type)
        in_force = parameters.on(activation.day)
        found = MissingNotification.objects.filter(activation=activation, type=kind).first()
        if queries.accepted().filter(activation=activation, type=kind, is_update=False).exists():
            excused += [found] if found and not found.excuse else []
            if kind is NotificationType.NOTIFICATION_2 and (deviation := _deviation(activation, in_force, now)):
                deviations.append((deviation, deadline.is_history))
        elif found is None and not (kind.answers_a_request and activation.request.is_void):
            window = activation.expected(in_force)[kind]
            missing = MissingNotification(
                activation=activation, type=kind, opened_at=window.opens, due_at=window.closes
            )
            missing.excuse = _outage_excuse(missing)
            missed.append((missing, deadline.is_history))

    facts.create([missing for missing, _ in missed], actor=actor, at=now)
    facts.create([deviation for deviation, _ in deviations], actor=actor, at=now)
    _excuse(excused, _CAME_AFTER_ALL, actor, now)
    sanctions.count_missing([missing.activation for missing, _ in missed], actor=actor, at=now)
    ended = {one.activation for one in deadlines if one.type == NotificationType.NOTIFICATION_2}
    combos.detect(ended, parameters, actor=actor, at=now)
    lock_inboxes([row.activation.fsp_id for row, _ in missed] + [row.activation.fsp_id for row, _ in deviations])
    emit(EventType.NOTIFICATION_MISSING, [_told_missing(row) for row, is_history in missed if not is_history], at=now)
    # The time to justify runs for history too, so that must at least reach the inbox.
    for history in (True, False):
        told = [_told_deviation(row) for row, is_history in deviations if is_history == history]
        emit(EventType.JUSTIFICATION_REQUESTED, told, at=now, inbox_only=history)


def _deviation(activation: Activation, parameters: Parameters, now: datetime) -> Deviation | None:
    sent = versions.versions(activation)
    earlier, final = activation.watts_of(versions.before_closing(sent)), activation.watts_of(sent[-1])
    points = activation.points[differs_much(earlier, final, parameters)]
    if not len(points) or Deviation.objects.filter(activation=activation).exists():
        return None
    # From now, so that neither an outage nor a late import takes the FSP's time away.
    justify_by = now + DAY * parameters.justification_days
    return Deviation(activation=activation, points=points.tolist(), requested_at=now, justify_by=justify_by)


def _told_missing(missing: MissingNotification) -> tuple[int, dict[str, Any]]:
    head = {"reference": missing.activation.reference, "type": NotificationType(missing.type).name}
    return missing.activation.fsp_id, head | {"dueAt": missing.due_at, "excuse": missing.excuse or None}


def _told_deviation(deviation: Deviation) -> tuple[int, dict[str, Any]]:
    head = {"id": node_id("Deviation", deviation.pk), "about": "DEVIATION", "reference": deviation.activation.reference}
    eans = [format_ean(point) for point in deviation.points]
    return deviation.activation.fsp_id, head | {"eans": eans, "justifyBy": deviation.justify_by}


def _outage_excuse(missing: MissingNotification) -> str:
    outage = Outage.objects.filter(start_at__lte=missing.due_at, end_at__gte=missing.opened_at).first()
    return f"The platform had an outage {outage}: {outage.description}" if outage else ""


def _excuse(missing: Sequence[MissingNotification], excuse: str, actor: Actor, at: datetime) -> None:
    facts.update(missing, excuse=excuse, actor=actor, at=at)
    sanctions.recount_without(missing, actor=actor, at=at)


@transaction.atomic
def save_outages(outages: Sequence[Outage], *, actor: Actor, at: datetime) -> facts.Saved:
    """Record outages, and excuse what was already found missing during them."""
    saved = facts.save(outages, actor=actor, at=at, before=[ends_later])
    lock(Lock.FINDINGS)
    for outage in outages:
        touched = MissingNotification.objects.filter(
            due_at__gte=outage.start_at, opened_at__lte=outage.end_at, excuse=""
        )
        if missing := list(touched.select_related("activation")):
            _excuse(missing, _outage_excuse(missing[0]), actor, at)
    return saved
