"""Turning findings into proposals for a suspension."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import date, datetime

import numpy as np

from activation.models import Activation, MissingNotification
from activation.rules import sanctions
from activation.rules.sanctions import Finding
from registration.models import SuspensionProposal
from registration.queries import dated_parameters
from registration.rules.words import Ground, ProposalStatus
from toe.core import facts
from toe.core.actors import Actor
from toe.market.time import format_instant
from toe.market.words import Service

_MISSING_GROUNDS = (Ground.MISSING_NOTIFICATIONS, Ground.REPEATED_MISSING_NOTIFICATIONS)


def proposal(fsp: int, point: int, ground: Ground, findings: Iterable[Finding], at: datetime) -> SuspensionProposal:
    evidence = [asdict(finding) | {"day": str(finding.day)} for finding in findings]
    return SuspensionProposal(fsp_id=fsp, point_id=point, ground=ground, evidence=evidence, proposed_at=at)


def earlier_proposals(
    fsp: int, points: Iterable[int], grounds: Sequence[Ground]
) -> dict[int, list[SuspensionProposal]]:
    """By point. What a dismissed one rests on has had its turn; what a withdrawn one rests on has not."""
    found = defaultdict(list)
    rows = SuspensionProposal.objects.filter(fsp=fsp, point__any=points, ground__in=grounds)
    for row in rows.exclude(status=ProposalStatus.WITHDRAWN):
        found[row.point_id].append(row)
    return found


def first_days(proposals: Iterable[SuspensionProposal]) -> list[date]:
    """Of the earlier occurrences of a ground."""
    return [date.fromisoformat(row.evidence[0]["day"]) for row in proposals if row.status != ProposalStatus.DISMISSED]


def count_missing(activations: Sequence[Activation], *, actor: Actor, at: datetime) -> None:
    """Look for grounds among the missing notifications of these activations' points."""
    parameters, proposals = dated_parameters(), []
    activations = [activation for activation in activations if activation.service == Service.DA_ID]
    for fsp in {activation.fsp_id for activation in activations}:
        its = [activation for activation in activations if activation.fsp_id == fsp]
        points = np.unique(np.concatenate([activation.points for activation in its]))
        in_force = parameters.on(max(activation.day for activation in its))
        findings = defaultdict(list)
        counting = MissingNotification.objects.filter(activation__fsp=fsp, excuse="", activation__service=Service.DA_ID)
        for missing in counting.select_related("activation").order_by("due_at"):
            finding = Finding(
                missing.key, missing.activation.day, f"{missing} was due at {format_instant(missing.due_at)}."
            )
            for point in np.intersect1d(points, missing.activation.points, assume_unique=True).tolist():
                findings[point].append(finding)
        earlier = earlier_proposals(fsp, findings, _MISSING_GROUNDS)
        for point, found in findings.items():
            counted = {item["key"] for row in earlier[point] for item in row.evidence}
            uncounted = [finding for finding in found if finding.key not in counted]
            for ground, evidence in sanctions.missing_grounds(uncounted, first_days(earlier[point]), in_force):
                proposals.append(proposal(fsp, point, ground, evidence, at))
    facts.create(proposals, actor=actor, at=at)


def recount_without(excused: Sequence[MissingNotification], *, actor: Actor, at: datetime) -> None:
    """Withdraw the open proposals that rest on these, and count what is left of them again."""
    if not excused:
        return
    keys = {(missing.activation.fsp_id, missing.key) for missing in excused}
    points = {point for missing in excused for point in missing.activation.points.tolist()}
    still_open = SuspensionProposal.objects.filter(
        status=ProposalStatus.PROPOSED, point__any=points
    ).select_for_update()
    groundless = [row for row in still_open if any((row.fsp_id, item["key"]) in keys for item in row.evidence)]
    values = {"status": ProposalStatus.WITHDRAWN, "decided_at": at, "decision_reason": excused[0].excuse}
    facts.update(groundless, **values, actor=actor, at=at)
    count_missing([missing.activation for missing in excused], actor=actor, at=at)
