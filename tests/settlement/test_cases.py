import pytest

from tests.support.cases import assert_matches
from tests.support.market import CASES, SHARED, Market

REAL_MONTH = SHARED / "cases" / "real-month"
ABSENT = pytest.mark.skipif(
    not REAL_MONTH.exists(), reason="It holds third-party data, which the project does not carry."
)


@pytest.mark.parametrize(
    "case", [*sorted(CASES.iterdir()), pytest.param(REAL_MONTH, marks=ABSENT)], ids=lambda c: c.name
)
def test_case(db, tmp_path, settings, case):
    settings.SETTLEMENT_CHUNK_POINTS = 3
    market = Market(tmp_path)
    market.load_folder(case / "inputs")
    for month in (case / "expected").iterdir():
        market.settle(month.name)
        for file in month.iterdir():
            assert_matches(file, market.export(file.stem, month.name))
