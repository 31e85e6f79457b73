"""An FSP justifies a finding, and staff judge the justification."""

from datetime import datetime

from django.db import transaction

from activation.models import Deviation, JustificationStatus, Justified
from activation.operations.sanctions import proposal
from activation.rules.sanctions import Finding
from registration.rules.words import Ground
from toe.core import facts
from toe.core.actors import Actor
from toe.core.faults import RefusedError, require_text
from toe.market.errors import ErrorCode


def _require_open(finding: Justified) -> None:
    finding.refresh_from_db(from_queryset=type(finding)._default_manager.select_for_update())
    if not finding.is_open:
        raise RefusedError.because(f"This is closed: the justification is {finding.status}.", code=ErrorCode.CONFLICT)


@transaction.atomic
def justify(finding: Justified, justification: str, *, actor: Actor, at: datetime) -> None:
    _require_open(finding)
    text = require_text(justification, "justification")
    facts.update([finding], status=JustificationStatus.GIVEN, justification=text, actor=actor, at=at)


@transaction.atomic
def decide(finding: Justified, status: JustificationStatus, reason: str, *, actor: Actor, at: datetime) -> None:
    _require_open(finding)
    facts.update([finding], status=status, decision_reason=require_text(reason, "reason"), actor=actor, at=at)
    if isinstance(finding, Deviation) and status != JustificationStatus.ACCEPTED:
        activation = finding.activation
        text = f"{finding} differs much from the version before it, and the justification is {status}. {reason}"
        evidence = [Finding(f"deviation/{activation.reference}", activation.day, text)]
        proposals = [
            proposal(activation.fsp_id, point, Ground.UNJUSTIFIED_DEVIATION, evidence, at) for point in finding.points
        ]
        facts.create(proposals, actor=actor, at=at)


@transaction.atomic
def close_unanswered(now: datetime) -> None:
    overdue = Deviation.objects.filter(status=JustificationStatus.REQUESTED, justify_by__lt=now)
    for deviation in overdue.select_for_update(skip_locked=True):
        reason = "None was given in time."
        decide(deviation, JustificationStatus.ABSENT, reason, actor=Actor.task(reason), at=now)
