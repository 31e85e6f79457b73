"""Preparing the next item while the caller works on this one."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")
_END: Any = object()


def ahead(items: Iterator[T]) -> Iterator[T]:
    """polars, NumPy and the disk work without the interpreter's lock. `items` must not use the database."""
    with ThreadPoolExecutor(1) as background:
        coming = background.submit(next, items, _END)
        while (item := coming.result()) is not _END:
            coming = background.submit(next, items, _END)
            yield item
