"""`/health` and `/metrics`."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from prometheus_client import CONTENT_TYPE_LATEST

from toe.core import health, metrics
from toe.core.requests import received_at

View = Callable[[HttpRequest], HttpResponse]


def _health(request: HttpRequest) -> HttpResponse:
    parts = health.parts()
    states = {"status": all(parts.values()), **parts}
    told = {name: "ok" if answers else "down" for name, answers in states.items()}
    return JsonResponse(told, status=200 if states["status"] else 503)


def _metrics(request: HttpRequest) -> HttpResponse:
    token = settings.METRICS_TOKEN
    has_token = bool(token) and constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {token}")
    if not has_token and (token or settings.PRODUCTION):
        message = "Send TOE_METRICS_TOKEN as `Authorization: Bearer <token>`.\n"
        return HttpResponse(message, "text/plain", 401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(metrics.exposition(received_at(request)), CONTENT_TYPE_LATEST)


_VIEWS = {"/health": never_cache(_health), "/metrics": never_cache(_metrics)}


def answer_monitors(get_response: View) -> View:
    """Middleware, because a monitor asks by address and without TLS, which the next ones would turn away."""
    return lambda request: _VIEWS.get(request.path_info, get_response)(request)
