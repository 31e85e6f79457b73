"""Nominations beside what was notified."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

import numpy as np

from activation.models import Activation, Nomination
from activation.queries.activations import effective_versions
from activation.rules.nominations import NominationMarket
from registration.models import FspAgreement
from toe.core.facts import grouped
from toe.core.models import during
from toe.market.quantities import Integers, from_millionths, unpack
from toe.market.time import quarter_start, quarters_of
from toe.market.words import Service


@dataclass(frozen=True)
class NominatedQuarterHour:
    start: datetime
    da_mw: Decimal
    id_mw: Decimal
    total_mw: Decimal
    notified_mw: Decimal
    position_mw: Decimal | None

    @property
    def imbalance_mw(self) -> Decimal | None:
        return None if self.position_mw is None else self.position_mw + self.da_mw


Sums = dict[str, Integers]


def sums_by_day(first_day: date, last_day: date, brp: int | None = None) -> dict[tuple[int, date], Sums]:
    """For each BRP and day with anything to show: the watts that count by market, and those `notified`."""
    nominations = Nomination.objects.filter(day__range=(first_day, last_day), code="")
    agreements = FspAgreement.objects.filter(during(first_day, last_day), service=Service.DA_ID)
    if brp is not None:
        nominations, agreements = nominations.filter(brp=brp), agreements.filter(brp_fsp=brp)
    found: dict[tuple[int, date], Sums] = defaultdict(dict)
    for nomination in nominations.order_by("received_at", "version"):
        found[nomination.brp_id, nomination.day][nomination.market] = unpack(nomination.packed_watts or b"")

    signed = grouped(agreements, ("fsp",))
    activations = Activation.objects.filter(day__range=(first_day, last_day), service=Service.DA_ID)
    for version in effective_versions(activations.filter(fsp__in=[fsp for (fsp,) in signed])):
        volumes, day = version.volumes, version.volumes.period.day
        for agreement in (agreement for agreement in signed[version.fsp_id,] if agreement.covers(day)):
            notified = found[agreement.brp_fsp_id, day].setdefault(
                "notified", np.zeros(len(quarters_of(day)), np.int64)
            )
            notified[volumes.period.in_day] += volumes.watts.sum(axis=0)
    return found


def quarter_hours(day: date, sums: Sums) -> Iterator[NominatedQuarterHour]:
    nothing = np.zeros(len(quarters_of(day)), np.int64)
    da, intraday, notified = (
        sums.get(name, nothing) for name in (NominationMarket.DA, NominationMarket.ID, "notified")
    )
    position = sums.get(NominationMarket.POSITION)
    for index, watts in enumerate(np.column_stack([da, intraday, da + intraday, notified]).tolist()):
        da_mw, id_mw, total_mw, notified_mw = map(from_millionths, watts)
        stated = None if position is None else from_millionths(int(position[index]))
        yield NominatedQuarterHour(quarter_start(quarters_of(day)[index]), da_mw, id_mw, total_mw, notified_mw, stated)
