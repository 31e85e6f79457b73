"""Finding what the apps offer, so that `toe` imports none of them."""

from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from django.apps import apps
from django.conf import settings


def offered(module: str, name: str) -> Iterator[Any]:
    """The attribute `name` of each of our apps' `module`, lowest app first."""
    for app in apps.get_app_configs():
        if app.name in settings.TOE_APPS and find_spec(f"{app.name}.{module}"):
            found = import_module(f"{app.name}.{module}")
            if hasattr(found, name):
                yield getattr(found, name)
