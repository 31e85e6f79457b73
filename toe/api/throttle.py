"""How often a caller may ask. Reads and mutations are counted apart, so that reads never hold up a notification."""

import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import connection

from toe.api.context import Context
from toe.core import scratch
from toe.core.faults import Fault, RefusedError
from toe.core.pooled.base import CONNECTIONS
from toe.market.errors import ErrorCode

# In each web process. The other connections and threads stay free for mutations.
READS_AT_ONCE = CONNECTIONS // 2
READS_IN_LINE = 40
READS_IN_LINE_OF_PARTY = 20

_turns = threading.BoundedSemaphore(READS_AT_ONCE)
_line: Counter[int] = Counter()
_line_lock = threading.Lock()


class ThrottledError(RefusedError):
    def __init__(self, message: str, retry_after: int) -> None:
        super().__init__([Fault(f"{message} Try again in {retry_after} s.", code=ErrorCode.RATE_LIMITED)])
        self.retry_after = retry_after


def _count(context: Context, what: str, limit: int) -> None:
    minute, second = divmod(int(context.now.timestamp()), 60)
    if scratch.count(f"{what}:{context.caller}:{minute}", 120) > limit:
        raise ThrottledError(f"You have sent more than {limit:,} {what} in this minute.", 60 - second)


def count_mutation(context: Context) -> None:
    _count(context, "mutations", settings.MUTATIONS_PER_MINUTE)


def count_read(context: Context) -> None:
    _count(context, "reads", settings.READS_PER_MINUTE)


@contextmanager
def reading(context: Context) -> Iterator[None]:
    """Count a read, and wait for its turn."""
    count_read(context)
    party = context.party.pk
    with _line_lock:
        if _line[party] >= READS_IN_LINE_OF_PARTY or _line.total() >= READS_IN_LINE:
            raise ThrottledError("Too many reads are under way at once.", 1)
        _line[party] += 1
    try:
        if not _turns.acquire(blocking=False):
            if not connection.in_atomic_block:
                connection.close()  # Back to the pool for as long as it waits.
            _turns.acquire()
        try:
            yield
        finally:
            _turns.release()
    finally:
        with _line_lock:
            _line[party] -= 1
