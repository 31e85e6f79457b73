"""`/health`: whether this process reaches what it depends on."""

from collections.abc import Callable

from django.db import DatabaseError, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from kombu.exceptions import OperationalError

from toe.core.jobs import app


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return False
    return True


def broker_answers() -> bool:
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except OperationalError:
        return False
    return True


_CHECKS: dict[str, Callable[[], bool]] = {"database": _database_answers, "broker": broker_answers}


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    results = {name: "ok" if check() else "down" for name, check in _CHECKS.items()}
    healthy = "down" not in results.values()
    return JsonResponse({"status": "ok" if healthy else "down", **results}, status=200 if healthy else 503)
