"""The congestion that bears on a bid."""

from collections import defaultdict
from datetime import date, datetime

import numpy as np

from activation.models import Congestion, PointZone
from activation.rules import congestion
from activation.rules.bids import Offer
from activation.rules.congestion import Spell
from toe.core.models import during
from toe.market.quantities import Flags, Integers
from toe.market.time import DAY, day_start, quarter_number, quarters_of
from toe.market.words import Service


def _zones(points: Integers, day: date) -> list[tuple[list[int], list[Spell]]]:
    """For each congested zone: those of the points that are in it, and its spells."""
    spells, members = defaultdict(list), defaultdict(list)
    for row in Congestion.objects.filter(start_at__lt=day_start(day + DAY), end_at__gt=day_start(day)):
        spells[row.zone].append(Spell(row.kind, row.start_at, row.end_at, row.known_at))
    for member in PointZone.objects.filter(during(day), point__any=points.tolist(), zone__in=spells):
        members[member.zone].append(member.point_id)
    return [(its, spells[zone]) for zone, its in members.items()]


def red(offer: Offer, at: datetime) -> dict[int, Flags]:
    found: dict[int, Flags] = {}
    for points, spells in _zones(offer.points, offer.day):
        found |= dict.fromkeys(points, congestion.red(spells, offer.day, at))
    return found


def filtered(offer: Offer) -> Flags:
    """The quarter-hours that an aFRR bid is filtered out of."""
    found = np.zeros(len(offer.watts), bool)
    for _, spells in _zones(offer.points, offer.day) if offer.service == Service.AFRR else ():
        found |= congestion.filtered(spells, offer.day)
    return found & (offer.watts != 0)


def real_time_filters(offer: Offer) -> set[datetime]:
    """When an aFRR bid was filtered while it was running."""
    found = {
        at for _, spells in _zones(offer.points, offer.day) for at in congestion.real_time_filters(spells, offer.day)
    }
    running = (offer.watts != 0) & ~filtered(offer) if found else np.empty(0, bool)
    return {at for at in found if running[quarter_number(at) - quarters_of(offer.day).start]}
