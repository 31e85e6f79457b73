"""Parties accept or dispute their part of a run, and staff answer."""

from datetime import datetime

from django.db import transaction

from settlement.models import Response, Run
from settlement.rules.words import ResponseStatus
from toe.api.keys import node_id
from toe.core import facts
from toe.core.actors import Actor
from toe.core.faults import RefusedError, require_text
from toe.market.errors import ErrorCode
from toe.market.words import Role
from toe.parties.models import EventType, Party
from toe.parties.operations.events import emit


def may_respond(party: Party) -> bool:
    return party.roles != [Role.DSO]


@transaction.atomic
def respond(party: Party, run: Run, dispute: str | None, *, actor: Actor, at: datetime) -> Response:
    """To a published run. Without a reason for a dispute, it is an acceptance. The party's last response counts."""
    if not may_respond(party):
        raise RefusedError.because(
            "Only an FSP, a supplier or a BRP accepts or disputes a run.", code=ErrorCode.NOT_ALLOWED
        )
    response = Response(run=run, party=party, status=ResponseStatus.ACCEPTED, created_at=at)
    if dispute is not None:
        response.status, response.reason = ResponseStatus.DISPUTED, require_text(dispute, "reason")
    facts.create([response], actor=actor, at=at)
    return response


@transaction.atomic
def answer(response: Response, text: str, *, actor: Actor, at: datetime) -> None:
    response.refresh_from_db(from_queryset=Response.objects.select_for_update())
    if response.status != ResponseStatus.DISPUTED:
        raise RefusedError.because("This is no open dispute.", code=ErrorCode.CONFLICT)
    values = {"status": ResponseStatus.ANSWERED, "answer": require_text(text, "reason"), "answered_at": at}
    facts.update([response], **values, actor=actor, at=at)
    head = {"id": node_id("RunResponse", response.pk), "month": str(response.run.month), "number": response.run.number}
    emit(EventType.DISPUTE_ANSWERED, [(response.party_id, head | {"answer": response.answer})], at=at)
