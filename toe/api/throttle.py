"""How often a caller may ask. Reads and mutations are counted apart, so that reads never hold up a notification."""

from django.conf import settings

from toe.api.context import Context
from toe.core import scratch
from toe.core.faults import Fault, RefusedError
from toe.market.errors import ErrorCode


class ThrottledError(RefusedError):
    def __init__(self, message: str, retry_after: int) -> None:
        super().__init__([Fault(f"{message} Try again in {retry_after} s.", code=ErrorCode.RATE_LIMITED)])
        self.retry_after = retry_after


def _count(context: Context, what: str, limit: int, amount: int) -> None:
    minute, second = divmod(int(context.now.timestamp()), 60)
    if scratch.count(f"{what}:{context.caller}:{minute}", 120, amount) > limit:
        raise ThrottledError(f"You have sent more than {limit:,} {what} in this minute.", 60 - second)


def count_mutations(context: Context, amount: int) -> None:
    _count(context, "mutations", settings.MUTATIONS_PER_MINUTE, amount)


def count_read(context: Context) -> None:
    _count(context, "reads", settings.READS_PER_MINUTE, 1)
