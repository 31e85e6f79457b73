import hashlib
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.db.models import Max

from activation.models import Nomination
from activation.rules import nominations
from activation.rules.messages import RejectedError
from registration.queries import dated_parameters, visibility
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.models import during
from toe.market.quantities import format_decimal, pack
from toe.market.words import Service
from toe.parties.models import Party


@transaction.atomic
def receive_nomination(
    brp: Party,
    market: str,
    day: date,
    mw: Sequence[Decimal],
    *,
    actor: Actor,
    received_at: datetime,
    once: bool = False,
) -> Nomination | None:
    """Judge a nomination and store it, accepted or rejected. With `once`, one that is already stored gives None."""
    lock(Lock.MESSAGES_OF_PARTY, brp.pk)
    texts = [format_decimal(value) for value in mw]
    digest = hashlib.sha256(" ".join(texts).encode()).hexdigest()
    earlier = Nomination.objects.filter(brp=brp, market=market, day=day)
    if once and earlier.filter(received_at=received_at, digest=digest).exists():
        return None
    nomination = Nomination(
        brp=brp, market=market, day=day, received_at=received_at, digest=digest, **actor.attribution()
    )
    is_designated = visibility.designations(brp).filter(during(day), service=Service.DA_ID).exists()
    try:
        nomination.packed_watts = pack(
            nominations.judge(market, day, mw, received_at, is_designated, dated_parameters().on(day))
        )
        nomination.version = earlier.aggregate(last=Max("version", default=0))["last"] + 1
    except RejectedError as rejection:
        nomination.reject(rejection, {"mw": texts})
    nomination.save()
    return nomination
