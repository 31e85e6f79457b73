"""The table that tells a source BRP what is activated in its perimeter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from toe.market.quantities import Integers

#: A row of a table: the quarter number, and the sums of the volumes and of both maxima in watts.
COLUMNS = 4


@dataclass(frozen=True, eq=False)
class Listing:
    """One BRP's points in one activation, with their latest volumes."""

    start: int
    points: Integers
    watts: Integers
    max_down: Integers
    max_up: Integers
    #: Two such listings never have a point at the same time, as with DA/ID.
    is_exclusive: bool


def rows(listings: Sequence[Listing]) -> Integers:
    """A row for every quarter-hour in which a point is listed. A point in two activations counts once."""
    covering: dict[int, list[Listing]] = {}
    for listing in listings:
        for offset in range(listing.watts.shape[1]):
            covering.setdefault(listing.start + offset, []).append(listing)
    sums = {listing: listing.watts.sum(axis=0).tolist() for listing in listings}
    limits = {listed: _wider_limits(listed) for listed in set(map(tuple, covering.values()))}
    table = [
        (quarter, sum(sums[one][quarter - one.start] for one in listed), *limits[tuple(listed)])
        for quarter, listed in sorted(covering.items())
    ]
    return np.array(table, dtype=np.int64).reshape(-1, COLUMNS)


def _wider_limits(listed: Sequence[Listing]) -> tuple[int, int]:
    if all(one.is_exclusive for one in listed):
        return sum(int(one.max_down.sum()) for one in listed), sum(int(one.max_up.sum()) for one in listed)
    points, places = np.unique(np.concatenate([one.points for one in listed]), return_inverse=True)
    down, up = np.zeros((2, len(points)), np.int64)
    np.minimum.at(down, places, np.concatenate([one.max_down for one in listed]))
    np.maximum.at(up, places, np.concatenate([one.max_up for one in listed]))
    return int(down.sum()), int(up.sum())
