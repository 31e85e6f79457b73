from itertools import chain

from django.contrib import admin
from django.urls import path

from toe.api.view import GraphQLView, server_error
from toe.core.discovery import offered
from toe.parties.views.graphql import endpoint
from toe.schema import schema

admin.autodiscover()
_ADMIN_PAGES = chain(*offered("admin", "PAGES"))

urlpatterns = [
    *(path(f"admin/{route}", admin.site.admin_view(view), name=name) for route, view, name in _ADMIN_PAGES),
    path("admin/", admin.site.urls),
    path("graphql", endpoint(GraphQLView.as_view(schema=schema)), name="graphql"),
    *chain(*offered("views", "URLS")),
]

handler500 = server_error
