"""Dividing a point's volume over its activations in one quarter-hour, without losing or doubling a watt.

This needs several points at once, so a run does it while it plans. The outcome becomes each delivery's term
`allocation`: a row of the place and the `Share` for each quarter-hour in which it differs from the plain calculation.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from settlement.rules.deliveries import Share, limits
from settlement.rules.words import LineStatus
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING

#: In this order activations are served.
ORDER = ("da_id", "free", "standard", "flex", "sdr")


@dataclass(frozen=True)
class Call:
    """An activation in one quarter-hour."""

    activation: int
    #: One of `ORDER`.
    kind: str
    announced_at: datetime
    #: The request, or the total of notification 0.
    asked: int

    @property
    def is_da_id(self) -> bool:
        return self.kind == ORDER[0]

    @property
    def turn(self) -> tuple[int, datetime, int]:
        return ORDER.index(self.kind), self.announced_at, self.activation


@dataclass(frozen=True, eq=False)
class Claim:
    """A point with a non-zero effective volume in a call, as it would be settled by itself."""

    call: Call
    point: int
    status: int
    baseline: int
    measured: int
    #: The aFRR power to subtract, or MISSING.
    afrr: int
    #: The signed request, which says which side is limited, and the maxima.
    requested: int
    max_down: int
    max_up: int
    #: When the request was made whose baseline it has.
    first_requested_at: datetime


def apportion(total: int, weights: Mapping[int, int]) -> dict[int, int]:
    """Pro rata by the largest remainder, with ties to the lowest key. The weights must have a positive sum."""
    whole = sum(weights.values())
    parts = {key: divmod(total * weight, whole) for key, weight in weights.items()}
    left = total - sum(part for part, _ in parts.values())
    favoured = set(sorted(parts, key=lambda key: (-parts[key][1], key))[:left])
    return {key: part + (key in favoured) for key, (part, _) in parts.items()}


def total_of(claims: Sequence[Claim]) -> Share:
    """A point's one volume, for all of these claims together."""
    first = min(claims, key=lambda claim: (not claim.call.is_da_id, claim.first_requested_at, claim.call.turn))
    maxima = min(claim.max_down for claim in claims), max(claim.max_up for claim in claims)
    sides = {(claim.requested > 0) - (claim.requested < 0) for claim in claims}
    lowest, highest = map(int, limits(sides.pop() if len(sides) == 1 else 0, *maxima))
    afrr = next((claim.afrr for claim in claims if claim.afrr), 0)
    status = LineStatus.MISSING_METERING.code if afrr == MISSING and not first.status else first.status
    watts = MISSING if status else max(lowest, min(highest, first.baseline - first.measured - afrr))
    return Share(status, first.baseline, afrr, lowest, highest, watts)


def allocate(claims: Sequence[Claim], parameters: Parameters) -> dict[Claim, Share]:
    by_point, found = defaultdict(list), {}
    for claim in sorted(claims, key=lambda claim: claim.call.turn):
        by_point[claim.point].append(claim)
    for its in by_point.values():
        first, others = its[0], its[1:]
        if first.call.is_da_id and others:
            came_first = all(first.call.announced_at < other.call.announced_at for other in others)
            if not (parameters.combo_da_id_mfrr and came_first):
                found[its.pop(0)] = total_of([first])._replace(
                    status=LineStatus.COUNTED_IN_MFRR.code, delivered=MISSING
                )

    totals = {point: total_of(its) for point, its in by_point.items()}
    left = {point: total.delivered for point, total in totals.items() if not total.status}
    by_call = defaultdict(list)
    for claim in (claim for its in by_point.values() for claim in its):
        by_call[claim.call].append(claim)
    for call, its in sorted(by_call.items(), key=lambda item: item[0].turn):
        sign = (call.asked > 0) - (call.asked < 0)
        # An unshared point's only activation is its last.
        taken = {
            claim.point: left[claim.point]
            for claim in its
            if claim.point in left and claim is by_point[claim.point][-1]
        }
        shared = {
            c.point: sign * left[c.point] for c in its if c.point not in taken and sign * left.get(c.point, 0) > 0
        }
        if (lacking := min(sign * (call.asked - sum(taken.values())), sum(shared.values()))) > 0:
            taken |= {point: sign * watts for point, watts in apportion(lacking, shared).items()}
        for point, watts in taken.items():
            left[point] -= watts
        if parameters.asymmetric_adjustment and not call.is_da_id and sign * (sum(taken.values()) - call.asked) > 0:
            cut = apportion(abs(call.asked), {point: sign * watts for point, watts in taken.items()})
            taken = {point: sign * watts for point, watts in cut.items()}
        for claim in its:
            total = totals[claim.point]
            found[claim] = total if total.status else total._replace(delivered=taken.get(claim.point, 0))
    return found
