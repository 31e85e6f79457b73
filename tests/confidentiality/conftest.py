import gc

import pytest

from tests.confidentiality.world import World


@pytest.fixture
def world(db, tmp_path):
    # At its usual pace the collector takes a tenth of the time.
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    with World(tmp_path).running() as running:
        yield running
    gc.set_threshold(*usual)
