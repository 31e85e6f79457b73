"""Whether points were net consumers over a year, according to their metering."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import numpy as np
from django.db.models import Exists, OuterRef, QuerySet

from registration.models import DeliveryPoint, NetOfftakeYear, PoolEntry
from settlement.models import MeteringDay
from settlement.queries import series
from toe.core.models import during
from toe.market.quantities import MISSING, energy_mwh


@dataclass(frozen=True)
class Proposal:
    point: DeliveryPoint
    net_mwh: Decimal
    metered_percent: int

    @property
    def net_offtake(self) -> bool:
        return self.net_mwh > 0


def _year_before(today: date) -> tuple[date, date]:
    return date(today.year - 1, 1, 1), date(today.year - 1, 12, 31)


def to_confirm(today: date) -> QuerySet[DeliveryPoint]:
    """Pool points with metering in the year before and no finding for this year."""
    point = OuterRef("pk")
    return DeliveryPoint.objects.filter(
        Exists(PoolEntry.objects.filter(during(today, date.max), point=point)),
        Exists(MeteringDay.objects.filter(point=point, day__range=_year_before(today))),
        ~Exists(NetOfftakeYear.objects.filter(point=point, year=today.year)),
    )


def proposals(points: list[DeliveryPoint], today: date) -> list[Proposal]:
    """The points must be in the order of their EANs."""
    readings = series.readings(np.array([point.pk for point in points], np.int64), *_year_before(today))
    is_known = readings.values != MISSING
    sums, counts = (readings.values * is_known).sum(axis=1).tolist(), is_known.sum(axis=1).tolist()
    return [
        Proposal(point, energy_mwh(watts), 100 * count // readings.timeline.length)
        for point, watts, count in zip(points, sums, counts, strict=True)
    ]
