"""The table that tells a source BRP what is activated in its perimeter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from toe.market.quantities import Integers

#: A row of a table: the quarter number, and the sums of the volumes and of both maxima in watts.
COLUMNS = 4


@dataclass(frozen=True)
class Listing:
    """One BRP's points in one activation, with their latest volumes."""

    start: int
    points: Integers
    watts: Integers
    max_down: Integers
    max_up: Integers


def rows(listings: Sequence[Listing]) -> Integers:
    """A row for every quarter-hour in which a point is listed. A point in two activations counts once."""
    covering: dict[int, list[Listing]] = {}
    for listing in listings:
        for offset in range(listing.watts.shape[1]):
            covering.setdefault(listing.start + offset, []).append(listing)
    limits: dict[tuple[int, ...], tuple[int, int]] = {}
    table = []
    for quarter, listed in sorted(covering.items()):
        if (together := tuple(map(id, listed))) not in limits:
            limits[together] = _wider_limits(listed)
        table.append((quarter, sum(one.watts[:, quarter - one.start].sum() for one in listed), *limits[together]))
    return np.array(table, dtype=np.int64).reshape(-1, COLUMNS)


def _wider_limits(listed: Sequence[Listing]) -> tuple[int, int]:
    points, places = np.unique(np.concatenate([one.points for one in listed]), return_inverse=True)
    down, up = np.zeros((2, len(points)), np.int64)
    np.minimum.at(down, places, np.concatenate([one.max_down for one in listed]))
    np.maximum.at(up, places, np.concatenate([one.max_up for one in listed]))
    return int(down.sum()), int(up.sum())
