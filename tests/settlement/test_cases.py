import pytest

from tests.support.cases import assert_matches
from tests.support.market import CASES, SHARED, Market

ELSEWHERE = [
    "real-month",
    "declared-baseline",
    "overlap-with-mfrr",
    "combo-da-id-allowed",
    "combo-da-id-forbidden",
    "combo-free-and-flex",
]
ABSENT = pytest.mark.skipif(
    not (SHARED / "cases").exists(), reason="The project does not carry third-party data and cases."
)


@pytest.mark.parametrize(
    "case",
    [*sorted(CASES.iterdir()), *(pytest.param(SHARED / "cases" / name, marks=ABSENT) for name in ELSEWHERE)],
    ids=lambda c: c.name,
)
def test_case(db, tmp_path, settings, case):
    settings.SETTLEMENT_CHUNK_POINTS = 3
    market = Market(tmp_path)
    market.load_folder(case / "inputs")
    for month in (case / "expected").iterdir():
        market.settle(month.name)
        for file in month.iterdir():
            assert_matches(file, market.export(file.stem, month.name))
