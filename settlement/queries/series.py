"""Reading metering and prices, as they are now or as a run saw them."""

from collections.abc import Collection
from datetime import date
from typing import Any

import numpy as np
from django.db.models import Max, QuerySet
from numpy.lib.stride_tricks import sliding_window_view

from settlement.models import ImbalanceDay, MeteringDay, PriceDay, SampleDay
from settlement.rules.deliveries import matrix
from settlement.rules.timeline import Series
from settlement.rules.words import SampleKind
from toe.core.arrays import packed_table
from toe.core.database import fetch_binary
from toe.market.quantities import Integers, unpack, unpack_codes
from toe.market.time import EPOCH


def watermark(model: type[MeteringDay | PriceDay | SampleDay | ImbalanceDay]) -> int:
    return model.objects.aggregate(last=Max("pk", default=0))["last"]


def versions(rows: QuerySet[Any], first_day: date, last_day: date, until: int | None = None) -> QuerySet[Any]:
    rows = rows.filter(day__range=(first_day, last_day))
    return rows if until is None else rows.filter(pk__lte=until)


def latest_metering(rows: QuerySet[MeteringDay]) -> QuerySet[MeteringDay]:
    return rows.order_by("point_id", "day", "-version").distinct("point_id", "day")


def readings(
    points: Integers, first_day: date, last_day: date, until: int | None = None, only: Collection[date] = ()
) -> Series:
    """A row for each of the points, which must be ascending. `until` is a watermark, and `only` limits the days."""
    stored = versions(MeteringDay.objects.filter(point__any=points.tolist()), first_day, last_day, until)
    found, (values, qualities) = packed_table(
        stored.filter(day__any=only) if only else stored,
        ["point", "day", "version"],
        ["packed_values", "packed_qualities"],
    )
    series = Series.empty(first_day, last_day, len(points))
    day_starts = np.array([series.timeline.columns_of(day).start for day in series.timeline.days])
    places = (
        np.searchsorted(points, found["point"]) * series.values.shape[1]
        + day_starts[found["day"] - (first_day - EPOCH.date()).days]
    )
    by_version = np.lexsort((-found["version"], places))
    latest = by_version[np.unique(places[by_version], return_index=True)[1]]
    _lay_out(series.values, places, unpack(values), found["packed_values"] // 8, latest)
    _lay_out(series.qualities, places, unpack_codes(qualities), found["packed_qualities"], latest)
    return series


def _lay_out(table: np.ndarray, places: Integers, joined: np.ndarray, lengths: Integers, chosen: Integers) -> None:
    """Copy the chosen stretches of `joined` to their places in the flattened table."""
    starts = np.cumsum(lengths) - lengths
    for length in set(np.unique(lengths[chosen]).tolist()) - {0}:
        alike = chosen[lengths[chosen] == length]
        stretches = sliding_window_view(table.reshape(-1), length, writeable=True)
        stretches[places[alike]] = sliding_window_view(joined, length)[starts[alike]]


def prices(first_day: date, last_day: date, until: int | None = None) -> Series:
    series = Series.empty(first_day, last_day, 1)
    stored = versions(PriceDay.objects.order_by("version"), first_day, last_day, until)
    for day, values in fetch_binary(stored.values_list("day", "packed_values")):
        series.values[:, series.timeline.columns_of(day)] = matrix([values])
    return series


def latest_samples(first_day: date, last_day: date, until: int | None = None) -> QuerySet[SampleDay]:
    key = ("kind", "point_id", "fsp_id", "day")
    return versions(SampleDay.objects.all(), first_day, last_day, until).order_by(*key, "-version").distinct(*key)


def afrr(
    points: Integers, first_day: date, last_day: date, until: int, kind: SampleKind = SampleKind.AFRR_DATA
) -> Series | None:
    """The mean aFRR or FCR power of the points, which is 0 without data. None if none of them has any."""
    stored = latest_samples(first_day, last_day, until).filter(kind=kind, point__any=points.tolist())
    if not until or not (rows := fetch_binary(stored.values_list("point", "day", "packed_means"))):
        return None
    series = Series.empty(first_day, last_day, len(points))
    series.values[:] = 0
    for point, day, means in rows:
        series.values[np.searchsorted(points, point), series.timeline.columns_of(day)] = unpack(means)
    return series
