"""Writing facts: in bulk, checked, and with history.

Facts are written first and judged on the state that results, so a batch can close one period and open
the next in any order. One lock lets a single transaction change the register at a time, which makes
those checks safe from races. The database's constraints stand behind them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import zip_longest
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import connection, models, transaction
from django.db.models.deletion import Collector, ProtectedError
from django.utils.text import capfirst

from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.discovery import offered
from toe.core.faults import Fault, RefusedError, refuse
from toe.core.models import DatedFact, Fact
from toe.market.errors import ErrorCode

F = TypeVar("F", bound=Fact)
Check = Callable[[Sequence[F]], Iterable[Fault]]

_BATCH = 2000


@dataclass(frozen=True)
class Saved:
    new: int = 0
    changed: int = 0
    unchanged: int = 0


def stored_like(facts: Sequence[F]) -> models.QuerySet[F]:
    """The stored facts that might have the key of one of these."""
    model, first_key = type(facts[0]), facts[0].KEY[0]
    return model._default_manager.filter(**{f"{first_key}__any": {f.serializable_value(first_key) for f in facts}})


def grouped(facts: Iterable[F], names: tuple[str, ...]) -> defaultdict[tuple[Any, ...], list[F]]:
    groups = defaultdict(list)
    for fact in facts:
        groups[fact.values_of(names)].append(fact)
    return groups


@transaction.atomic
def save(
    facts: Sequence[F], *, actor: Actor, at: datetime, before: Iterable[Check[F]] = (), after: Iterable[Check[F]] = ()
) -> Saved:
    """Store new and corrected facts of one model, or none of them.

    `before` checks look at each fact by itself; `after` checks look at the register with the facts in it.
    """
    if not facts:
        return Saved()
    lock(Lock.REGISTER)
    model = type(facts[0])
    names = tuple(field.name for field in model._meta.concrete_fields if not field.primary_key)
    stored = model._default_manager.filter(pk__any=[fact.pk for fact in facts if not fact._state.adding])
    old = {fact.pk: fact.values_of(names) for fact in stored}
    new = [fact for fact in facts if fact._state.adding]
    changed = [fact for fact in facts if not fact._state.adding and fact.values_of(names) != old.get(fact.pk)]
    if touched := changed + new:
        refuse(field_faults(touched))
        refuse(fault for check in (_duplicates, *before) for fault in check(touched))
        given_ids = [fact.pk for fact in new]
        model._default_manager.bulk_create(new, batch_size=_BATCH)
        # An upsert on the primary key, because `bulk_update` takes quadratic time.
        # Only the columns that differ: setting a unique one would block every row that refers to the fact.
        differing = {
            name
            for fact in changed
            for name, was in zip_longest(names, old.get(fact.pk, ()))
            if fact.serializable_value(name) != was
        }
        if changed:
            model._default_manager.bulk_create(
                changed, batch_size=_BATCH, update_conflicts=True, update_fields=differing, unique_fields=["pk"]
            )
        if faults := [fault for check in (overlaps, *after) for fault in check(touched)]:
            for fact, given_id in zip(new, given_ids, strict=True):
                fact.pk, fact._state.adding = given_id, True
            raise RefusedError(faults)
        _record_history(new, "+", actor, at)
        _record_history(changed, "~", actor, at)
    return Saved(len(new), len(changed), len(facts) - len(touched))


@transaction.atomic
def delete(fact: Fact, *, actor: Actor, at: datetime) -> None:
    """For a fact that was entered by mistake. Higher apps can object through `USES` in their `queries.uses`."""
    lock(Lock.REGISTER)
    for use_of in offered("queries.uses", "USES"):
        if use := use_of(fact):
            message = f"{fact} cannot be deleted: {use} depends on it. Correct it or end it instead."
            raise RefusedError([Fault(message, code=ErrorCode.IN_USE, subject=fact)])
    try:
        Collector(using="default").collect([fact])
    except ProtectedError as error:
        user = next(iter(error.protected_objects))._meta.verbose_name_plural
        raise RefusedError.because(f"{fact} cannot be deleted: {user} refer to it.", code=ErrorCode.IN_USE) from None
    _record_history([fact], "-", actor, at)
    # Without signals: the history row is written above, with its actor.
    type(fact)._default_manager.filter(pk=fact.pk)._raw_delete("default")


def _record_history(rows: Sequence[Any], kind: str, actor: Actor, at: datetime) -> None:
    """Copy stored rows to their history, as the kind `+`, `~` or `-`. Bulk writes send no signal that would."""
    if not rows:
        return
    model, quote = type(rows[0]), connection.ops.quote_name
    history = model.history.model
    stamp: dict[str, Any] = {"history_type": kind, "history_date": at, **actor.history_stamp()}
    stored = model._base_manager.filter(pk__any=[row.pk for row in rows]).order_by("pk")
    query, parameters = stored.values_list(*(field.attname for field in history.tracked_fields)).query.sql_with_params()
    columns = ", ".join([*stamp, *(quote(field.column) for field in history.tracked_fields)])
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {history._meta.db_table} ({columns}) SELECT {'%s, ' * len(stamp)} * FROM ({query}) AS stored",
            [*stamp.values(), *parameters],
        )


def create(rows: Sequence[Any], *, actor: Actor, at: datetime) -> None:
    """Store rows that have a history and that their operation has checked itself."""
    if rows:
        _record_history(type(rows[0])._default_manager.bulk_create(rows, batch_size=_BATCH), "+", actor, at)


def update(rows: Sequence[Any], *, actor: Actor, at: datetime, **values: Any) -> None:
    """Give such rows the same new values."""
    if rows:
        type(rows[0])._default_manager.filter(pk__any=[row.pk for row in rows]).update(**values)
        for row in rows:
            for name, value in values.items():
                setattr(row, name, value)
        _record_history(rows, "~", actor, at)


def field_faults(facts: Sequence[Fact]) -> Iterator[Fault]:
    # Django checks a relation with a query per row. The database checks that it exists; we, that it is given.
    relations = [field for field in facts[0]._meta.concrete_fields if field.is_relation]
    skipped = {field.name for field in relations} | {"id"}
    for fact in facts:
        for field in relations:
            if not field.null and getattr(fact, field.attname) is None:
                yield Fault(f"{capfirst(field.verbose_name)} is required.", field.name, subject=fact)
        try:
            fact.clean_fields(exclude=skipped)
        except ValidationError as error:
            for name, errors in error.error_dict.items():
                yield from (Fault(_sentence(fact, name, one), name, subject=fact) for one in errors)
        else:
            if isinstance(fact, DatedFact) and fact.last_day and fact.last_day < fact.first_day:
                yield Fault("The last day cannot be before the first day.", "last_day", subject=fact)


def _sentence(fact: Fact, name: str, error: ValidationError) -> str:
    if error.code in ("blank", "null"):
        field: Any = fact._meta.get_field(name)
        return f"{capfirst(field.verbose_name)} is required."
    return " ".join(error.messages)


def _duplicates(facts: Sequence[Fact]) -> Iterator[Fault]:
    if isinstance(facts[0], DatedFact):
        return
    key = facts[0].KEY
    rewritten = {fact.pk for fact in facts if not fact._state.adding}
    taken = {fact.values_of(key) for fact in stored_like(facts) if fact.pk not in rewritten}
    for fact in facts:
        if fact.values_of(key) in taken:
            message = f"{capfirst(fact._meta.verbose_name)} {fact} is already registered."
            yield Fault(message, key[-1], ErrorCode.CONFLICT, fact)
        taken.add(fact.values_of(key))


def overlaps(facts: Sequence[Any], among: Iterable[Any] | None = None) -> Iterator[Fault]:
    """Dated facts that share a day with another of the same key: among the stored ones, unless others are given."""
    if isinstance(facts[0], DatedFact):
        key = facts[0].KEY
        neighbours = grouped(stored_like(facts) if among is None else among, key)
        for fact in facts:
            if any(other != fact and other.shares_a_day_with(fact) for other in neighbours[fact.values_of(key)]):
                yield Fault(fact.OVERLAP, "first_day", ErrorCode.CONFLICT, fact)
