"""Adding to the register, correcting it, and changing it from a given day."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from datetime import date, datetime
from typing import Any, TypeVar

from django.db import transaction

from registration import models
from registration.operations import checks
from registration.rules.words import BaselineMethod
from toe.core import facts
from toe.core.actors import Actor, Door
from toe.core.database import Lock, lock
from toe.core.faults import Fault, RefusedError, refuse
from toe.core.models import DatedFact, Fact, during
from toe.market.time import DAY, day_of
from toe.market.words import Role, Service
from toe.parties.models import Party
from toe.parties.operations.parties import missing_roles, require_role

D = TypeVar("D", bound=DatedFact)


def save(rows: Sequence[Fact], *, actor: Actor, at: datetime) -> facts.Saved:
    """Store facts of one model, or refuse them all with a sentence for each broken rule."""
    if not rows:
        return facts.Saved()
    for row in rows:
        _complete(row, is_imported=actor.door == Door.IMPORT)
    model = type(rows[0])
    before = [missing_roles, *checks.BY_ITSELF.get(model, ())]
    return facts.save(rows, actor=actor, at=at, before=before, after=checks.IN_THE_REGISTER.get(model, ()))


def faults_by_itself(rows: Sequence[Fact]) -> list[Fault]:
    """What `save` would refuse whatever else the register holds."""
    if not rows:
        return []
    for row in rows:
        _complete(row)
    rules = [missing_roles, *checks.BY_ITSELF.get(type(rows[0]), ())]
    return list(facts.field_faults(rows)) or [fault for check in rules for fault in check(rows)]


def _complete(row: Fact, is_imported: bool = False) -> None:
    """Fill in what follows from the other fields."""
    match row:
        case models.DeliveryPoint() if row._state.adding and row.ean.isascii() and row.ean.isdigit():
            row.id = int(row.ean[:18])
        case models.PoolEntry(service=Service.DA_ID, baseline_method=""):
            row.baseline_method = BaselineMethod.HIGH_X_OF_Y_STAR
    if is_imported and isinstance(row, models.FspAgreement | models.PoolEntry):
        # What staff import counts as approved, with its documents on file elsewhere.
        is_undeclared = isinstance(row, models.FspAgreement) and any(checks.declaration_on_file([row]))
        row.documents_elsewhere = row.documents_elsewhere or row._state.adding or is_undeclared


@transaction.atomic
def delete(fact: Fact, *, actor: Actor, at: datetime) -> None:
    facts.delete(fact, actor=actor, at=at)
    if isinstance(fact, models.RuleParameter):
        refuse(checks.parameters_agree([fact]))


def split(fact: D, first_day: date, values: dict[str, Any]) -> list[D]:
    """The fact closed the day before, and its successor with new values. From its own first day, a correction."""
    successor = copy(fact)
    for name, value in values.items():
        setattr(successor, name, value)
    if first_day <= fact.first_day:
        return [successor]
    closed = copy(fact)
    closed.last_day = first_day - DAY
    successor.pk, successor._state.adding, successor.first_day = None, True, first_day
    return [closed, successor]


@transaction.atomic
def change_from(
    model: type[D], key: dict[str, Any], first_day: date, *, actor: Actor, at: datetime, **values: Any
) -> D:
    """Close the period in force on a day and open a new one. Where none is, open one up to the next."""
    lock(Lock.REGISTER)
    periods = model._default_manager.filter(during(first_day, date.max), **key).order_by("first_day")
    following = periods.first()
    if following and following.covers(first_day):
        rows = split(following, first_day, values)
    else:
        rows = [model(**key, **values, first_day=first_day, last_day=following and following.first_day - DAY)]
    save(rows, actor=actor, at=at)
    return rows[-1]


@transaction.atomic
def designate_brp(fsp: Party, first_day: date, *, actor: Actor, at: datetime, **values: Any) -> None:
    """Name another `brp_fsp` in all of an FSP's agreements at once, since they must agree on every day."""
    lock(Lock.REGISTER)
    agreements = models.FspAgreement.objects.filter(during(first_day, date.max), fsp=fsp)
    if not agreements:
        raise RefusedError.because("The FSP has no agreement on or after this day.", "first_day")
    save([row for agreement in agreements for row in split(agreement, first_day, values)], actor=actor, at=at)


def not_in_the_past(day: date, at: datetime, field: str, subject: object = None) -> Iterator[Fault]:
    """Days gone by may be settled, so only staff change them."""
    if day < day_of(at):
        yield Fault("This day cannot be in the past. Ask the operator for a correction.", field, subject=subject)


@transaction.atomic
def end(fact: D, last_day: date, *, actor: Actor, at: datetime, later: Iterable[D] = ()) -> None:
    """A party ends its own pool entry or pass-through contract, and those that would have followed it."""
    lock(Lock.REGISTER)
    fact.refresh_from_db()
    refuse(not_in_the_past(last_day, at, "last_day"))
    if not fact.covers(last_day):
        raise RefusedError.because(f"The last day must be one of its own days, {fact.period}.", "last_day")
    fact.last_day = last_day
    for successor in later:
        delete(successor, actor=actor, at=at)
    save([fact], actor=actor, at=at)


def end_pool_entry(entry: models.PoolEntry, last_day: date, *, actor: Actor, at: datetime) -> None:
    same = models.PoolEntry.objects.filter(point=entry.point_id, fsp=entry.fsp_id, service=entry.service)
    end(entry, last_day, actor=actor, at=at, later=same.filter(first_day__gt=last_day))


def declare_pass_through(
    supplier: Party, point: int, first_day: date, last_day: date | None, *, actor: Actor, at: datetime
) -> models.PassThrough:
    """It counts at once, on the days on which this supplier supplies the point."""
    require_role(supplier, Role.SUPPLIER)
    refuse(not_in_the_past(first_day, at, "first_day"))
    contract = models.PassThrough(point=point, supplier=supplier, first_day=first_day, last_day=last_day)
    save([contract], actor=actor, at=at)
    return contract


@transaction.atomic
def record_communication_test(fsp: Party, *, actor: Actor, at: datetime) -> None:
    lock(Lock.REGISTER)
    if not models.CommunicationTest.objects.filter(fsp=fsp, passed_on=day_of(at)).exists():
        save([models.CommunicationTest(fsp=fsp, passed_on=day_of(at))], actor=actor, at=at)
