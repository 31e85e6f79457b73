"""The requests that were issued, and the merit order of what can still be requested."""

from collections import defaultdict
from contextlib import suppress
from datetime import date, datetime
from fractions import Fraction

from django.db.models import QuerySet

from activation.models import ActivationRequest, Bid, PlantConfiguration, PlantSchedule
from activation.queries import bids
from activation.queries.bids import Contract
from activation.rules import requests
from activation.rules.messages import Period, RejectedError
from activation.rules.requests import Issued, Step
from registration.queries import dated_parameters
from registration.rules.words import MfrrProduct
from toe.core.models import during
from toe.market.time import DAY, QUARTER, Month
from toe.market.words import Service


def between(first_day: date, last_day: date) -> QuerySet[ActivationRequest]:
    rows = ActivationRequest.objects.filter(activation__day__range=(first_day, last_day))
    return rows.select_related("activation", "bid", "refusal").order_by("activation__start_at", "pk")


def flex_requests(month: Month) -> defaultdict[Contract, list[Issued]]:
    """Those of the month and of the day before it."""
    found: defaultdict[Contract, list[Issued]] = defaultdict(list)
    for request in between(month.first_day - DAY, month.last_day).filter(bid__product=MfrrProduct.FLEX):
        assert request.bid is not None
        found[Contract.of(request.bid)] += [request.issued] * (not request.is_void)
    return found


def configurations(bid: Bid) -> QuerySet[PlantConfiguration]:
    return PlantConfiguration.objects.filter(during(bid.day), fsp=bid.fsp_id, plant=bid.plant)


class Book:
    """A day's mFRR bids as they stood at an instant, with the requests that limit them."""

    def __init__(self, day: date, at: datetime) -> None:
        self.bids = list(bids.in_force(day, until=at).filter(service=Service.MFRR).select_related("fsp"))
        self.parameters = dated_parameters().on(day)
        self.on_contract = flex_requests(Month.of(day))
        self._on_bid = defaultdict(list)
        for request in between(day, day):
            if request.bid and not request.is_void:
                self._on_bid[request.bid.fsp_id, request.bid.reference].append(request.issued)

    def judge(self, bid: Bid, period: Period) -> Issued | None:
        earlier = self._on_bid[bid.fsp_id, bid.reference], self.on_contract[Contract.of(bid)]
        return requests.judge(bid.offer, period, *earlier, self.parameters)

    def flex_tenths(self, bid: Bid, period: Period) -> int:
        first = period.in_day.start
        offered = sum(int(one.offer.watts[first]) for one in self.bids if Contract.of(one) == Contract.of(bid))
        return requests.flex_tenths(int(bid.offer.watts[first]), offered)

    def merit_order(self, period: Period, upward: bool) -> list[Step[Bid]]:
        """The bids that can be requested for the whole period. Of two with one price, the older version comes first."""
        steps = []
        for bid in sorted(self.bids, key=lambda bid: (bid.received_at, bid.pk)):
            watts = requests.available(bid.offer, period)
            if watts and (watts > 0) == upward:
                with suppress(RejectedError):
                    price = Fraction(int(bid.offer.prices[period.in_day.start]), 10**6)
                    if not self.judge(bid, period) and upward and bid.plant:
                        price += _start_up_price(bid, period)
                    steps.append(Step(bid, bid.product == MfrrProduct.FLEX, watts, price))
        return requests.in_merit_order(steps)


def _start_up_price(bid: Bid, period: Period) -> Fraction:
    running = PlantSchedule.objects.filter(
        fsp=bid.fsp_id, plant=bid.plant, start_at__lt=period.end + QUARTER, end_at__gt=period.start - QUARTER
    )
    possible = () if running.exists() else configurations(bid)
    return requests.start_up_price((one.start_up_cost, Fraction(one.pmax_mw)) for one in possible)
