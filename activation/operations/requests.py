"""Requesting a bid or a strategic reserve, live or as history."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

import numpy as np
import polars as pl
from django.db import transaction

from activation.models import Activation, ActivationRequest, Refusal
from activation.operations import activations, deadlines
from activation.queries import availability
from activation.queries.bids import Contract
from activation.queries.requests import Book, between
from activation.rules import requests
from activation.rules.messages import NotificationType, Period, RejectedError, invalid, require_head
from registration import queries as register
from registration.models import PoolEntry
from registration.rules.words import MfrrProduct
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.faults import Fault, RefusedError
from toe.core.models import during
from toe.market.errors import ErrorCode
from toe.market.quantities import Integers, format_decimal, from_millionths
from toe.market.time import QUARTER
from toe.market.words import Service
from toe.parties.models import EventType, Party
from toe.parties.operations.events import emit


@dataclass(frozen=True)
class Order:
    """A request to be issued: on the bid with this reference, or without one on the SDR pool."""

    fsp: Party
    reference: str
    bid: str
    start: datetime
    end: datetime
    watts: int
    requested_at: datetime
    is_direct: bool = True
    price_eur_mwh: Decimal | None = None


@transaction.atomic
def issue(
    orders: Sequence[Order], *, actor: Actor, at: datetime, is_history: bool = False
) -> list[ActivationRequest | None]:
    """All of them, in time order, or none. In history, one that is already stored gives None."""
    for fsp in sorted({order.fsp.pk for order in orders}):
        lock(Lock.MESSAGES_OF_PARTY, fsp)
    issued: list[ActivationRequest | None] = []
    for order in sorted(orders, key=lambda order: (order.requested_at, order.start)):
        try:
            issued.append(
                None if is_history and _is_stored(order) else _issue(order, actor, at if is_history else None)
            )
        except RejectedError as error:
            raise RefusedError([Fault(error.message, error.field, error.code, order)]) from None
    parameters = register.dated_parameters()
    told = []
    for request in filter(None, issued):
        accept_by = request.activation.expected(parameters.on(request.activation.day))[
            NotificationType.ACCEPTANCE
        ].closes
        told += [(request.activation.fsp_id, _told(request, accept_by))] * (accept_by >= at)
    emit(EventType.ACTIVATION_REQUESTED, told, at=at)
    if is_history:
        transaction.on_commit(lambda: deadlines.sweep(at))
    return issued


def _is_stored(order: Order) -> bool:
    same = {"fsp": order.fsp, "reference": order.reference, "created_at": order.requested_at}
    activation = Activation.objects.filter(**same, start_at=order.start, end_at=order.end)
    on_bid = {"bid__reference": order.bid} if order.bid else {"bid": None}
    terms = {"watts": order.watts, "is_direct": order.is_direct, "price_eur_mwh": order.price_eur_mwh}
    return ActivationRequest.objects.filter(activation__in=activation, **terms, **on_bid).exists()


def _issue(order: Order, actor: Actor, history_until: datetime | None) -> ActivationRequest:
    require_head(order.reference, order.start)
    period = Period(order.start, (order.end - order.start) // QUARTER)
    if period.quarters < 1 or period.end != order.end:
        raise invalid("The period must end on a quarter-hour after its start.", "end")
    period.require_one_day("end")
    if order.requested_at >= period.end:
        raise RejectedError(ErrorCode.TOO_LATE, "The period is over at the time of the request.", "start")
    if Activation.objects.filter(fsp=order.fsp, reference=order.reference).exists():
        raise RejectedError(
            ErrorCode.DUPLICATE_ACTIVATION, f"{order.fsp} has an activation with this reference.", "reference"
        )
    request = ActivationRequest(
        watts=order.watts, is_direct=order.is_direct, price_eur_mwh=order.price_eur_mwh, **actor.attribution()
    )
    points, previous = (_of_bid if order.bid else _of_reserve)(order, period, request)
    request.first_requested_at, request.first_start_at = order.requested_at, order.start
    if previous:
        earlier = request.prolongs = ActivationRequest.objects.get(pk=previous.id)
        request.first_requested_at, request.first_start_at = earlier.first_requested_at, earlier.first_start_at
    service = Service.MFRR if order.bid else Service.SDR
    request.activation = activations.create(order.fsp, order.reference, service, period, points, order.requested_at)
    request.save(force_insert=True)
    duties = activations.first_duties(request.activation, register.dated_parameters().on(period.day))
    deadlines.schedule(request.activation, duties, history_until)
    return request


def _of_bid(order: Order, period: Period, request: ActivationRequest) -> tuple[Integers, requests.Issued | None]:
    book = Book(period.day, order.requested_at)
    bid = request.bid = next((b for b in book.bids if (b.fsp_id, b.reference) == (order.fsp.pk, order.bid)), None)
    if bid is None:
        message = f"{order.fsp} has no accepted bid {order.bid} for {period.day} at the time of the request."
        raise RejectedError(ErrorCode.NOT_FOUND, message, "bid")
    requests.require_within(order.watts, requests.available(bid.offer, period))
    previous = book.judge(bid, period)
    if bid.product == MfrrProduct.FLEX:
        request.flex_tenths = 0 if previous else book.flex_tenths(bid, period)
        request.resting_watts = requests.resting(period, book.on_contract[Contract.of(bid)], book.parameters)
    return bid.offer.points, previous


def _of_reserve(order: Order, period: Period, request: ActivationRequest) -> tuple[Integers, requests.Issued | None]:
    entries = PoolEntry.objects.filter(during(period.day), fsp=order.fsp, service=Service.SDR).order_by("point_id")
    standings = register.standings(
        register.pairs(list(entries.values_list("point", flat=True)), period.day, Service.SDR)
    )
    unavailable = availability.unavailable(order.fsp.pk, Service.SDR, period.day, standings)
    pool = standings.filter(~pl.col("point").is_in(list(unavailable)))
    if not len(pool):
        message = f"{order.fsp} has no SDR point that can be activated on {period.day}."
        raise RejectedError(ErrorCode.POINT_NOT_AVAILABLE, message, "fsp")
    requests.require_within(order.watts, int(pool["max_up" if order.watts > 0 else "max_down"].sum()))
    earlier = between(period.day, period.day).filter(activation__fsp=order.fsp, bid=None)
    return np.array(pool["point"]), requests.prolonged(period, [one.issued for one in earlier])


def _told(request: ActivationRequest, accept_by: datetime) -> dict[str, Any]:
    activation = request.activation
    return {
        "reference": activation.reference,
        "service": Service(activation.service).name,
        "bid": request.bid and request.bid.reference,
        "prolongs": request.prolongs and request.prolongs.activation.reference,
        "start": activation.start_at,
        "end": activation.end_at,
        "mw": from_millionths(request.watts),
        "refusableMw": from_millionths(request.refusable_watts),
        "acceptBy": accept_by,
    }


@transaction.atomic
def refuse_request(fsp: Party, reference: str, watts: int, *, actor: Actor, received_at: datetime) -> Activation:
    """In the window of the acceptance, and once."""
    lock(Lock.MESSAGES_OF_PARTY, fsp.pk)
    request = ActivationRequest.objects.filter(activation__fsp=fsp, activation__reference=reference).first()
    if request is None:
        raise RefusedError.because(
            "You have no request with this reference.", "reference", ErrorCode.UNKNOWN_ACTIVATION
        )
    activation = request.activation
    if request.refused_watts:
        raise RefusedError.because("You have already refused some of this request.", "reference", ErrorCode.CONFLICT)
    at_once = between(activation.day, activation.day).filter(activation__fsp=fsp, refusal__isnull=False)
    refused = sum(
        other.refused_watts
        for other in at_once
        if other.activation.period.overlaps(activation.period)
        and other.bid
        and request.bid
        and Contract.of(other.bid) == Contract.of(request.bid)
    )
    if not 0 < watts <= (allowed := max(min(request.watts, request.resting_watts - refused), 0)):
        most = format_decimal(from_millionths(allowed))
        raise RefusedError.because(f"You can refuse up to {most} MW of this request.", "mw", ErrorCode.NOT_ALLOWED)
    window = activation.expected(register.dated_parameters().on(activation.day))[NotificationType.ACCEPTANCE]
    try:
        window.require(received_at, "A refusal")
    except RejectedError as error:
        raise RefusedError.because(error.message, code=error.code) from None
    Refusal.objects.create(activation_request=request, watts=watts, received_at=received_at, **actor.attribution())
    return activation
