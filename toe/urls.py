from django.contrib import admin
from django.urls import path
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import RedirectView

from toe.api.view import GraphQLView
from toe.core.health import health
from toe.parties.views import token_required
from toe.schema import schema

urlpatterns = [
    path("", RedirectView.as_view(url="/admin/")),
    path("admin/", admin.site.urls),
    path("graphql", csrf_exempt(token_required(GraphQLView.as_view(schema=schema)))),
    path("health", health),
]
