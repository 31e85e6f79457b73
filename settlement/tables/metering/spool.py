"""Rows on disk, taken back a few points at a time. That bounds memory, whatever a file's size and order."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import IO, Any, Self

import numpy as np
from numpy.typing import NDArray

GROUP_ROWS = 400_000
_BUCKETS = 4096
_TYPES = (np.int32, np.int32, np.uint8, np.uint8, np.int64, np.int32)


@dataclass(frozen=True)
class Rows:
    """Parallel arrays. Points and periods go by the numbers that the scan gave them."""

    points: NDArray[Any]
    periods: NDArray[Any]
    registers: NDArray[Any]
    qualities: NDArray[Any]
    watts: NDArray[Any]
    lines: NDArray[Any]

    @property
    def arrays(self) -> list[NDArray[Any]]:
        return [getattr(self, field.name) for field in fields(self)]

    def __getitem__(self, chosen: Any) -> Self:
        return type(self)(*(array[chosen] for array in self.arrays))

    def __len__(self) -> int:
        return len(self.points)

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        if len(parts) == 1:
            return parts[0]
        return cls(*map(np.concatenate, zip(*(part.arrays for part in parts), strict=True)))


class Spool:
    def __init__(self, file: IO[bytes]) -> None:
        self.file = file
        #: For each stretch that was added: where it starts in the file, and the first row of each bucket.
        self._stretches: list[tuple[int, NDArray[np.int32]]] = []
        self.rows = 0

    def add(self, rows: Rows) -> None:
        buckets = rows.points.astype(np.uint16) % _BUCKETS
        if (buckets[1:] < buckets[:-1]).any():
            order = np.argsort(buckets, kind="stable")
            rows, buckets = rows[order], buckets[order]
        starts = np.searchsorted(buckets, np.arange(_BUCKETS + 1, dtype=np.uint16)).astype(np.int32)
        self._stretches.append((self.file.tell(), starts))
        for array, kind in zip(rows.arrays, _TYPES, strict=True):
            self.file.write(np.ascontiguousarray(array, kind).data)
        self.rows += len(rows)

    def groups(self) -> Iterator[Rows]:
        """Each holds all rows of its points, and those of one point in the order in which they were added."""
        before = sum((starts for _, starts in self._stretches), np.zeros(_BUCKETS + 1, np.int64))
        first = 0
        while before[first] < self.rows:
            next_filled = np.searchsorted(before, before[first], side="right")
            end = int(max(np.searchsorted(before, before[first] + GROUP_ROWS, side="right") - 1, next_filled))
            yield self._read(first, end, int(before[end] - before[first]))
            first = end

    def _read(self, first: int, end: int, count: int) -> Rows:
        arrays = [np.empty(count, kind) for kind in _TYPES]
        file: Any = self.file
        filled = 0
        for place, starts in self._stretches:
            if length := int(starts[end] - starts[first]):
                for array in arrays:
                    file.seek(place + int(starts[first]) * array.itemsize)
                    file.readinto(array[filled : filled + length].data)
                    place += int(starts[-1]) * array.itemsize
                filled += length
        return Rows(*arrays)
