"""`/graphql`: the API for tokens and for members who are logged in, and GraphiQL for browsers."""

from django.http import HttpRequest, HttpResponseBase
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt, csrf_protect

from toe.core.requests import received_at
from toe.market.time import Month, day_of
from toe.parties.views.access import View, member_context, token_context, unauthenticated


@never_cache
def _explorer(request: HttpRequest) -> HttpResponseBase:
    today, context = day_of(received_at(request)), member_context(request)
    values = {"today": today, "month": Month.of(today).plus(-1), "party": context and context.party}
    examples = render_to_string("parties/examples.graphql", values)
    settings = {"examples": examples, "csrfToken": get_token(request), "isMember": context is not None}
    return render(request, "parties/graphiql.html", {"settings": settings})


def endpoint(view: View) -> View:
    @csrf_exempt
    def guarded(request: HttpRequest) -> HttpResponseBase:
        if request.method == "GET" and "text/html" in request.headers.get("Accept", ""):
            return _explorer(request)
        if "Authorization" in request.headers:
            context = token_context(request)
            return view(request, context=context) if context else unauthenticated()
        # A browser sends its cookie along with any site's request, so that alone proves nothing.
        context = member_context(request)
        return csrf_protect(view)(request, context=context) if context else unauthenticated()

    return guarded
