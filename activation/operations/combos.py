"""Proposing suspensions for points that were in a DA/ID activation and in a bid at once."""

from collections.abc import Collection
from datetime import datetime

import numpy as np

from activation.models import Activation
from activation.operations import sanctions
from activation.queries import bids
from activation.rules.sanctions import Finding, combo_ground
from registration.rules.words import Ground
from toe.core import facts
from toe.core.actors import Actor
from toe.market.parameters import DatedParameters
from toe.market.time import format_instant
from toe.market.words import Service, label


def detect(ended: Collection[Activation], parameters: DatedParameters, *, actor: Actor, at: datetime) -> None:
    """After an activation's end, when the bids for its period can no longer change."""
    days = [activation.day for activation in ended]
    offered = list(bids.in_force(min(days), max(days)).filter(fsp__in={one.fsp_id for one in ended})) if days else []
    for activation in sorted(ended, key=lambda activation: activation.start_at):
        in_force, period, key = parameters.on(activation.day), activation.period, f"combo/{activation.reference}"
        forbidden = [Service.AFRR] if in_force.combo_da_id_mfrr else [Service.AFRR, Service.MFRR]
        findings: dict[int, Finding] = {}
        for bid in offered:
            is_rival = (bid.fsp_id, bid.day) == (activation.fsp_id, activation.day) and bid.service in forbidden
            if is_rival and (overlap := bid.offer.watts[period.in_day] != 0).any():
                when = format_instant(period.starts[overlap.argmax()])
                text = (
                    f"From {when} it was in {activation.reference} and in the {label(bid.service)} bid {bid.reference}."
                )
                shared = np.intersect1d(activation.points, bid.offer.points).tolist()
                findings |= dict.fromkeys(shared, Finding(key, activation.day, text))
        if not findings:
            continue
        earlier = sanctions.earlier_proposals(activation.fsp_id, findings, (Ground.COMBO, Ground.REPEATED_COMBO))
        proposals = []
        for point, finding in findings.items():
            if all(row.evidence[0]["key"] != key for row in earlier[point]):
                firsts = sanctions.first_days(row for row in earlier[point] if row.ground == Ground.COMBO)
                ground = combo_ground(activation.day, firsts, in_force)
                proposals.append(sanctions.proposal(activation.fsp_id, point, ground, [finding], at))
        facts.create(proposals, actor=actor, at=at)
