"""What a bid is, and whether it is accepted. The checks stand in the order in which their codes apply."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from activation.rules.messages import LONGEST_REFERENCE, Period, RejectedError, invalid, require_available, require_head
from registration.rules.words import MfrrProduct
from toe.market.errors import ErrorCode
from toe.market.identifiers import format_ean, parse_ean
from toe.market.parameters import Parameters
from toe.market.quantities import Flags, Integers, format_decimal, from_millionths, to_millionths
from toe.market.time import day_of, format_instant, quarter_start, quarters_of
from toe.market.values import InvalidValueError
from toe.market.words import Service

SERVICES = (Service.MFRR, Service.AFRR, Service.FCR)
CONTRACTED = (MfrrProduct.STANDARD, MfrrProduct.FLEX)


@dataclass(frozen=True)
class SentBid:
    """A bid as it was sent. Outside its quarter-hours, the day's volume is 0."""

    reference: str
    service: Service
    #: Empty for aFRR and FCR.
    product: str
    eans: Sequence[str]
    start: datetime
    mw: Sequence[Decimal]
    prices: Sequence[Decimal]
    max_quarters: int | None = None
    plant: str = ""

    @property
    def day(self) -> date:
        return day_of(self.start)

    def content(self) -> dict[str, Any]:
        series = {"mw": list(map(format_decimal, self.mw)), "pricesEurMwh": list(map(format_decimal, self.prices))}
        head = {"product": self.product, "eans": list(self.eans), "start": format_instant(self.start)}
        return head | series | {"maxQuarterHours": self.max_quarters, "plant": self.plant}

    def digest(self) -> str:
        return hashlib.sha256(json.dumps([self.reference, self.service, self.content()]).encode()).hexdigest()


@dataclass(frozen=True, eq=False)
class Offer:
    """A well-formed bid, with watts and a price for each quarter-hour of its day."""

    service: str
    product: str
    plant: str
    day: date
    points: Integers
    watts: Integers
    prices: Integers
    max_quarters: int | None

    @property
    def is_downward(self) -> bool:
        return bool((self.watts < 0).any())

    def is_under(self, product: str, for_plants: bool) -> bool:
        """Whether it counts towards that contract."""
        return (self.product, bool(self.plant)) == (product, for_plants)


def read(sent: SentBid) -> Offer:
    require_head(sent.reference, sent.start)
    if sent.service not in SERVICES:
        raise invalid("Bids are for mFRR, aFRR or FCR.", "service")
    if bool(sent.product) != (sent.service == Service.MFRR):
        raise invalid("An mFRR bid has a product, and another bid has none.", "product")
    if not sent.mw or len(sent.prices) != len(sent.mw):
        raise invalid("A bid needs a volume and a price for each of its quarter-hours.", "prices_eur_mwh")
    if sent.max_quarters is not None and (sent.product != MfrrProduct.FREE or not 1 <= sent.max_quarters <= 100):
        raise invalid("Only a free bid can limit its duration, to 1 to 100 quarter-hours.", "max_quarter_hours")
    if len(sent.plant) > LONGEST_REFERENCE or (sent.plant and not sent.product):
        raise invalid("Only an mFRR bid can name a plant, by its registered name.", "plant")
    period = Period(sent.start, len(sent.mw))
    period.require_one_day("mw")
    points = _parsed(lambda ean: int(parse_ean(ean)), sent.eans, "eans")
    if not points or len(set(points)) != len(points):
        raise invalid("A bid lists at least one point, and each once.", "eans")
    watts, prices = np.zeros((2, len(quarters_of(sent.day))), np.int64)
    watts[period.in_day] = _parsed(to_millionths, sent.mw, "mw")
    prices[period.in_day] = _parsed(to_millionths, sent.prices, "prices_eur_mwh")
    if watts.min() < 0 and (sent.product in CONTRACTED or sent.service == Service.FCR):
        raise invalid("Standard, flex and FCR volumes cannot be negative.", "mw")
    if watts.min() < 0 < watts.max():
        raise invalid("A bid has one direction. Make a bid for each.", "mw")
    listed = np.array(sorted(points), np.int64)
    return Offer(
        sent.service, sent.product, sent.plant, sent.day, listed, watts, prices * (watts != 0), sent.max_quarters
    )


def _parsed(parse: Any, values: Sequence[Any], field: str) -> list[int]:
    try:
        return list(map(parse, values))
    except InvalidValueError as error:
        raise invalid(str(error), field) from None


@dataclass(frozen=True)
class Circumstances:
    #: The version that it replaces.
    before: Offer | None
    #: The provider's other bids of the day, in all services.
    others: Sequence[Offer]
    unavailable: Mapping[int, str]
    #: Each point's maximum in the bid's direction, without its sign.
    maxima: Integers
    #: For each quarter-hour, with transfers.
    obligation: Integers
    #: The quarter-hours in which a point is known to be in a red zone.
    red: Mapping[int, Flags]


def _mw(watts: int) -> str:
    return f"{format_decimal(from_millionths(int(watts)))} MW"


def _first(offer: Offer, where: Flags) -> str:
    return format_instant(quarter_start(quarters_of(offer.day)[int(where.argmax())]))


def _never(offer: Offer, where: Flags, code: ErrorCode, why: str, field: str = "mw") -> None:
    if where.any():
        raise RejectedError(code, f"From {_first(offer, where)}: {why}", field)


def _apart(offer: Offer, others: Sequence[Offer], code: ErrorCode, why: str) -> None:
    for other in others:
        if len(shared := np.intersect1d(offer.points, other.points)):
            _never(offer, (offer.watts != 0) & (other.watts != 0), code, f"{format_ean(shared[0])} {why}", "eans")


def _changed(offer: Offer, before: Offer | None) -> Flags:
    if before is None:
        return offer.watts != 0
    if (before.product, before.plant) != (offer.product, offer.plant):
        raise RejectedError(ErrorCode.SCOPE_CHANGED, "A bid keeps its product and its plant.", "product")
    is_alike = np.array_equal(before.points, offer.points) and before.max_quarters == offer.max_quarters
    return (offer.watts != before.watts) | (offer.prices != before.prices) | ((offer.watts != 0) & (not is_alike))


def judge(offer: Offer, received_at: datetime, known: Circumstances, parameters: Parameters) -> list[str]:
    """Gives the warnings."""
    size, before, gate = np.abs(offer.watts), known.before, parameters.bid_gate_minutes
    raised = size > (np.abs(before.watts) * (before.is_downward == offer.is_downward) if before else 0)
    closed = np.array([quarter_start(q) - timedelta(minutes=gate) < received_at for q in quarters_of(offer.day)])
    changed = _changed(offer, before)
    _never(offer, changed & closed, ErrorCode.TOO_LATE, f"the gate closes {gate} minutes before the quarter-hour.")
    # Withdrawing must stay possible when a point has left the pool.
    if (changed & (size > 0)).any() or before is None:
        require_available(known.unavailable, "eans")

    rivals = [
        other
        for other in known.others
        if (other.service, other.product) == (offer.service, offer.product)
        and (offer.service != Service.AFRR or other.is_downward == offer.is_downward)
    ]
    _apart(offer, rivals, ErrorCode.POINT_IN_OTHER_BID, "is in another bid for this product.")

    is_contracted, largest = offer.product in CONTRACTED, to_millionths(parameters.largest_pooled_bid_mw)
    if is_contracted and len(offer.points) > 1:
        _never(offer, size > largest, ErrorCode.BID_TOO_LARGE, f"a bid of several points is at most {_mw(largest)}.")
    most = int(known.maxima.sum())
    _never(offer, changed & (size > most), ErrorCode.ABOVE_MAXIMA, f"the points' maxima add up to {_mw(most)}.")

    warnings = []
    if is_contracted:
        total = sum((other.watts for other in rivals if other.is_under(offer.product, bool(offer.plant))), offer.watts)
        above, below = raised & (total > known.obligation), total < known.obligation
        why = f"your {offer.product} bids exceed your obligation of {_mw(known.obligation[above.argmax()])}."
        _never(offer, above, ErrorCode.ABOVE_OBLIGATION, why)
        if below.any():
            warnings.append(f"Your {offer.product} bids are below your obligation, first from {_first(offer, below)}.")

    for point in offer.points[known.maxima > to_millionths(parameters.red_zone_maximum_mw)].tolist():
        if point in known.red:
            new = raised if before and point in before.points else size > 0
            _never(offer, new & known.red[point], ErrorCode.RED_ZONE, f"{format_ean(point)} is in a red zone.", "eans")

    limit = parameters.bid_price_limit_eur_mwh
    why = f"the price must be between -{format_decimal(limit)} and {format_decimal(limit)} EUR/MWh."
    _never(offer, np.abs(offer.prices) > to_millionths(limit), ErrorCode.PRICE_OUT_OF_RANGE, why, "prices_eur_mwh")

    if not parameters.combo_afrr_mfrr:
        opposite = [other for other in known.others if {other.service, offer.service} == {Service.AFRR, Service.MFRR}]
        _apart(offer, opposite, ErrorCode.FORBIDDEN_COMBO, "cannot be in an aFRR and an mFRR bid at once.")
    return warnings
