"""An FSP never sees what happened to a point after it left its pool."""

from collections.abc import Collection
from datetime import date, datetime

from django.db.models import Max, Value
from django.db.models.functions import Coalesce

from registration import models
from registration.queries import visibility
from toe.market.time import DAY, FIRST_DAY, day_start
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


def as_left(party: Party, points: Collection[int], today: date) -> dict[int, models.DeliveryPoint]:
    """The points as the party may see them: a former one as it stood when it left."""
    ends = left_at(party, points, today)
    seen = models.DeliveryPoint.objects.select_related("dso").filter(pk__any=points).in_bulk()
    if ends:
        found = set()
        for version in models.DeliveryPoint.history.filter(id__any=ends).order_by("history_id"):
            if version.id not in found or version.history_date < ends[version.id]:
                seen[version.id] = version.instance
                found.add(version.id)
    return seen
