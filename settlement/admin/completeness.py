"""How much of the last days' metering has come in."""

from datetime import date
from typing import Any

import numpy as np
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from registration.admin.base import today
from registration.models import DeliveryPoint, PoolEntry
from settlement.models import MeteringDay
from toe.core.admin.todo import may_view
from toe.core.arrays import integer_tables
from toe.core.display import html_table, link
from toe.core.models import during
from toe.market.quantities import MISSING
from toe.market.time import DAY, EPOCH, parse_day
from toe.market.values import InvalidValueError

_DAYS = 7
_LISTED = 1000


def _pooled(day: date) -> QuerySet[DeliveryPoint]:
    return DeliveryPoint.objects.filter(Exists(PoolEntry.objects.filter(during(day), point=OuterRef("pk"))))


def _incomplete(day: date) -> QuerySet[DeliveryPoint]:
    # A later version never takes a reading away, so one whole version is enough.
    return _pooled(day).filter(~Exists(MeteringDay.objects.filter(point=OuterRef("pk"), day=day, is_whole=True)))


def _counts(days: list[date]) -> list[tuple[int, int]]:
    """For each day, the pool points and how many of them are incomplete. Two plain reads beat a join for each day."""
    whole = MeteringDay.objects.filter(day__range=(days[0], days[-1]), is_whole=True)
    entries, metered = integer_tables(
        (PoolEntry.objects.filter(during(days[0], days[-1])), ["point", "first_day", "last_day"]),
        (whole, ["point", "day"]),
    )
    counts = []
    for number in ((day - EPOCH.date()).days for day in days):
        holds = (entries["first_day"] <= number) & ((entries["last_day"] >= number) | (entries["last_day"] == MISSING))
        pooled = np.unique(entries["point"][holds])
        counts.append((len(pooled), int((~np.isin(pooled, metered["point"][metered["day"] == number])).sum())))
    return counts


def table() -> str:
    days = [today() - DAY * back for back in range(_DAYS, 0, -1)]
    counts = _counts(days)
    rows = [
        ["Pool points with a whole day", *(f"{pooled - lacking:,} of {pooled:,}" for pooled, lacking in counts)],
        [
            "With gaps",
            *(
                link(reverse("incomplete-metering", args=[day]), f"{n:,}")
                for day, (_, n) in zip(days, counts, strict=True)
            ),
        ],
    ]
    return html_table(["Day", *(f"{day:%a %d %b}" for day in days)], rows)


def incomplete_points(request: HttpRequest, day: str) -> HttpResponse:
    if not may_view(request, MeteringDay):
        raise PermissionDenied
    try:
        points = _incomplete(parse_day(day)).select_related("dso").order_by("dso__code", "pk")
    except InvalidValueError:
        raise Http404 from None
    rows = [(link(point), point.dso) for point in points[:_LISTED]]
    title = f"Pool points with gaps on {day}" + f": the first {_LISTED:,}" * (len(rows) == _LISTED)
    section = html_table(["Point", "DSO"], rows, "Every pool point has the whole day.")
    pages: Any = admin.site.get_model_admin(MeteringDay)
    return pages.page(request, title, "toe/page.html", section_title=title, section=section)
