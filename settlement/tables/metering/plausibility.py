"""Readings that are far from what a point is known for, as after a slip between W, kW and MW."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from settlement.models import MeteringDay
from settlement.operations.series import Values
from settlement.tables.metering.netting import first_of_each
from toe.core.database import fetch_binary
from toe.market.identifiers import format_ean
from toe.market.quantities import MISSING, Integers, format_decimal, from_millionths, unpack

_HISTORY_DAYS = 7
#: A site's peak can be many times last week's, and far lower during a closure. A slip is a thousandfold.
_TIMES_ABOVE, _TIMES_BELOW = 50, 200
#: A spike is judged against the file's own readings if it has this many that are not 0.
_FEWEST_OTHERS = 24


def _sizes(watts: Integers) -> Integers:
    return np.abs(np.where(watts == MISSING, 0, watts))


def _mw(watts: float) -> str:
    return f"{format_decimal(from_millionths(int(watts)))} MW"


def _stored_peaks(points: list[int]) -> dict[int, int]:
    """Over the last days that each point has readings for."""
    rows = fetch_binary(
        f"""
        SELECT point, packed_values FROM unnest('{{{",".join(map(str, points))}}}'::int8[]) AS point, LATERAL (
            SELECT DISTINCT ON (day) packed_values FROM {MeteringDay._meta.db_table} WHERE point_id = point
            ORDER BY day DESC, version DESC LIMIT {_HISTORY_DAYS}
        ) AS recent
        """
    )
    days = defaultdict(list)
    for point, packed in rows:
        days[point].append(packed)
    return {point: int(_sizes(unpack(b"".join(packed))).max()) for point, packed in days.items()}


def doubts(readings: Values, lines: Integers) -> Iterator[str]:
    """At most one for each point. The readings are grouped by point, and not stored yet."""
    firsts, sizes = first_of_each(readings.points), _sizes(readings.values)
    points = readings.points[firsts].tolist()
    stored = _stored_peaks(points)
    for point, first, own in zip(points, firsts.tolist(), np.split(sizes, firsts[1:]), strict=True):
        place = int(own.argmax())
        peak, known, others = int(own[place]), stored.get(point, 0), np.count_nonzero(own) - 1
        if known and peak > known * _TIMES_ABOVE:
            problem = f"far above its recent peak of {_mw(known)}"
        elif 0 < peak * _TIMES_BELOW < known:
            problem = f"far below its recent peak of {_mw(known)}"
        elif others >= _FEWEST_OTHERS and peak > (usual := (own.sum() - peak) / others) * _TIMES_BELOW:
            problem = f"far above its average of {_mw(usual)} in this file"
        else:
            continue
        yield f"Line {lines[first + place]}: {format_ean(point)} peaks at {_mw(peak)}, {problem}. Check the unit."
