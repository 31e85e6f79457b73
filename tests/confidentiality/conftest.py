from functools import cache

import pytest

from tests.confidentiality.world import World
from toe.api import documents

#: The product's own caches, with room for all our queries.
_ROOMY = {name: cache(getattr(documents, name).__wrapped__) for name in ("_parse_again", "validate_again")}


@pytest.fixture
def world(db, tmp_path, monkeypatch):
    for name, roomy in _ROOMY.items():
        monkeypatch.setattr(documents, name, roomy)
    with World(tmp_path).running() as running:
        yield running
