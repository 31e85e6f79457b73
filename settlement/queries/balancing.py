"""What a month's balancing services are settled on, by the data of now. A run records it.

It holds ids only of what never changes: activations and versions of bids.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from activation.models import ActivationRequest, Bid, PlantStart
from activation.queries import bids, requests, zones
from activation.queries.bids import Contract
from registration.models import FspAgreement, PoolEntry
from registration.rules.words import MfrrProduct
from settlement.models import PlatformPrice, StatementEntry
from toe.core.facts import grouped
from toe.core.models import during
from toe.market.quantities import to_millionths
from toe.market.time import DAY, Month, day_start, quarter_number
from toe.market.words import Service

Record = dict[str, Any]


def on_record(month: Month) -> dict[str, list[Record]]:
    span = month.first_day, month.last_day
    issued, offered = list(requests.between(*span)), defaultdict(list)
    for bid in bids.in_force(month.first_day - DAY, month.last_day):
        offered[bid.day].append(bid)
    standing = [request for request in issued if not request.is_void]
    entries = StatementEntry.objects.filter(day__range=span).order_by("day", "description")
    found = {
        "requests": list(_requests(month, issued)) if issued else [],
        "contracts": [one for day in bids.contracted_days(*span) for one in _contracts(day, offered[day], standing)],
        "reserves": [one for day in month.days for one in _reserves(day, offered[day], offered[day - DAY])],
        "entries": [
            {"fsp": one.fsp_id, "day": str(one.day), "amount": str(one.amount_eur), "description": one.description}
            for one in entries
        ],
    }
    return {name: records for name, records in found.items() if records}


def _requests(month: Month, issued: list[ActivationRequest]) -> Iterator[Record]:
    agreements = grouped(FspAgreement.objects.filter(during(month.first_day, month.last_day)), ("fsp",))
    span = day_start(month.first_day), day_start(month.last_day + DAY)
    scheduled = {price.start_at: price for price in PlatformPrice.objects.filter(start_at__range=span)}
    for request in issued:
        activation, bid, period = request.activation, request.bid, request.activation.period
        own = request.price_eur_mwh
        side = "up_eur_mwh" if request.watts > 0 else "down_eur_mwh"
        platform = [
            getattr(scheduled.get(start), side, None) if bid and request.is_direct else None for start in period.starts
        ]
        yield {
            "activation": activation.pk,
            "fsp": activation.fsp_id,
            "brp_fsp": next((one.brp_fsp_id for one in agreements[activation.fsp_id,] if one.covers(period.day)), None),
            "start": quarter_number(period.start),
            "quarters": period.quarters,
            "watts": request.standing_watts,
            "prices": bid.offer.prices[period.in_day].tolist()
            if bid
            else [None if own is None else to_millionths(own)] * period.quarters,
            "scheduled": [None if price is None else to_millionths(price) for price in platform],
            "started": _started(request, bid) if bid and bid.plant and not request.prolongs_id else None,
        }


def _started(request: ActivationRequest, bid: Bid) -> Record | None:
    start = PlantStart.objects.filter(fsp=bid.fsp_id, reference=request.activation.reference).first()
    if start is None:
        return None
    configuration = requests.configurations(bid).filter(name=start.configuration).first()
    return {"name": start.configuration, "cost": configuration and str(configuration.start_up_cost)}


def _contracts(day: date, offered: list[Bid], issued: list[ActivationRequest]) -> Iterator[Record]:
    for contract, owed in sorted(bids.obligations(day).items()):
        own = [bid for bid in offered if Contract.of(bid) == contract]
        free = [bid for bid in offered if (bid.fsp_id, bid.product) == (contract.fsp, MfrrProduct.FREE)]
        points = {point for bid in own for point in bid.offer.points.tolist()}
        entries = PoolEntry.objects.filter(during(day), point__any=points, service=Service.MFRR)
        activated = [
            one.activation for one in issued if one.bid and one.bid.day == day and Contract.of(one.bid) == contract
        ]
        yield contract._asdict() | {
            "day": str(day),
            "watts": owed.watts.tolist(),
            "price": None if owed.price is None else to_millionths(owed.price),
            "bids": [bid.pk for bid in own],
            "free_bids": [bid.pk for bid in free],
            "margins": sorted(
                [point, to_millionths(mw)] for point, mw in entries.values_list("point", "unsheddable_mw") if mw
            ),
            "activated": sorted({quarter_number(start) for one in activated for start in one.period.starts}),
        }


def _reserves(day: date, offered: list[Bid], day_before: list[Bid]) -> Iterator[Record]:
    """A filter can carry over midnight."""
    for fsp in sorted({bid.fsp_id for bid in offered if bid.service != Service.MFRR}):
        own = [bid for bid in offered if bid.fsp_id == fsp and bid.service != Service.MFRR]
        filters = {
            at
            for bid in (*own, *day_before)
            if (bid.fsp_id, bid.service) == (fsp, Service.AFRR)
            for at in zones.real_time_filters(bid.offer)
        }
        yield {
            "fsp": fsp,
            "day": str(day),
            "bids": [bid.pk for bid in own],
            "filters": sorted(at.isoformat() for at in filters),
        }
