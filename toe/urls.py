from itertools import chain

from django.contrib import admin
from django.urls import path
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import RedirectView

from toe.api.view import GraphQLView
from toe.core.discovery import offered
from toe.core.health import health
from toe.parties.views import token_required
from toe.schema import schema

_ADMIN_PAGES = chain(*offered("admin", "PAGES"))

urlpatterns = [
    path("", RedirectView.as_view(url="/admin/")),
    *(path(f"admin/{route}", admin.site.admin_view(view), name=name) for route, view, name in _ADMIN_PAGES),
    path("admin/", admin.site.urls),
    path("graphql", csrf_exempt(token_required(GraphQLView.as_view(schema=schema)))),
    path("health", health),
    *chain(*offered("views", "URLS")),
]
