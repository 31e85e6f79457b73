"""Storing 4-second data, and proposing what follows from failed activations."""

import zlib
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

import numpy as np
from django.db import transaction

from activation.models import ActivationRequest
from activation.operations.contracts import on_quarter_hours
from activation.queries import requests
from registration.rules.words import ProposalStatus
from settlement.models import BalancingLine, ControlProposal, PlatformPrice, Run, SampleDay, StatementEntry
from settlement.queries import runs, series
from settlement.rules import samples
from settlement.rules.controls import two_in_a_row
from settlement.rules.words import SampleKind
from toe.core import facts
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.faults import RefusedError, require_text
from toe.market.errors import ErrorCode
from toe.market.quantities import MISSING, Integers, pack
from toe.market.time import FIRST_DAY, LAST_DAY
from toe.parties.operations.parties import missing_roles


@transaction.atomic
def store_samples(kind: SampleKind, owner: dict[str, int], day: date, given: Integers, source: int) -> str:
    """Lay the given samples over the day's, as a new version if that changes any. Gives new, changed or unchanged."""
    lock(Lock.METERING)
    before = series.latest_samples(day, day).filter(kind=kind, **owner).first()
    merged = np.where(given == MISSING, before.samples, given) if before else given
    if before and np.array_equal(merged, before.samples):
        return "unchanged"
    watts = samples.power(merged) if "point_id" in owner else merged.reshape(-1, samples.PER_QUARTER)
    SampleDay.objects.create(
        kind=kind,
        day=day,
        version=before.version + 1 if before else 1,
        packed_samples=zlib.compress(pack(merged), 1),
        packed_means=pack(samples.means(watts)),
        source_id=source,
        **owner,
    )
    return "changed" if before else "new"


def save(rows: Sequence[PlatformPrice | StatementEntry], *, actor: Actor, at: datetime) -> facts.Saved:
    return facts.save(rows, actor=actor, at=at, before=[missing_roles, on_quarter_hours])


def propose_after_failures(run: Run, *, actor: Actor, at: datetime) -> None:
    """By all months' latest published runs. A request and its prolongations are one activation."""
    if not run.balancing.get("requests"):
        return
    lines = BalancingLine.objects.filter(run__in=runs.latest_published(FIRST_DAY, LAST_DAY), activation__isnull=False)
    outcomes = lines.filter(has_failed__isnull=False).values_list("activation", "has_failed").distinct()
    failed: dict[int, bool] = defaultdict(bool)
    for activation, has_failed in outcomes:
        failed[activation] |= bool(has_failed)
    firsts: dict[int, ActivationRequest] = {}
    chains: dict[Any, dict[ActivationRequest, bool]] = defaultdict(lambda: defaultdict(bool))
    for request in requests.between(FIRST_DAY, LAST_DAY):
        first = firsts[request.pk] = firsts[request.prolongs_id] if request.prolongs_id else request
        if request.pk in failed:
            whose = request.activation.fsp_id, request.activation.service, request.bid.plant if request.bid else ""
            chains[whose][first] |= failed[request.pk]
    pairs = {(a.pk, b.pk): (a, b, whose) for whose, its in chains.items() for a, b in two_in_a_row(its.items())}
    proposals = ControlProposal.objects.select_for_update()
    groundless = [
        one for one in proposals if one.status == ProposalStatus.PROPOSED and (one.first_id, one.second_id) not in pairs
    ]
    facts.update(
        groundless, status=ProposalStatus.WITHDRAWN, decision_reason=f"No longer so in {run}.", actor=actor, at=at
    )
    known, new = {one.second_id: one for one in ControlProposal.objects.all()}, []
    for one, other, (fsp, _, plant) in pairs.values():
        step = f"Have {plant} prequalified again" if plant else "Lower the pool's prequalified volume"
        text = f"{step}: {one.activation.reference} and {other.activation.reference} both failed."
        values: dict[str, Any] = {"first_id": one.pk, "text": text, "proposed_at": at}
        if other.pk not in known:
            new.append(ControlProposal(fsp_id=fsp, second_id=other.pk, **values))
        elif known[other.pk].status == ProposalStatus.WITHDRAWN:
            facts.update(
                [known[other.pk]], status=ProposalStatus.PROPOSED, decision_reason="", **values, actor=actor, at=at
            )
    facts.create(new, actor=actor, at=at)


@transaction.atomic
def decide(proposal: ControlProposal, status: ProposalStatus, reason: str, *, actor: Actor, at: datetime) -> None:
    if ControlProposal.objects.select_for_update().get(pk=proposal.pk).status != ProposalStatus.PROPOSED:
        raise RefusedError.because("It is already decided.", code=ErrorCode.CONFLICT)
    facts.update([proposal], status=status, decision_reason=require_text(reason, "reason"), actor=actor, at=at)
