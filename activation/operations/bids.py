"""Receiving bids, live or as history, and reporting contracted volume that was not bid."""

from collections.abc import Sequence
from datetime import datetime, time

from django.db import transaction
from django.db.models import Max

from activation.models import Activation, Bid, Duty, Shortfall
from activation.operations import deadlines
from activation.queries import availability, zones
from activation.queries import bids as queries
from activation.queries.requests import configurations
from activation.rules import bids
from activation.rules.bids import Offer, SentBid
from activation.rules.messages import LONGEST_REFERENCE, NotificationType, RejectedError, invalid
from registration import queries as register
from registration.models import PoolEntry
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.models import during
from toe.market.quantities import from_millionths, pack, unpack
from toe.market.time import DAY, at_clock_time, day_of
from toe.market.words import Role, Service
from toe.parties.models import EventType, Party
from toe.parties.operations.events import emit
from toe.parties.operations.parties import require_role


@transaction.atomic
def receive_bid(fsp: Party, sent: SentBid, *, actor: Actor, received_at: datetime, is_history: bool = False) -> Bid:
    """Judge a bid or its next version at its time of receipt and store it, accepted or rejected."""
    require_role(fsp, Role.FSP)
    lock(Lock.MESSAGES_OF_PARTY, fsp.pk)
    same = {"fsp": fsp, "day": sent.day, "service": sent.service, "reference": sent.reference[:LONGEST_REFERENCE]}
    bid = Bid(received_at=received_at, digest=sent.digest() if is_history else "", **same, **actor.attribution())
    bid.product, bid.plant = sent.product, sent.plant[:LONGEST_REFERENCE]
    try:
        offer = bids.read(sent)
        parameters = register.dated_parameters().on(offer.day)
        bid.warnings = bids.judge(offer, received_at, _circumstances(bid, offer), parameters)
    except RejectedError as rejection:
        bid.reject(rejection, sent.content())
    else:
        bid.version = Bid.objects.filter(**same).aggregate(last=Max("version", default=0))["last"] + 1
        bid.packed_points, bid.packed_watts, bid.packed_prices = map(pack, (offer.points, offer.watts, offer.prices))
        bid.max_quarters = offer.max_quarters
    bid.save()
    return bid


def _circumstances(bid: Bid, offer: Offer) -> bids.Circumstances:
    if offer.plant and offer.watts.any() and not configurations(bid).exists():
        raise invalid(f"You have no plant of this name on {offer.day}.", "plant")
    points = offer.points.tolist()
    standings = register.standings(register.pairs(points, offer.day, offer.service))
    entries = PoolEntry.objects.filter(during(offer.day), point__any=points, service=offer.service).exclude(products=[])
    unqualified = entries.exclude(products__contains=[offer.product]).values_list("point", flat=True)
    unavailable = dict.fromkeys(unqualified, f"It is not prequalified for {offer.product}.")
    in_force = queries.in_force(offer.day, until=bid.received_at).filter(fsp=bid.fsp)
    others = {(other.service, other.reference): other.offer for other in in_force}
    return bids.Circumstances(
        before=others.pop((bid.service, bid.reference), None),
        others=list(others.values()),
        unavailable=unavailable | availability.unavailable(bid.fsp_id, offer.service, offer.day, standings),
        maxima=standings["max_down" if offer.is_downward else "max_up"].abs().to_numpy(),
        obligation=queries.obligations(offer.day)[queries.Contract.of(bid)].watts,
        red=zones.red(offer, bid.received_at),
    )


@transaction.atomic
def load_history(history: Sequence[tuple[Party, SentBid, datetime]], *, actor: Actor, at: datetime) -> list[Bid | None]:
    """Receive past bids in time order. One that is already stored gives None."""
    for fsp in sorted({fsp.pk for fsp, _, _ in history}):
        lock(Lock.MESSAGES_OF_PARTY, fsp)
    stored = Bid.objects.filter(received_at__any={received_at for _, _, received_at in history})
    known = set(stored.values_list("fsp", "received_at", "digest"))
    received = [
        None
        if (fsp.pk, received_at, sent.digest()) in known
        else receive_bid(fsp, sent, actor=actor, received_at=received_at, is_history=True)
        for fsp, sent, received_at in sorted(history, key=lambda item: item[2])
    ]
    # Activations that were inspected without these bids may be forbidden combos after all.
    parameters, days = register.dated_parameters(), {(bid.fsp_id, bid.day) for bid in received if bid and not bid.code}
    for activation in Activation.objects.filter(service=Service.DA_ID, day__any={day for _, day in days}):
        if (activation.fsp_id, activation.day) in days:
            closes = activation.expected(parameters.on(activation.day))[NotificationType.NOTIFICATION_2].closes
            deadlines.schedule(activation, [(Duty.INSPECT, closes, NotificationType.NOTIFICATION_2)], at)
    transaction.on_commit(lambda: deadlines.sweep(at))
    return received


@transaction.atomic
def report_shortfalls(now: datetime) -> None:
    """Once for each contract and day. Today is looked at too, in case nothing ran yesterday."""
    lock(Lock.FINDINGS)
    parameters, new = register.dated_parameters(), []
    for day in (day_of(now), day_of(now) + DAY):
        due_at = at_clock_time(day - DAY, time(parameters.on(day).contracted_bids_due_hour))
        if due_at + deadlines.INSPECTION_GRACE <= now:
            reported = set(Shortfall.objects.filter(day=day).values_list("fsp", "product", "for_plants"))
            new += [
                Shortfall(
                    fsp_id=fsp, product=product, for_plants=plants, day=day, packed_watts=pack(watts), reported_at=now
                )
                for (fsp, product, plants), watts in queries.unbid(day, due_at).items()
                if (fsp, product, plants) not in reported
            ]
    told = [
        (
            row.fsp_id,
            {"day": row.day, "product": row.product.upper(), "forPlants": row.for_plants}
            | {"missingMw": list(map(from_millionths, unpack(row.packed_watts).tolist()))},
        )
        for row in Shortfall.objects.bulk_create(new)
    ]
    emit(EventType.BID_SHORTFALL, told, at=now)
