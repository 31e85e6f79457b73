"""Short-lived notes in Redis, whose loss does no harm: request counts and the scheduler's pulse."""

from functools import cache

from django.conf import settings
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry


@cache
def _server() -> Redis:
    # The one retry replaces a connection that a restart broke.
    retry = Retry(NoBackoff(), 1)
    return Redis.from_url(settings.REDIS_URL, socket_timeout=0.5, socket_connect_timeout=0.5, retry=retry)


def count(name: str, seconds: int, amount: int = 1) -> int:
    """Add to a counter that is kept for so long after, and give it. Without Redis it is 0."""
    try:
        together = _server().pipeline()
        together.incr(f"toe:{name}", amount)
        together.expire(f"toe:{name}", seconds)
        return together.execute()[0]
    except RedisError:
        return 0


def exists(name: str) -> bool:
    try:
        return bool(_server().exists(f"toe:{name}"))
    except RedisError:
        return False


def answers() -> bool:
    try:
        return bool(_server().ping())
    except RedisError:
        return False
