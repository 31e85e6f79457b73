"""What is noted of every HTTP request before anything else happens."""

import sys
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from datetime import datetime
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from toe.core.actors import Actor, Door, new_request_id

current_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


def stamp_requests(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that gives a request its id and its time of receipt. It must come first."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.content_type == "application/json":
            # A message has arrived when all of it has, or its sender could choose the volumes after the deadline.
            with suppress(RequestDataTooBig):
                request.body  # noqa: B018
        request.META["toe.received_at"] = timezone.now()
        request.META["toe.request_id"] = new_request_id()
        token = current_request.set(request)
        try:
            response = get_response(request)
        finally:
            current_request.reset(token)
        response["X-Request-ID"] = request_id(request)
        return response

    return middleware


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
