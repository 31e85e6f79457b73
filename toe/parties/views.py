from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse

from toe.api.context import Context
from toe.api.view import refusal
from toe.core.actors import Actor, Door
from toe.core.requests import received_at, request_id
from toe.parties.operations import tokens


def token_required(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Calls the view with the `context` of the bearer token's party."""

    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        now = received_at(request)
        token = tokens.authenticate(secret.strip(), at=now) if scheme.lower() == "bearer" else None
        if token is None:
            response = refusal(401, "UNAUTHENTICATED", "Send a valid token as `Authorization: Bearer <token>`.")
            response["WWW-Authenticate"] = "Bearer"
            return response
        actor = Actor(f"token {token.name}", Door.API, party=token.party.code, request_id=request_id(request))
        return view(request, context=Context(token.party, actor, now, not token.read_only), **arguments)

    return guarded
