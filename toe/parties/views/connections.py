"""The portal's page for tokens and webhooks."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from toe.api.context import Context
from toe.market.values import parse_whole_number
from toe.parties import queries
from toe.parties.operations import tokens, webhooks
from toe.parties.views.portal import page, show

_LOGGED = 20


def _posted(request: HttpRequest, rows: QuerySet[Any]) -> Any:
    try:
        return get_object_or_404(rows, pk=UUID(request.POST.get("id", "")))
    except ValueError:
        raise Http404 from None


def _act(request: HttpRequest, context: Context) -> str:
    """Does what was posted, and gives a new secret if there is one."""
    party, form = context.party, request.POST
    acted: dict[str, Any] = {"actor": context.actor, "at": context.now}
    match form.get("do"):
        case "issue":
            days = parse_whole_number(form.get("days", ""), 1, tokens.LONGEST_TOKEN_DAYS)
            return tokens.issue_token(
                party, name=form.get("name", ""), read_only="read_only" in form, days=days, **acted
            )[1]
        case "register":
            return webhooks.register(party, form.get("url", "").strip(), (), **acted).secret
        case "rotate":
            webhook = _posted(request, queries.webhooks(party))
            webhooks.rotate_secret(webhook, **acted)
            return webhook.secret
        case "revoke":
            tokens.revoke_token(_posted(request, queries.tokens(party)), **acted)
            messages.success(request, "The token is revoked.")
        case "remove":
            webhooks.remove(_posted(request, queries.webhooks(party)), **acted)
            messages.success(request, "The webhook is removed.")
        case "resend":
            webhooks.resend(_posted(request, queries.webhook_deliveries(party)), **acted)
            messages.success(request, "The event is queued again.")
    return ""


@page()
def connections(request: HttpRequest, context: Context) -> HttpResponseBase:
    secret = ""
    # A secret is shown in the answer itself, since a redirect would have to keep it somewhere.
    if request.method == "POST" and not (secret := _act(request, context)):
        return redirect("connections")
    return show(
        request,
        context,
        "parties/connections.html",
        "Tokens and webhooks",
        secret=secret,
        now=context.now,
        tokens=queries.tokens(context.party).order_by("-created_at"),
        token_days=tokens.TOKEN_DAYS,
        webhooks=queries.webhooks(context.party).order_by("created_at"),
        deliveries=queries.webhook_deliveries(context.party).order_by("-event__sequence")[:_LOGGED],
    )
