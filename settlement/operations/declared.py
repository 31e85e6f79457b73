"""Receiving declared baselines, and warning of their quality."""

import hashlib
import json
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

import numpy as np
from django.db import transaction
from django.db.models import Max

from activation.rules.messages import RejectedError, invalid
from registration.queries import dated_parameters
from settlement.models import CapacityPoint, DeclaredBaseline
from settlement.queries.capacity import trials
from settlement.rules import capacity
from settlement.rules.words import CapacityBaseline
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.models import during
from toe.market.errors import ErrorCode
from toe.market.identifiers import format_ean
from toe.market.quantities import MISSING, format_decimal, pack, to_millionths
from toe.market.time import DAY, Month, day_of, format_instant, quarters_of
from toe.market.values import InvalidValueError
from toe.market.words import Role
from toe.parties.models import Event, EventType, Party
from toe.parties.operations.events import emit, lock_inboxes
from toe.parties.operations.parties import require_role


@transaction.atomic
def receive(
    provider: Party,
    ean: str,
    day: date,
    mw: Sequence[Decimal | None],
    *,
    actor: Actor,
    received_at: datetime,
    once: bool = False,
) -> DeclaredBaseline | None:
    """`mw` has a value for each MTU of the day. With `once`, a message that is already stored gives None."""
    require_role(provider, Role.FSP)
    lock(Lock.MESSAGES_OF_PARTY, provider.pk)
    content = [None if value is None else format_decimal(value) for value in mw]
    digest, same = (
        hashlib.sha256(json.dumps(content).encode()).hexdigest(),
        {"provider": provider, "ean": ean, "day": day},
    )
    if once and DeclaredBaseline.objects.filter(received_at=received_at, digest=digest, **same).exists():
        return None
    sent = DeclaredBaseline(received_at=received_at, digest=digest, **same, **actor.attribution())
    try:
        sent.packed_watts = _judge(sent, mw)
        sent.version = DeclaredBaseline.objects.filter(**same).aggregate(last=Max("version", default=0))["last"] + 1
    except RejectedError as rejection:
        sent.reject(rejection, {"mw": content})
    sent.save()
    return sent


def _judge(sent: DeclaredBaseline, mw: Sequence[Decimal | None]) -> bytes:
    parameters = dated_parameters().on(sent.day)
    step = capacity.step_quarters(parameters)
    if len(mw) != (count := len(quarters_of(sent.day)) // step):
        raise invalid(f"{sent.day} has {count} MTUs, and {len(mw)} values were given.", "mw")
    try:
        watts = [MISSING if value is None else to_millionths(value) for value in mw]
    except InvalidValueError as error:
        raise invalid(str(error), "mw") from None
    if any(MISSING < value < 0 for value in watts):
        raise invalid("A declared baseline cannot be negative.", "mw")
    chosen = {"point": int(sent.ean), "provider": sent.provider, "baseline": CapacityBaseline.DECLARED}
    if not CapacityPoint.objects.filter(during(sent.day), **chosen).exists():
        raise RejectedError(
            ErrorCode.POINT_NOT_AVAILABLE, f"You have no such point with a declared baseline on {sent.day}.", "ean"
        )
    if capacity.gate(sent.day, sent.received_at, parameters) is None:
        due = format_instant(capacity.first_deadline(sent.day, parameters))
        updates = ", and updates are closed too" if parameters.declared_updates else ""
        message = f"It was due before {due}{updates}. This one arrived at {format_instant(sent.received_at)}."
        raise RejectedError(ErrorCode.TOO_LATE, message)
    return pack(np.repeat(watts, step))


def warn_of_low_quality(now: datetime) -> None:
    """Once for each point and month."""
    month = Month.of(day_of(now) - DAY)
    entries = CapacityPoint.objects.filter(during(month.first_day, month.last_day), baseline=CapacityBaseline.DECLARED)
    for provider in set(entries.values_list("provider", flat=True)):
        low = {format_ean(point): quality for point, quality in trials.qualities(month, provider) if quality.is_low}
        with transaction.atomic():
            lock_inboxes([provider])
            events = Event.objects.filter(party=provider, type=EventType.BASELINE_QUALITY_LOW, data__month=str(month))
            warned = {event.data["ean"] for event in events}
            told = (
                {"ean": ean, "month": str(month), "qualityPercent": low[ean].quality_percent}
                for ean in low
                if ean not in warned
            )
            emit(EventType.BASELINE_QUALITY_LOW, ((provider, data) for data in told), at=now)
