import gc
import os
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from toe.core.pooled.base import POOL, SETTINGS

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "toe.settings")

# A burst gets a thread for each request, so that each is stamped on arrival. They then queue for a connection.
_database: Any = settings.DATABASES["default"]
_database |= SETTINGS | {"OPTIONS": _database.get("OPTIONS", {}) | {"pool": POOL}}

application = get_wsgi_application()

# Build the routes and the GraphQL schema now, so that no request against a deadline pays for it.
get_resolver().check()
# What is loaded by now stays, so the collector need not walk it again, nor copy it into each forked worker.
gc.freeze()
