"""Storing metering and prices. A day gets a new version only if one of its values changes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db import transaction

from settlement.models import MeteringDay, PriceDay
from toe.core.database import Lock, copy_in, fetch_binary, lock
from toe.market.quantities import MISSING, Codes, Integers, pack, unpack, unpack_codes
from toe.market.time import day_of, quarter_start, quarters_of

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


def _record(model: Any, given: Values, import_id: int) -> dict[str, int]:
    is_given = given.values != MISSING
    quarters, quarter_places = np.unique(given.quarters[is_given], return_inverse=True)
    day_of_quarter = [day_of(quarter_start(quarter)) for quarter in quarters.tolist()]
    days = sorted(set(day_of_quarter))
    day_places = np.searchsorted([quarters_of(day).start for day in days], quarters, side="right") - 1
    positions = quarters - np.array([quarters_of(day).start for day in day_of_quarter], dtype=np.int64)
    points, point_places = np.unique(given.points[is_given], return_inverse=True)
    pairs, rows = np.unique(point_places * len(days) + day_places[quarter_places], return_inverse=True)
    keys = [(int(points[pair // len(days)]), days[pair % len(days)]) for pair in pairs.tolist()]

    values = np.full((len(keys), _LONGEST_DAY), MISSING, np.int64)
    qualities = np.zeros(values.shape, np.uint8)
    versions = [0] * len(keys)
    row_of = {key: row for row, key in enumerate(keys)}
    has_points = model is MeteringDay
    stored = model.objects.filter(day__any=days).order_by("version")
    if has_points:
        stored = stored.filter(point__any=points.tolist())
    names = ["day", "version", "packed_values", "packed_qualities", *["point"] * has_points]
    for day, version, old_values, old_qualities, *point in fetch_binary(stored.values_list(*names)):
        if (row := row_of.get((point[0] if point else 0, day))) is not None:
            versions[row] = version
            values[row, : len(old_values) // 8] = unpack(old_values)
            qualities[row] = unpack_codes(old_qualities.ljust(_LONGEST_DAY, b"\0"))

    cells = (rows, positions[quarter_places])
    is_new = values[cells] == MISSING
    differs = (values[cells] != given.values[is_given]) | (qualities[cells] != given.qualities[is_given])
    values[cells], qualities[cells] = given.values[is_given], given.qualities[is_given]

    def new_version(row: int) -> tuple[Any, ...]:
        point, day = keys[row]
        length = len(quarters_of(day))
        codes = qualities[row, :length].tobytes() if qualities[row].any() else b""
        return import_id, day, versions[row] + 1, pack(values[row, :length]), codes, *[point] * has_points

    copy_in(model, ["source", *names], map(new_version, np.unique(rows[differs]).tolist()))
    return {
        "new": int(is_new.sum()),
        "changed": int((differs & ~is_new).sum()),
        "unchanged": int((~differs).sum()),
        "missing": int((~is_given).sum()),
    }
