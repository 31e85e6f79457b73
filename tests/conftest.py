import gc

import pytest
from django.db import connections
from hypothesis import HealthCheck, settings

from tests.support.installation import Installation
from tests.support.market import A, B, C, Market, at
from tests.support.snapshots import remembered
from tests.support.staff import Staff
from toe.local.home import Home
from toe.local.servers import embedded

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    with embedded(Home.from_environment(), "postgres", "valkey"):
        yield
        connections.close_all()


@pytest.fixture
def market(db, tmp_path):
    """Parties, agreements and transfer prices, and no point yet."""
    return remembered(Market(tmp_path), Market.with_parties)


@pytest.fixture
def installation(tmp_path):
    with Installation(tmp_path / "home") as installed:
        yield installed


@pytest.fixture
def month(market):
    return remembered(market, march)


def march(market):
    """March 2025, ready to settle. Every point usually takes 20 MW, and on the 19th from 17:00 to 17:30:

    | Point | FSP   | Supplier | Source BRP | DSO   | Delivers |
    | A     | FSP-A | SUP-1    | BRP-1      | DSO-1 | 5, 6     |
    | B     | FSP-A | SUP-2    | BRP-1      |       | -2, 1    |
    | C     | FSP-B | SUP-1    | BRP-2      |       | 3, 3     |
    """
    market.point(A, grid="distribution", dso="DSO-1", name="Site A")
    market.point(B, supplier="SUP-2", name="Site B")
    market.point(C, fsp="FSP-B", brp_source="BRP-2", name="Site C")
    for ean, measured in {A: (15, 14), B: (22, 19), C: (17, 17)}.items():
        during = dict(zip((at("2025-03-19T17:00"), at("2025-03-19T17:15")), measured, strict=True))
        market.meter("2025-03-10", "2025-03-19", lambda local, during=during: during.get(at(local), 20), ean)
    market.activate("2025-03-19T17:00", {A: [5, 5], B: [1, 1]})
    market.activate("2025-03-19T17:00", {C: [3, 3]}, "B1", "FSP-B")


@pytest.fixture
def staff(admin_client):
    return Staff(admin_client)


@pytest.fixture
def clock(time_machine):
    """Stops the clock at a Brussels time."""
    return lambda instant: time_machine.move_to(at(instant), tick=False)


def pytest_collection_modifyitems(items):
    """The longest files go first, so that the workers end together."""
    items.sort(
        key=lambda item: item.path.parent.name not in ("chaos", "confidentiality", "deployment", "processes", "tests")
    )


def pytest_collection_finish():
    # The collector would walk all imported modules again and again, and at its usual pace take a tenth of the time.
    gc.freeze()
    gc.set_threshold(200_000)
