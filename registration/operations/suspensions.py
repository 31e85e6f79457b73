"""From a detected ground to a suspension, and back."""

from collections.abc import Sequence
from datetime import date, datetime

from django.db import transaction

from registration.models import Suspension, SuspensionProposal
from registration.operations import register
from registration.queries import dated_parameters
from registration.rules import suspensions
from registration.rules.words import ProposalStatus
from toe.core import facts
from toe.core.actors import Actor, Door
from toe.core.database import Lock, lock
from toe.core.faults import RefusedError, require_text
from toe.market.errors import ErrorCode
from toe.market.identifiers import format_ean
from toe.parties.models import EventType
from toe.parties.operations.events import emit


def _still_open(proposals: Sequence[SuspensionProposal]) -> None:
    lock(Lock.REGISTER)
    rows = SuspensionProposal.objects.filter(pk__any=[proposal.pk for proposal in proposals]).select_for_update()
    if decided := next((row for row in rows if row.status != ProposalStatus.PROPOSED), None):
        raise RefusedError.because(f"The proposal for {decided} is already {decided.status}.", code=ErrorCode.CONFLICT)


@transaction.atomic
def confirm(
    proposals: Sequence[SuspensionProposal], first_day: date, creg_told_on: date | None, *, actor: Actor, at: datetime
) -> None:
    _still_open(proposals)
    parameters = dated_parameters().on(first_day)
    rows = [
        Suspension(
            point_id=proposal.point_id,
            fsp_id=proposal.fsp_id,
            ground=proposal.ground,
            first_day=first_day,
            last_day=suspensions.last_day(proposal.ground, first_day, parameters),
            creg_told_on=creg_told_on,
            proposal=proposal,
        )
        for proposal in proposals
    ]
    facts.update(proposals, status=ProposalStatus.CONFIRMED, decided_at=at, actor=actor, at=at)
    save(rows, actor=actor, at=at)


@transaction.atomic
def dismiss(proposals: Sequence[SuspensionProposal], reason: str, *, actor: Actor, at: datetime) -> None:
    _still_open(proposals)
    reason = require_text(reason, "reason")
    facts.update(proposals, status=ProposalStatus.DISMISSED, decided_at=at, decision_reason=reason, actor=actor, at=at)


def lift(suspension: Suspension, lifted_from: date, *, actor: Actor, at: datetime) -> None:
    suspension.lifted_from = lifted_from
    save([suspension], actor=actor, at=at)


@transaction.atomic
def save(rows: Sequence[Suspension], *, actor: Actor, at: datetime) -> facts.Saved:
    """Store suspensions and tell their FSPs."""
    saved = register.save(rows, actor=actor, at=at)

    def told(row: Suspension) -> dict[str, object]:
        days = {"firstDay": row.first_day, "lastDay": row.last_day, "liftedFrom": row.lifted_from}
        return {"ean": format_ean(row.point_id), "ground": row.ground.upper(), **days}

    # An imported suspension was decided and told elsewhere.
    if (saved.new or saved.changed) and actor.door != Door.IMPORT:
        emit(EventType.SUSPENSION, ((row.fsp_id, told(row)) for row in rows), at=at)
    return saved
