"""The frame of the portal: who is logged in, for which party, and which pages that party has.

Apps offer their pages as `PORTAL` in their `views` module.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import wraps
from itertools import chain
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from toe.api.context import Context
from toe.api.throttle import ThrottledError, count_read
from toe.core.discovery import offered
from toe.core.faults import RefusedError
from toe.market.time import Month, parse_day
from toe.market.values import InvalidValueError
from toe.market.words import Role
from toe.parties.views.access import CHOSEN_PARTY, View, member_context, memberships


@dataclass(frozen=True)
class MenuItem:
    title: str
    url_name: str
    roles: Sequence[Role] = tuple(Role)
    #: The lowest comes first, and is where a member lands.
    rank: int = 50


def menu(context: Context) -> list[MenuItem]:
    items = (item for item in chain(*offered("views", "PORTAL")) if set(item.roles) & set(context.party.roles))
    return sorted(items, key=lambda item: item.rank)


def page(*roles: Role) -> Callable[[Callable[..., Any]], View]:
    """Decorates `view(request, context)`. A refusal becomes a message, and a POST needs the right to write."""

    def decorate(view: Callable[..., Any]) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            context = member_context(request)
            if context is None:
                return render(request, "parties/no_party.html", status=403)
            if roles and not set(roles) & set(context.party.roles):
                raise Http404
            try:
                if request.method == "POST":
                    _require_same_party(request, context)
                else:
                    count_read(context)
                return view(request, context, **arguments)
            except ThrottledError as error:
                messages.error(request, str(error))
                response = show(request, context, "parties/portal.html", "Too many requests", status=429)
                response["Retry-After"] = error.retry_after
                return response
            except (RefusedError, InvalidValueError) as error:
                messages.error(request, str(error))
                if request.method == "POST":
                    return redirect(request.get_full_path())
                return show(request, context, "parties/portal.html", "That cannot be shown", status=400)

        return never_cache(login_required(guarded))

    return decorate


def _require_same_party(request: HttpRequest, context: Context) -> None:
    if not context.may_write:
        raise RefusedError.because("Your access is read-only.")
    if request.POST.get("party") != context.party.code:
        raise RefusedError.because("You have switched to another party since that page was opened. Nothing was done.")
    if any("\0" in value for value in request.POST.values()):
        raise RefusedError.because("Text cannot hold a NUL character.")


def show(request: HttpRequest, context: Context, template: str, title: str, **values: Any) -> HttpResponse:
    frame = {
        "party": context.party,
        "may_write": context.may_write,
        "memberships": memberships(request),
        "menu": menu(context),
    }
    return render(request, template, {"title": title, **frame, **values}, status=values.get("status"))


def paged(request: HttpRequest, rows: Any, size: int = 100) -> Any:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def chosen_day(request: HttpRequest, default: date, name: str = "day") -> date:
    return parse_day(request.GET[name]) if request.GET.get(name) else default


def chosen_month(request: HttpRequest, default: date) -> Month:
    return Month.parse(request.GET["month"]) if request.GET.get("month") else Month.of(default)


@never_cache
@login_required
def home(request: HttpRequest) -> HttpResponseBase:
    if context := member_context(request):
        return redirect(menu(context)[0].url_name)
    user: Any = request.user
    return redirect("admin:index") if user.is_staff else render(request, "parties/no_party.html", status=403)


@require_POST
@login_required
def switch_party(request: HttpRequest) -> HttpResponseBase:
    if (code := request.POST.get("party")) not in [one.party.code for one in memberships(request)]:
        raise Http404
    request.session[CHOSEN_PARTY] = code
    return redirect("home")


@dataclass(frozen=True)
class Filter:
    """An input above a list."""

    name: str
    label: str
    value: str
    type: str = "text"
    options: Sequence[tuple[str, str]] = ()


def listing(
    request: HttpRequest,
    context: Context,
    title: str,
    *sections: tuple[str, str],
    lead: str = "",
    filters: Sequence[Filter] = (),
    page: Any = None,
) -> HttpResponse:
    """A page made of sections, each a heading, which may be empty, and its HTML."""
    return show(
        request, context, "parties/portal.html", title, sections=sections, lead=lead, filters=filters, page=page
    )
