"""Whether the parts that the product depends on are there."""

from collections.abc import Callable

import psycopg
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections

from toe.core import scratch
from toe.core.pooled import base as pooled

_PULSE = "pulse"
_PULSE_LASTS_SECONDS = 15
_PATIENCE_SECONDS = 4


def database_answers() -> bool:
    try:
        # A request would wait two minutes for the pool, which suits a notification and not a monitor.
        if isinstance(database := connections[DEFAULT_DB_ALIAS], pooled.DatabaseWrapper):
            database.pool.putconn(database.working_connection(_PATIENCE_SECONDS))
        else:
            with database.cursor() as cursor:
                cursor.execute("SELECT 1")
    except (DatabaseError, psycopg.Error):
        return False
    return True


def note_pulse() -> None:
    scratch.count(_PULSE, _PULSE_LASTS_SECONDS)


def scheduler_works() -> bool:
    """The pulse is a task like the sweeps, so it takes both the scheduler and a worker of the live queue."""
    return scratch.exists(_PULSE)


_CHECKS: dict[str, Callable[[], bool]] = {
    "database": database_answers,
    "broker": scratch.answers,
    "scheduler": scheduler_works,
}


def parts() -> dict[str, bool]:
    return {name: check() for name, check in _CHECKS.items()}
