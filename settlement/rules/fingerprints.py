"""A number for each point that changes when the terms of any of its deliveries do.

Runs store these, so the calculation here is part of the format. It is spelled out because the hashes of
NumPy and polars may change between versions. A term that is 0 or empty adds nothing, so a term can be
introduced later without changing the fingerprints of earlier runs.
"""

import hashlib

import numpy as np
import polars as pl
from numpy.typing import NDArray

from settlement.rules.deliveries import TERMS

FINGERPRINTS = np.dtype([("point", "<i8"), ("fingerprint", "<u8")])

# `notification` stands for `notified`, since a version never changes.
_NAMES = [name for name in TERMS if name != "notified"]


def _hash(value: bytes | str) -> int:
    data = value.encode() if isinstance(value, str) else value
    return int.from_bytes(hashlib.blake2b(data, digest_size=8).digest(), "little") if data else 0


def _mix(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """A one-to-one scramble that keeps 0 at 0, with the constants of SplitMix64."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        words = (words ^ (words >> np.uint64(shift))) * np.uint64(factor)
    return words ^ (words >> np.uint64(31))


def _as_words(column: pl.Series) -> NDArray[np.uint64]:
    if column.dtype in (pl.String, pl.Binary):
        distinct = column.unique()
        hashes = pl.Series([_hash(value) for value in distinct], dtype=pl.UInt64)
        return column.replace_strict(distinct, hashes, return_dtype=pl.UInt64).to_numpy()
    return column.to_physical().cast(pl.Int64).to_numpy().view(np.uint64)


def of(terms: pl.DataFrame) -> NDArray[np.void]:
    """One for each point, ascending."""
    points, places = np.unique(terms["point"].to_numpy(), return_inverse=True)
    found = np.zeros(len(points), FINGERPRINTS)
    if len(terms):
        rows = sum(_mix(_as_words(terms[name]) * np.uint64(_hash(name) | 1)) for name in _NAMES)
        np.add.at(found["fingerprint"], places, _mix(np.asarray(rows)))
    found["point"] = points
    return found


def differing(these: NDArray[np.void], those: NDArray[np.void]) -> NDArray[np.int64]:
    """The points whose fingerprint differs, or that only one side has."""
    shared, here, there = np.intersect1d(these["point"], those["point"], assume_unique=True, return_indices=True)
    same = shared[these["fingerprint"][here] == those["fingerprint"][there]]
    return np.setdiff1d(np.union1d(these["point"], those["point"]), same, assume_unique=True)
