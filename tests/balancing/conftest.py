import pytest

from tests.support.balancing import Balancing
from tests.support.snapshots import remembered


@pytest.fixture
def market(db, tmp_path):
    return remembered(Balancing(tmp_path), Balancing.with_pools)
