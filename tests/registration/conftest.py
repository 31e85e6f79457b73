import pytest


@pytest.fixture(autouse=True)
def first_of_march(clock, market):
    """The market's own rows keep the time at which they were first built."""
    clock("2025-03-01T12:00")
