"""What is noted of every HTTP request before anything else happens."""

import logging
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from datetime import datetime
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, UnreadablePostError
from django.utils import timezone

from toe.core.actors import Actor, Door, new_request_id

logger = logging.getLogger(__name__)

current_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


def stamp_requests(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that gives a request its id and its time of receipt. It must come first."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.content_type == "application/json":
            # A message has arrived when all of it has, or its sender could choose the volumes after the deadline.
            with suppress(RequestDataTooBig, UnreadablePostError):
                request.body  # noqa: B018
        request.META["toe.received_at"] = timezone.now()
        request.META["toe.request_id"] = new_request_id()
        token = current_request.set(request)
        started = time.monotonic()
        try:
            response = get_response(request)
            _log(request, response, time.monotonic() - started)
        finally:
            current_request.reset(token)
        response["X-Request-ID"] = request_id(request)
        return response

    return middleware


def _log(request: HttpRequest, response: HttpResponse, seconds: float) -> None:
    # The route and not the path, which can hold an EAN or a reference.
    route = f"/{request.resolver_match.route}" if request.resolver_match else None
    told = {"method": request.method, "route": route, "status": response.status_code}
    if route or response.status_code >= 400:
        logger.info("request", extra=told | {"party": request.META.get("toe.party"), "ms": round(seconds * 1000)})


def note_party(request: HttpRequest, code: str) -> None:
    request.META["toe.party"] = code


def received_at(request: HttpRequest) -> datetime:
    return request.META["toe.received_at"]


def request_id(request: HttpRequest) -> str:
    return request.META["toe.request_id"]


def logged_in_actor(request: HttpRequest, reason: str = "", door: Door = Door.ADMIN, party: str = "") -> Actor:
    user: Any = request.user
    return Actor(user.get_username(), door, reason, user.pk, party, request_id(request))


def ambient_actor() -> Actor:
    """For changes that Django makes by itself, such as to users and groups."""
    request = current_request.get()
    if request is None or not hasattr(request, "user"):
        return Actor.at_terminal(reason=" ".join(["toe", *sys.argv[1:2]]))
    return logged_in_actor(request, f"At {request.path}")
