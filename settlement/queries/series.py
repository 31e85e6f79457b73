"""Reading metering and prices, as they are now or as a run saw them."""

from collections import defaultdict
from datetime import date
from typing import Any

import numpy as np
from django.db.models import Max, QuerySet

from settlement.models import MeteringDay, PriceDay
from settlement.rules.deliveries import matrix
from settlement.rules.timeline import Series
from toe.core.database import fetch_binary
from toe.market.quantities import Integers, unpack_codes


def watermark(model: type[MeteringDay | PriceDay]) -> int:
    return model.objects.aggregate(last=Max("pk", default=0))["last"]


def versions(rows: QuerySet[Any], first_day: date, last_day: date, until: int | None = None) -> QuerySet[Any]:
    rows = rows.filter(day__range=(first_day, last_day))
    return rows if until is None else rows.filter(pk__lte=until)


def latest_metering(rows: QuerySet[MeteringDay]) -> QuerySet[MeteringDay]:
    return rows.order_by("point_id", "day", "-version").distinct("point_id", "day")


def readings(points: Integers, first_day: date, last_day: date, until: int | None = None) -> Series:
    """A row for each of the points, which must be ascending. `until` is a watermark."""
    stored = versions(MeteringDay.objects.filter(point__any=points.tolist()), first_day, last_day, until)
    rows = fetch_binary(stored.values_list("version", "day", "point", "packed_values", "packed_qualities"))
    series = Series.empty(first_day, last_day, len(points))
    batches = defaultdict(list)
    for row in rows:
        batches[row[:2]].append(row)
    # Later versions are laid over earlier ones.
    for (version, day), batch in sorted(batches.items()):
        _, _, ids, values, qualities = zip(*batch, strict=True)
        places, columns = np.searchsorted(points, ids), series.timeline.columns_of(day)
        series.values[places, columns] = matrix(values)
        if version > 1 or any(qualities):
            validated = bytes(columns.stop - columns.start)
            codes = unpack_codes(b"".join(packed or validated for packed in qualities))
            series.qualities[places, columns] = codes.reshape(len(batch), -1)
    return series


def prices(first_day: date, last_day: date, until: int | None = None) -> Series:
    series = Series.empty(first_day, last_day, 1)
    stored = versions(PriceDay.objects.order_by("version"), first_day, last_day, until)
    for day, values in fetch_binary(stored.values_list("day", "packed_values")):
        series.values[:, series.timeline.columns_of(day)] = matrix([values])
    return series
