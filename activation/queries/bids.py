"""The bids in force, and what providers are obliged to bid."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from django.db.models import QuerySet

from activation.models import Bid, Obligation, ObligationTransfer
from toe.core.models import during
from toe.market.quantities import Integers, to_millionths
from toe.market.time import DAY, day_start, days_between, quarter_number, quarters_of


def in_force(first_day: date, last_day: date | None = None, until: datetime | None = None) -> QuerySet[Bid]:
    """The last accepted version of each bid. The gate has kept its past quarter-hours as they were."""
    versions = Bid.objects.filter(day__range=(first_day, last_day or first_day), code="")
    versions = versions.filter(received_at__lte=until) if until else versions
    return versions.order_by(*Bid.IDENTITY, "-received_at", "-version").distinct(*Bid.IDENTITY)


class Contract(NamedTuple):
    fsp: int
    product: str
    for_plants: bool

    @classmethod
    def of(cls, bid: Bid) -> "Contract":
        return cls(bid.fsp_id, bid.product, bool(bid.plant))


@dataclass
class Owed:
    #: For each quarter-hour of the day.
    watts: Integers
    #: Its own capacity price, or else the one recorded with a transfer to it.
    price: Decimal | None = None


def obligations(day: date) -> defaultdict[Contract, Owed]:
    """Awarded, plus and minus transfers."""
    quarters = quarters_of(day)
    found: defaultdict[Contract, Owed] = defaultdict(lambda: Owed(np.zeros(len(quarters), np.int64)))
    for row in Obligation.objects.filter(during(day)):
        watts = np.full(len(quarters), to_millionths(row.mw))
        found[Contract(row.fsp_id, row.product, row.for_plants)] = Owed(watts, row.price_eur_mw_h)
    transfers = ObligationTransfer.objects.filter(start_at__lt=day_start(day + DAY), end_at__gt=day_start(day))
    for moved in transfers.order_by("start_at", "pk"):
        giver, taker = (
            found[Contract(fsp, moved.product, moved.for_plants)] for fsp in (moved.from_fsp_id, moved.to_fsp_id)
        )
        span = slice(*(max(quarter_number(at) - quarters.start, 0) for at in (moved.start_at, moved.end_at)))
        giver.watts[span] -= to_millionths(moved.mw)
        taker.watts[span] += to_millionths(moved.mw)
        taker.price = moved.price_eur_mw_h if taker.price is None else taker.price
    return found


def contracted_days(first_day: date, last_day: date) -> list[date]:
    awarded = list(Obligation.objects.filter(during(first_day, last_day)))
    return [day for day in days_between(first_day, last_day) if any(one.covers(day) for one in awarded)]


def unbid(day: date, until: datetime) -> dict[Contract, Integers]:
    """The contracted watts that no bid offered by then."""
    missing = {contract: owed.watts for contract, owed in obligations(day).items()}
    for bid in in_force(day, until=until) if missing else ():
        if Contract.of(bid) in missing:
            missing[Contract.of(bid)] -= bid.offer.watts
    return {contract: np.maximum(watts, 0) for contract, watts in missing.items() if (watts > 0).any()}
