"""An FSP never sees what happened to a point after it left its pool."""

from collections.abc import Collection, Sequence
from datetime import date, datetime
from itertools import pairwise
from typing import Any

from django.db.models import Max, Value
from django.db.models.functions import Coalesce

from registration import models
from registration.queries import visibility
from toe.market.time import DAY, FIRST_DAY, LAST_DAY, day_start
from toe.parties.models import Party


def left_at(party: Party, points: Collection[int], today: date) -> dict[int, datetime]:
    """For those of the points that the party can no longer follow, the instant at which that ended."""
    followed = visibility.current_points(party, today).filter(pk__any=points).values_list("pk", flat=True)
    former = set(points) - set(followed)
    if not former:
        return {}
    entries = models.PoolEntry.objects.filter(fsp=party, point__any=former)
    last_days = dict(entries.values_list("point").annotate(last=Max(Coalesce("last_day", Value(today)))))
    # A point whose entry was taken back altogether shows as it was first registered.
    return {point: day_start(last_days.get(point, FIRST_DAY) + DAY) for point in former}


def as_left(
    party: Party, points: Collection[int], today: date, known_at: datetime | None = None
) -> dict[int, models.DeliveryPoint]:
    """The points as the party may see them: a former one as it stood when it left."""
    ends = left_at(party, points, today)
    if known_at:
        ends = {point: min(ends.get(point, known_at), known_at) for point in points}
    seen = models.DeliveryPoint.objects.select_related("dso").filter(pk__any=points).in_bulk()
    if ends:
        found = set()
        for version in models.DeliveryPoint.history.filter(id__any=ends).select_related("dso").order_by("history_id"):
            if version.id not in found or version.history_date <= ends[version.id]:
                seen[version.id] = version.instance
                seen[version.id].dso = version.dso
                found.add(version.id)
    return seen


def point_versions(party: Party, point: int, versions: Sequence[Any]) -> list[Any]:
    """Of a point's history rows, those that were in force on one of an FSP's days, or while it was on a DSO's grid."""
    periods = [
        (day_start(entry.first_day), day_start((entry.last_day or LAST_DAY) + DAY))
        for entry in models.PoolEntry.objects.filter(fsp=party, point=point)
    ]
    # The first version also stands for the time before it was recorded.
    changes = [day_start(FIRST_DAY), *(version.history_date for version in versions[1:]), day_start(LAST_DAY)]
    return [
        version
        for version, (since, until) in zip(versions, pairwise(changes), strict=False)
        if version.dso_id == party.pk or any(since < end and start < until for start, end in periods)
    ]
