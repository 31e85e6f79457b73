"""What is noted of every HTTP request before anything else happens."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from toe.core.actors import Actor, Door, new_request_id


def stamp_requests(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that gives a request its id and its time of receipt. It must come first."""

    def middleware(request: HttpRequest) -> HttpResponse:
        request.META["toe.received_at"] = timezone.now()
        request.META["toe.request_id"] = new_request_id()
        response = get_response(request)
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
