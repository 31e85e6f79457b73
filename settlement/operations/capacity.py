"""Recording capacity units, and what their providers declare and request."""

import itertools
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import Any

from django.db import transaction

from activation.operations.contracts import ends_later, on_quarter_hours
from registration.operations import register
from registration.queries import dated_parameters
from settlement.models import CapacityAdjustment, CapacityExclusion, CapacityPoint, DeclaredPrice, Unavailability
from settlement.queries.capacity import trials
from settlement.rules import capacity
from settlement.rules.words import CapacityBaseline, CapacityExclusionReason
from toe.core import facts
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.faults import Fault, RefusedError, refuse
from toe.core.models import during, touching
from toe.market.calendar import working_days_later
from toe.market.errors import ErrorCode
from toe.market.time import DAY, day_of
from toe.parties.models import Party
from toe.parties.operations.parties import missing_roles


def _by_itself(rows: Sequence[Any]) -> Iterator[Fault]:
    for row in rows:
        name = "nrp_mw" if isinstance(row, CapacityPoint) else "mw"
        if isinstance(row, CapacityPoint | DeclaredPrice | Unavailability) and getattr(row, name) <= 0:
            yield Fault("It must be more than 0.", name, subject=row)
        if getattr(row, "unsheddable_mw", 0) < 0:
            yield Fault("It cannot be negative.", "unsheddable_mw", subject=row)
        if isinstance(row, DeclaredPrice | Unavailability) and not CapacityPoint.objects.filter(cmu=row.cmu).exists():
            yield Fault(f"There is no capacity unit {row.cmu}. Register it first.", "cmu", subject=row)
        if isinstance(row, CapacityPoint) and row.is_injection and row.baseline == CapacityBaseline.DECLARED:
            yield Fault("An injection point has no baseline to declare.", "baseline", subject=row)


def _in_the_register(rows: Sequence[Any]) -> Iterator[Fault]:
    for row in (row for row in rows if isinstance(row, CapacityPoint)):
        if CapacityPoint.objects.filter(cmu=row.cmu).exclude(provider=row.provider_id).exists():
            yield Fault("A unit has one provider. Give this one's another name.", "cmu", ErrorCode.CONFLICT, row)
        own = list(CapacityPoint.objects.filter(point=row.point_id, provider=row.provider_id).order_by("first_day"))
        for one, later in itertools.pairwise(own):
            goes_back = (one.baseline, later.baseline) == (CapacityBaseline.DECLARED, CapacityBaseline.HISTORICAL)
            if (
                goes_back
                and one.last_day
                and capacity.delivery_period(one.last_day) == capacity.delivery_period(later.first_day)
            ):
                yield Fault("A declared baseline is kept up to 31 October.", "baseline", subject=row)


def save(rows: Sequence[Any], *, actor: Actor, at: datetime) -> facts.Saved:
    before: Any = [missing_roles, ends_later, on_quarter_hours, _by_itself]
    return facts.save(rows, actor=actor, at=at, before=before, after=[_in_the_register])


def _own(provider: Party, first_day: date, last_day: date | None = None, **what: Any) -> list[CapacityPoint]:
    found = list(
        CapacityPoint.objects.filter(during(first_day, last_day), provider=provider, **what).order_by("first_day")
    )
    if not found:
        field, thing = ("cmu", "unit") if "cmu" in what else ("ean", "point in a capacity unit")
        raise RefusedError.because(f"You have no such {thing} on {first_day}.", field, ErrorCode.NOT_FOUND)
    return found


def _require_offtake(entries: Sequence[CapacityPoint]) -> None:
    if any(entry.injects for entry in entries):
        raise RefusedError.because("An injection point has no baseline.", "ean", ErrorCode.NOT_ALLOWED)


@transaction.atomic
def declare_price(provider: Party, price: DeclaredPrice, *, actor: Actor, at: datetime) -> DeclaredPrice | None:
    """From its first day it replaces the price for the same market and volume. Without a price, that one ends."""
    lock(Lock.REGISTER)
    _own(provider, price.first_day, date.max, cmu=price.cmu)
    if price.first_day <= day_of(at):
        raise RefusedError.because("A price can start tomorrow at the earliest.", "first_day", ErrorCode.TOO_LATE)
    refuse(fault for fault in facts.field_faults([price]) if fault.field == "mw")
    key, is_withdrawn = {"cmu": price.cmu, "market": price.market, "mw": price.mw}, price.price_eur_mwh is None
    same = list(DeclaredPrice.objects.filter(during(price.first_day, date.max), **key))
    if is_withdrawn and not same:
        raise RefusedError.because("The unit has no price for this market and volume.", "mw", ErrorCode.NOT_FOUND)
    for old in same:
        if old.first_day < price.first_day:
            old.last_day = price.first_day - DAY
            save([old], actor=actor, at=at)
        elif old.first_day == price.first_day and not is_withdrawn:
            price.pk, price._state.adding = old.pk, False
        else:
            facts.delete(old, actor=actor, at=at)
    if is_withdrawn:
        return None
    save([price], actor=actor, at=at)
    return DeclaredPrice.objects.get(pk=price.pk)


@transaction.atomic
def declare_unavailability(
    provider: Party, unavailable: Unavailability, *, actor: Actor, at: datetime
) -> Unavailability | None:
    """It replaces the one with the same start. Without a volume, that one is withdrawn."""
    lock(Lock.REGISTER)
    _own(provider, day_of(unavailable.start_at), cmu=unavailable.cmu)
    if unavailable.start_at < at:
        message = "It cannot start in the past. Only the operator records that."
        raise RefusedError.because(message, "start_at", ErrorCode.TOO_LATE)
    old = Unavailability.objects.filter(cmu=unavailable.cmu, start_at=unavailable.start_at).first()
    if unavailable.mw is None:
        if old is None:
            raise RefusedError.because("The unit has no unavailability from then.", "start_at", ErrorCode.NOT_FOUND)
        facts.delete(old, actor=actor, at=at)
        return None
    if old:
        unavailable.pk, unavailable._state.adding = old.pk, False
    save([unavailable], actor=actor, at=at)
    return unavailable


def exclude_day(
    provider: Party, point: int, day: date, ground: str, *, actor: Actor, at: datetime
) -> CapacityExclusion:
    (entry,) = _own(provider, day, point=point)
    last_day = working_days_later(day, dated_parameters().on(day).capacity_exclusion_working_days)
    if day_of(at) > last_day:
        raise RefusedError.because(f"The day could be excluded up to {last_day}.", "day", ErrorCode.TOO_LATE)
    declared = Unavailability.objects.filter(touching(Unavailability, day, day), cmu=entry.cmu)
    if ground == CapacityExclusionReason.UNAVAILABILITY and not declared.exists():
        raise RefusedError.because("The unit has no declared unavailability on that day.", "ground")
    excluded = CapacityExclusion(point_id=point, day=day, reason=ground)
    save([excluded], actor=actor, at=at)
    return excluded


def request_adjustment(provider: Party, point: int, slot: int, *, actor: Actor, at: datetime) -> CapacityAdjustment:
    """If the test passes, it holds from tomorrow."""
    today = day_of(at)
    (entry,), parameters = _own(provider, today + DAY, point=point), dated_parameters().on(today + DAY)
    _require_offtake([entry])
    if CapacityAdjustment.objects.filter(during(today + DAY, date.max), point=point, provider=provider, slot=slot):
        raise RefusedError.because("The point already has the adjustment in this MTU.", "time", ErrorCode.CONFLICT)
    if slot % capacity.step_quarters(parameters):
        raise RefusedError.because("It must be the start of an MTU.", "time")
    better = trials.adjustment_test(provider.pk, point, slot, today, parameters)
    if 100 * sum(better) <= parameters.adjustment_test_percent * len(better):
        message = f"The adjustment is better on {sum(better)} of {len(better)} days, and needs more than "
        raise RefusedError.because(f"{message}{parameters.adjustment_test_percent} %.", code=ErrorCode.NOT_ALLOWED)
    counts = {"days_tested": len(better), "days_better": sum(better)}
    granted = CapacityAdjustment(point_id=point, slot=slot, first_day=today + DAY, provider=provider, **counts)
    save([granted], actor=actor, at=at)
    return granted


@transaction.atomic
def announce_declared(provider: Party, point: int, first_day: date, *, actor: Actor, at: datetime) -> CapacityPoint:
    lock(Lock.REGISTER)
    entries = _own(provider, first_day, date.max, point=point)
    _require_offtake(entries)
    earliest = working_days_later(day_of(at), dated_parameters().on(first_day).declared_notice_working_days)
    if first_day < earliest:
        raise RefusedError.because(f"It can start on {earliest} at the earliest.", "first_day", ErrorCode.TOO_LATE)
    changes = {"baseline": CapacityBaseline.DECLARED}
    changing = [entry for entry in entries if entry.baseline != CapacityBaseline.DECLARED]
    save([row for entry in changing for row in register.split(entry, first_day, changes)], actor=actor, at=at)
    return _own(provider, first_day, date.max, point=point)[0]
