import pytest

from tests.files.readers import Reader
from toe.tables import text


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)


@pytest.fixture
def small_pieces(monkeypatch):
    """Makes a short file take the paths of a long one."""
    monkeypatch.setattr(text, "FIRST_PIECE_BYTES", 64)
    monkeypatch.setattr(text, "PIECE_BYTES", 256)
