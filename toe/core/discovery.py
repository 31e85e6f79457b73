"""Finding what the apps offer, so that `toe` imports none of them."""

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from django.apps import apps
from django.conf import settings


@cache
def _exists(module: str) -> bool:
    try:
        return find_spec(module) is not None
    except ModuleNotFoundError:  # Its package is missing too.
        return False


def offered(module: str, name: str) -> Iterator[Any]:
    """The attribute `name` of each of our apps' `module`, lowest app first."""
    for app in apps.get_app_configs():
        if app.name in settings.TOE_APPS and _exists(f"{app.name}.{module}"):
            found = import_module(f"{app.name}.{module}")
            if hasattr(found, name):
                yield getattr(found, name)
