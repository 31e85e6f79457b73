"""Storing metering and prices. A day gets a new version only if one of its values changes."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.db import transaction

from settlement.models import MeteringDay, PriceDay
from toe.core.database import Lock, copy_in, fetch_binary, lock
from toe.market.quantities import MISSING, Codes, Integers, pack, unpack, unpack_codes
from toe.market.time import day_of, quarter_start, quarters_of

COUNTS = ("new", "changed", "unchanged", "missing")
_LONGEST_DAY = 100


@dataclass(frozen=True)
class Values:
    """Parallel arrays, with at most one element for each point and quarter-hour. MISSING changes nothing."""

    points: Integers
    quarters: Integers
    values: Integers
    qualities: Codes


@transaction.atomic
def record_metering(given: Values, *, import_id: int) -> dict[str, int]:
    lock(Lock.METERING)
    return _record(MeteringDay, given, import_id)


@transaction.atomic
def record_prices(quarters: Integers, prices: Integers, *, import_id: int) -> dict[str, int]:
    lock(Lock.PRICES)
    nothing = np.zeros_like(quarters)
    return _record(PriceDay, Values(nothing, quarters, prices, nothing.astype(np.uint8)), import_id)


def _days(quarters: Integers) -> tuple[list[date], Integers, Integers]:
    """The days that hold these quarter-hours, and for each quarter-hour which day it is in and where."""
    first = int(quarters.min())
    offsets = quarters - first
    is_used = np.zeros(int(offsets.max()) + 1, bool)
    is_used[offsets] = True
    used = np.flatnonzero(is_used) + first
    days, place = [], 0
    while place < len(used):
        days.append(day_of(quarter_start(int(used[place]))))
        place = int(np.searchsorted(used, quarters_of(days[-1]).stop))
    starts = np.array([quarters_of(day).start for day in days])
    day_places = (np.searchsorted(starts, np.arange(len(is_used)) + first, side="right") - 1)[offsets]
    return days, day_places, quarters - starts[day_places]


def _pairs(points: Integers, day_places: Integers) -> tuple[list[list[int]], Integers]:
    """The different pairs of point and day, and which one each value has. Only the first of each run is sorted."""
    firsts = np.flatnonzero(np.append(True, (points[1:] != points[:-1]) | (day_places[1:] != day_places[:-1])))
    ids, point_places = np.unique(points[firsts], return_inverse=True)
    width = int(day_places.max()) + 1
    pairs, rows = np.unique(point_places * width + day_places[firsts], return_inverse=True)
    keys = np.column_stack([ids[pairs // width], pairs % width]).tolist()
    return keys, np.repeat(rows, np.diff(firsts, append=len(points)))


def _record(model: Any, given: Values, import_id: int) -> dict[str, int]:
    is_given = given.values != MISSING
    if missing := len(is_given) - int(np.count_nonzero(is_given)):
        given = Values(*(array[is_given] for array in vars(given).values()))
    if not len(given.values):
        return dict.fromkeys(COUNTS, 0) | {"missing": missing}
    days, day_places, positions = _days(given.quarters)
    pairs, rows = _pairs(given.points, day_places)
    keys = [(point, days[place]) for point, place in pairs]

    values = np.full((len(keys), _LONGEST_DAY), MISSING, np.int64)
    qualities = np.zeros(values.shape, np.uint8)
    versions = [0] * len(keys)
    row_of = {key: row for row, key in enumerate(keys)}
    has_points = model is MeteringDay
    stored = model.objects.filter(day__any=days).order_by("version")
    if has_points:
        stored = stored.filter(point__any={point for point, _ in pairs})
    names = ["day", "version", "packed_values", "packed_qualities", *["point"] * has_points]
    for day, version, old_values, old_qualities, *point in fetch_binary(stored.values_list(*names)):
        if (row := row_of.get((point[0] if point else 0, day))) is not None:
            versions[row] = version
            values[row, : len(old_values) // 8] = unpack(old_values)
            qualities[row] = unpack_codes(old_qualities.ljust(_LONGEST_DAY, b"\0"))

    cells = rows * _LONGEST_DAY + positions
    before = values.take(cells)
    differs = (before != given.values) | (qualities.take(cells) != given.qualities)
    values.ravel()[cells], qualities.ravel()[cells] = given.values, given.qualities
    has_changed = np.zeros(len(keys), bool)
    has_changed[rows[differs]] = True
    counts = np.count_nonzero(values != MISSING, axis=1).tolist()
    has_codes = qualities.max(axis=1).tolist()

    def new_version(row: int) -> tuple[Any, ...]:
        point, day = keys[row]
        length = len(quarters_of(day))
        codes = qualities[row, :length].tobytes() if has_codes[row] else b""
        return (
            import_id,
            counts[row] == length,
            day,
            versions[row] + 1,
            pack(values[row, :length]),
            codes,
            *[point] * has_points,
        )

    copy_in(model, ["source", "is_whole", *names], map(new_version, np.flatnonzero(has_changed).tolist()))
    new, different = int(np.count_nonzero(before == MISSING)), int(np.count_nonzero(differs))
    return dict(zip(COUNTS, (new, different - new, len(differs) - different, missing), strict=True))
