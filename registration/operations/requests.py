"""The life of a request: submitted, and then approved, refused or withdrawn.

What each kind means is in its `Handler`, which apps offer as `HANDLERS` in `operations.request_kinds`.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from itertools import chain
from typing import Any

from django.db import transaction

from registration.models import Request
from registration.rules.words import RequestKind, RequestStatus
from toe.api.keys import node_id
from toe.core import facts
from toe.core.actors import Actor
from toe.core.database import Lock, lock, rehearsal
from toe.core.discovery import offered
from toe.core.faults import Fault, RefusedError, refuse, require_text
from toe.market.errors import ErrorCode
from toe.market.words import Role
from toe.parties.models import EventType, Party
from toe.parties.operations.events import emit
from toe.parties.operations.parties import require_role
from toe.tables.writing import as_text

MOST_AT_ONCE = 1000

#: Takes requests of one kind, and gives faults whose subject is one of them.
Check = Callable[[Sequence[Request]], Iterable[Fault]]


def _nothing(*arguments: Any, **options: Any) -> tuple[()]:
    return ()


@dataclass(frozen=True)
class Handler:
    """A kind can have several, each adding its part."""

    kind: RequestKind
    #: At submission. It may only use what the FSP may see: a conflict with a competitor is for staff to find.
    check: Check = _nothing
    #: What approval still needs, in words that the FSP may read too.
    lacks: Check = _nothing
    #: `(requests, actor=, at=)` puts the facts in the register.
    apply: Callable[..., object] = _nothing
    #: `(requests, actor=, at=)`, once they are stored.
    submitted: Callable[..., object] = _nothing


def _by_handler(requests: Sequence[Request]) -> Iterator[tuple[Handler, list[Request]]]:
    for handler in chain(*offered("operations.request_kinds", "HANDLERS")):
        if its := [request for request in requests if request.kind == handler.kind]:
            yield handler, its


def details(**values: Any) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        return value.code if isinstance(value, Party) else as_text(value)

    return json.loads(json.dumps(values, default=plain))


def typed(values: Mapping[str, Any]) -> dict[str, Any]:
    """Details as a model takes them."""

    def convert(name: str, value: Any) -> Any:
        if value is not None and name.endswith(("_mw", "_mwh")):
            return Decimal(value)
        return date.fromisoformat(value) if value and name.endswith("day") else value

    return {name: convert(name, value) for name, value in values.items()}


def blame(faults: Iterable[Fault]) -> Iterator[Fault]:
    """From faults of facts that carry their `request`, to faults of those requests."""
    return (replace(fault, subject=getattr(fault.subject, "request", None)) for fault in faults)


@contextmanager
def blaming() -> Iterator[None]:
    try:
        yield
    except RefusedError as refusal:
        raise RefusedError(blame(refusal.faults)) from None


@transaction.atomic
def submit(fsp: Party, requests: Sequence[Request], *, actor: Actor, at: datetime) -> None:
    require_role(fsp, Role.FSP)
    if not 0 < len(requests) <= MOST_AT_ONCE:
        raise RefusedError.because(f"Send from 1 to {MOST_AT_ONCE:,} requests at once.")
    for request in requests:
        request.fsp, request.submitted_at = fsp, at
        request.reason = request.reason and require_text(request.reason, "reason")
    for handler, its in _by_handler(requests):
        refuse(handler.check(its))
    facts.create(requests, actor=actor, at=at)
    for handler, its in _by_handler(requests):
        handler.submitted(its, actor=actor, at=at)


def lacking(requests: Sequence[Request]) -> defaultdict[Any, list[str]]:
    """By request id, the documents and tests that pending requests still need."""
    found = defaultdict(list)
    for handler, its in _by_handler([request for request in requests if request.status == RequestStatus.PENDING]):
        for fault in handler.lacks(its):
            found[fault.subject.pk].append(fault.message)  # type: ignore[attr-defined]
    return found


def _apply(requests: Sequence[Request], actor: Actor, at: datetime) -> defaultdict[Any, list[str]]:
    """Apply all that can be, and say for the others why not."""
    failed: defaultdict[Any, list[str]] = defaultdict(list)
    while remaining := [request for request in requests if request.pk not in failed]:
        try:
            with transaction.atomic():
                for handler, its in _by_handler(remaining):
                    handler.apply(its, actor=actor, at=at)
            break
        except RefusedError as refusal:
            for fault in refusal.faults:
                for request in [fault.subject] if isinstance(fault.subject, Request) else remaining:
                    failed[request.pk].append(fault.message)
    return failed


def obstacles(requests: Sequence[Request], *, actor: Actor, at: datetime) -> defaultdict[Any, list[str]]:
    """For staff: what each pending request lacks, and what the register would refuse if all were approved."""
    found = lacking(requests)
    pending = [request for request in requests if request.status == RequestStatus.PENDING]
    with rehearsal():
        if pending and not lock(Lock.REGISTER, wait=False):
            return defaultdict(lambda: ["The register is busy, so this could not be checked."], found)
        for pk, messages in _apply(pending, actor, at).items():
            found[pk] += messages
    return found


def _locked(requests: Sequence[Request]) -> list[Request]:
    lock(Lock.REGISTER)
    return list(Request.objects.filter(pk__any=[request.pk for request in requests]).order_by("submitted_at", "pk"))


def _is_decided(request: Request) -> str:
    return "" if request.status == RequestStatus.PENDING else f"The request is already {request.status}."


@transaction.atomic
def approve(requests: Sequence[Request], *, actor: Actor, at: datetime) -> dict[Any, list[str]]:
    """Approve those that can be. Gives, by id, why the others stay as they are."""
    current = _locked(requests)
    failed = lacking(current) | {request.pk: [_is_decided(request)] for request in current if _is_decided(request)}
    failed |= _apply([request for request in current if request.pk not in failed], actor, at)
    _decide([request for request in current if request.pk not in failed], RequestStatus.APPROVED, actor, at)
    return failed


@transaction.atomic
def refuse_requests(
    requests: Sequence[Request], reason: str, *, creg_told_on: date | None = None, actor: Actor, at: datetime
) -> None:
    current = _locked(requests)
    refuse(Fault(_is_decided(request), code=ErrorCode.CONFLICT) for request in current if _is_decided(request))
    if not creg_told_on and any(request.details.get("adjustment") for request in current):
        raise RefusedError.because("To refuse the adjustment, record the day on which CREG was told.", "creg_told_on")
    reason = require_text(reason, "reason")
    _decide(current, RequestStatus.REFUSED, actor, at, decision_reason=reason, creg_told_on=creg_told_on)


@transaction.atomic
def withdraw(request: Request, *, actor: Actor, at: datetime) -> None:
    if message := _is_decided(_locked([request])[0]):
        raise RefusedError.because(message, "id", ErrorCode.CONFLICT)
    facts.update([request], status=RequestStatus.WITHDRAWN, decided_at=at, actor=actor, at=at)


def _decide(requests: Sequence[Request], status: RequestStatus, actor: Actor, at: datetime, **values: Any) -> None:
    facts.update(requests, status=status, decided_at=at, **values, actor=actor, at=at)

    def told(request: Request) -> dict[str, Any]:
        head = {"id": node_id("Request", request.pk), "kind": request.kind.upper(), "ean": request.ean}
        return head | {"status": status.name, "reason": request.decision_reason or None}

    emit(EventType.REQUEST_DECIDED, ((request.fsp_id, told(request)) for request in requests), at=at)
