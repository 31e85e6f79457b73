"""What the register's requests ask for, what they need, and what approving them does."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import partial
from typing import Any

from registration import models
from registration.models import Request
from registration.operations import checks, register
from registration.operations.requests import Handler, blame, blaming, typed
from registration.rules import documents
from registration.rules.words import RequestKind
from toe.core import facts
from toe.core.actors import Actor
from toe.core.faults import Fault, RefusedError
from toe.core.models import Fact, during
from toe.market.errors import ErrorCode
from toe.market.time import DAY, day_of
from toe.market.words import label
from toe.parties.models import Party
from toe.parties.queries import codes


def _build(model: Any, wanted: Sequence[tuple[Request, dict[str, Any]]]) -> list[Any]:
    """Facts from details. Each remembers its request."""
    ids = {code: pk for pk, code in codes().items()}
    parties = [field.name for field in model._meta.concrete_fields if field.related_model is Party]
    rows = []
    for request, values in wanted:
        named = {f"{name}_id": ids.get(values[name]) for name in parties if name in values}
        rows.append(model(**{name: value for name, value in typed(values).items() if name not in parties}, **named))
        rows[-1].request = request
        if "fsp" in parties:
            rows[-1].fsp_id = request.fsp_id
    return rows


def _starts_in_time(rows: Sequence[Any]) -> Iterator[Fault]:
    for row in rows:
        yield from register.not_in_the_past(row.first_day, row.request.submitted_at, "first_day", row)


# A point for the pool. The details are the entry's, with `delivery_point` and `supply` inside where they are given.


def _entries(requests: Sequence[Request]) -> list[models.PoolEntry]:
    def own(request: Request) -> dict[str, Any]:
        return {name: value for name, value in request.details.items() if name not in ("delivery_point", "supply")}

    return _build(models.PoolEntry, [(request, own(request) | {"point_id": request.point}) for request in requests])


def _points(requests: Sequence[Request]) -> list[models.DeliveryPoint]:
    described = [request for request in requests if "delivery_point" in request.details]
    return _build(models.DeliveryPoint, [(r, r.details["delivery_point"] | {"ean": r.ean}) for r in described])


def _supplies(requests: Sequence[Request]) -> list[models.Supply]:
    def dated(request: Request) -> dict[str, Any]:
        return request.details["supply"] | {"point_id": request.point, "first_day": request.details["first_day"]}

    return _build(models.Supply, [(request, dated(request)) for request in requests if "supply" in request.details])


def _check_entries(requests: Sequence[Request]) -> Iterator[Fault]:
    known = _own_points(requests)
    for request in requests:
        if "delivery_point" not in request.details and (request.fsp_id, request.point) not in known:
            yield Fault("Describe a point that is not in your pool yet.", "delivery_point", subject=request)
    for part, rows in (("delivery_point", _points(requests)), ("supply", _supplies(requests))):
        for fault in blame(register.faults_by_itself(rows)):
            yield Fault(fault.message, f"{part}.{fault.field}", fault.code, fault.subject)
    entries = _entries(requests)
    yield from blame(register.faults_by_itself(entries) or [*_starts_in_time(entries), *checks.fits_own_pool(entries)])


def _own_points(requests: Sequence[Request], **having: bool) -> set[tuple[int, int]]:
    today = day_of(min(request.submitted_at for request in requests))
    entries = models.PoolEntry.objects.filter(during(today, date.max), point__any={r.point for r in requests})
    return set(entries.filter(**having).values_list("fsp", "point"))


def _missing_documents(requests: Sequence[Request], facts_of: dict[Any, tuple[str, str]]) -> Iterator[Fault]:
    on_file = models.Document.objects.filter(point__any={request.point for request in requests})
    kinds = set(on_file.values_list("fsp", "point", "kind"))
    elsewhere = _own_points(requests, documents_elsewhere=True)
    for request in (request for request in requests if (request.fsp_id, request.point) not in elsewhere):
        for kind in documents.needed(*facts_of[request.pk]) if request.pk in facts_of else ():
            if (request.fsp_id, request.point, kind) not in kinds:
                yield Fault(f"The {label(kind)} is missing.", subject=request)


def _registered(requests: Sequence[Request]) -> dict[Any, tuple[str, str]]:
    points = models.DeliveryPoint.objects.filter(pk__any={request.point for request in requests}).in_bulk()
    return {r.pk: (points[r.point].grid, points[r.point].meter) for r in requests if r.point in points}


def _entries_lack(requests: Sequence[Request]) -> Iterator[Fault]:
    # By the FSP's own description where it gave one: the registered point may be a competitor's.
    described = {point.request.pk: (point.grid, point.meter) for point in _points(requests)}  # type: ignore[attr-defined]
    return _missing_documents(requests, _registered(requests) | described)


def _add_entries(requests: Sequence[Request], *, actor: Actor, at: datetime) -> None:
    registered = _registered(requests)
    points: list[Any] = _points(requests)
    if differing := [p for p in points if registered.get(p.request.pk, (p.grid, p.meter)) != (p.grid, p.meter)]:
        message = "The point is already registered with another grid or meter. Correct it, or refuse the request."
        raise RefusedError(Fault(message, subject=point.request) for point in differing)
    # What is on record about a point and its supplier wins over what an FSP says.
    supplied = facts.grouped(models.Supply.objects.filter(point__any={r.point for r in requests}), ("point",))
    supplies = []
    for supply in sorted(_supplies(requests), key=lambda supply: supply.first_day):
        if not any(other.shares_a_day_with(supply) for other in supplied[supply.point_id,]):
            supplied[supply.point_id,].append(supply)
            supplies.append(supply)
    new = {point.ean: point for point in points if point.request.pk not in registered}
    entries, elsewhere = _entries(requests), _own_points(requests, documents_elsewhere=True)
    for entry in entries:
        entry.documents_elsewhere = (entry.fsp_id, entry.point_id) in elsewhere
    with blaming():
        for rows in (list(new.values()), supplies, entries):
            register.save(rows, actor=actor, at=at)


# Other maxima or options from a day. The details have `service`, `first_day` and the values that change.


def _changed_entries(requests: Sequence[Request]) -> list[models.PoolEntry]:
    key = ("point", "fsp", "service")
    periods = facts.grouped(models.PoolEntry.objects.filter(point__any={request.point for request in requests}), key)
    touched: defaultdict[Any, list[models.PoolEntry]] = defaultdict(list)
    for request in requests:
        values = typed(request.details)
        its, day = (request.point, request.fsp_id, values.pop("service")), values.pop("first_day")
        entry = next((entry for entry in periods[its] if entry.covers(day)), None)
        if entry is None:
            message = "The point is not in your pool for this service on that day."
            raise RefusedError([Fault(message, "first_day", ErrorCode.NOT_FOUND, request)])
        # Later periods follow, as far as they had simply kept the old value.
        replaced, rows = [entry], register.split(entry, day, values)
        for later in sorted(
            (other for other in periods[its] if other.first_day > day), key=lambda other: other.first_day
        ):
            if values := {
                name: value for name, value in values.items() if getattr(later, name) == getattr(entry, name)
            }:
                replaced.append(later)
                rows += register.split(later, day, values)
        for row in rows:
            row.request = request  # type: ignore[attr-defined]
        for listed in (periods[its], touched[its]):
            listed[:] = [*(other for other in listed if not any(other is old for old in replaced)), *rows]
    return [entry for entries in touched.values() for entry in entries]


def _check_changes(requests: Sequence[Request]) -> Iterator[Fault]:
    for request in requests:
        yield from register.not_in_the_past(
            typed(request.details)["first_day"], request.submitted_at, "first_day", request
        )
        if len(request.details) == 2:
            yield Fault("Give at least one value to change.", subject=request)
    yield from blame(register.faults_by_itself(_changed_entries(requests)))


def _change_entries(requests: Sequence[Request], *, actor: Actor, at: datetime) -> None:
    rows = _changed_entries(requests)
    with blaming():
        register.save(rows, actor=actor, at=at)


# A transfer price or an opt-out. The details are the fact's.


def _arrangements(model: Any, requests: Sequence[Request]) -> list[Any]:
    """A new transfer price takes over from the one in force, which goes on after it if it has an end."""
    rows = _build(model, [(request, request.details) for request in requests])
    if model is not models.TransferPrice:
        return rows
    closed = []
    for earlier in facts.stored_like(rows):
        for row in rows:
            same = earlier.values_of(model.KEY) == row.values_of(model.KEY)
            if same and earlier.first_day < row.first_day and earlier.covers(row.first_day):
                earlier.request = row.request
                if row.last_day and earlier.covers(row.last_day + DAY):
                    closed.append(register.split(earlier, row.last_day + DAY, {})[-1])
                earlier.last_day = row.first_day - DAY
                closed.append(earlier)
    return list({id(row): row for row in (*closed, *rows)}.values())


def _check_arrangements(model: Any, requests: Sequence[Request]) -> Iterator[Fault]:
    rows = _arrangements(model, requests)
    untouched = facts.stored_like(rows).exclude(pk__in=[row.pk for row in rows if row.pk])
    return blame(register.faults_by_itself(rows) or facts.overlaps(rows, [*untouched, *rows]))


def _add_arrangements(model: Any, requests: Sequence[Request], *, actor: Actor, at: datetime) -> None:
    with blaming():
        register.save(_arrangements(model, requests), actor=actor, at=at)


def _arrangement(kind: RequestKind, model: type[Fact]) -> Handler:
    return Handler(kind, check=partial(_check_arrangements, model), apply=partial(_add_arrangements, model))


HANDLERS = [
    _arrangement(RequestKind.TRANSFER_PRICE, models.TransferPrice),
    _arrangement(RequestKind.OPT_OUT, models.OptOut),
    Handler(RequestKind.POOL_ENTRY, _check_entries, _entries_lack, _add_entries),
    Handler(RequestKind.POOL_CHANGE, _check_changes, apply=_change_entries),
]
