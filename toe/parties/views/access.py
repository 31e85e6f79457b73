"""Finding out for which party a request is made: by its bearer token, or by the member who is logged in."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from toe.api.context import Context
from toe.api.throttle import ThrottledError, count_read
from toe.api.view import refusal, throttled
from toe.core.actors import Actor, Door
from toe.core.faults import RefusedError
from toe.core.requests import logged_in_actor, note_party, received_at, request_id
from toe.market.errors import ErrorCode
from toe.market.values import InvalidValueError
from toe.parties.models import Membership
from toe.parties.operations import tokens

View = Callable[..., HttpResponseBase]

CHOSEN_PARTY = "toe.party"


def token_context(request: HttpRequest) -> Context | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    now = received_at(request)
    token = tokens.authenticate(secret.strip(), at=now) if scheme.lower() == "bearer" else None
    if token is None:
        return None
    note_party(request, token.party.code)
    actor = Actor(f"token {token.name}", Door.API, "Sent to the API", None, token.party.code, request_id(request))
    return Context(token.party, actor, now, not token.read_only, caller=f"token {token.pk}")


def memberships(request: HttpRequest) -> list[Membership]:
    if not request.user.is_authenticated:
        return []
    return list(Membership.objects.filter(user=request.user.pk).select_related("party").order_by("party__code"))


def member_context(request: HttpRequest) -> Context | None:
    """For the party that the member has chosen, or else the first."""
    found = memberships(request)
    if not found:
        return None
    chosen = next((one for one in found if one.party.code == request.session.get(CHOSEN_PARTY)), found[0])
    note_party(request, chosen.party.code)
    actor = logged_in_actor(request, "Sent from the portal", Door.PORTAL, chosen.party.code)
    return Context(chosen.party, actor, received_at(request), not chosen.read_only, caller=f"user {request.user.pk}")


def unauthenticated() -> HttpResponse:
    response = refusal(401, ErrorCode.UNAUTHENTICATED, "Send a valid token as `Authorization: Bearer <token>`.")
    response["WWW-Authenticate"] = "Bearer"
    return response


def download(staff_permission: str = "") -> Callable[[View], View]:
    """For files that a token or a member may fetch. Staff with the permission get None as their `context`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            user: Any = request.user
            if "Authorization" in request.headers:
                context, is_staff = token_context(request), False
            else:
                is_staff = bool(staff_permission) and user.is_staff and user.has_perm(staff_permission)
                context = None if is_staff else member_context(request)
            if context is None and not is_staff:
                return unauthenticated()
            try:
                if context:
                    count_read(context)
                return view(request, context, **arguments)
            except ThrottledError as error:
                return throttled(error)
            except RefusedError as error:
                code = error.faults[0].code
                return refusal(404 if code == ErrorCode.NOT_FOUND else 400, code, str(error))
            except InvalidValueError as error:
                return refusal(400, ErrorCode.INVALID_INPUT, str(error))

        return never_cache(require_safe(guarded))

    return decorate
