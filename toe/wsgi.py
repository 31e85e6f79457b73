import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "toe.settings")

application = get_wsgi_application()

# Build the routes and the GraphQL schema now, so that no request against a deadline pays for it.
get_resolver().check()
