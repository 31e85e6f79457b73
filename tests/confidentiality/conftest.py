import gc
from functools import cache

import pytest

from tests.confidentiality.world import World
from toe.api import admission

#: The product's own caches, with room for all our queries.
_ROOMY = {name: cache(getattr(admission, name).__wrapped__) for name in ("_parse_again", "_validate_again")}


@pytest.fixture
def world(db, tmp_path, monkeypatch):
    for name, roomy in _ROOMY.items():
        monkeypatch.setattr(admission, name, roomy)
    # At its usual pace the collector takes a tenth of the time.
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    with World(tmp_path).running() as running:
        yield running
    gc.set_threshold(*usual)
