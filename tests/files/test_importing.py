import json
import shutil

import pytest
from django.apps import apps
from python_calamine import CalamineWorkbook

from registration.models import PoolEntry
from settlement.models import MeteringDay
from tests.support.market import CASES, A, B, Market, column
from toe.tables.faults import FileRefusedError

INPUTS = CASES / "capped-delivery" / "inputs"


def row_counts():
    return {model._meta.label: model._base_manager.count() for model in apps.get_models()}


@pytest.mark.parametrize(
    ("file", "row", "said"),
    [
        ("parties.csv", "X,A name,trader", "line 9, column roles: 'trader' is not one of fsp, brp, supplier or dso."),
        ("parties.csv", "FSP-A,Another name,fsp", "line 9: Line 2 has the same code with other values."),
        ("supply.csv", f"{A},SUP-9,BRP-A,2025-01-01,", "line 5, column supplier: There is no party SUP-9."),
        ("supply.csv", f"{A},SUP-2,BRP-A,2025-01-01,", "line 5, column first_day: The point already has a supplier"),
        (
            "supply.csv",
            f"{A},BRP-A,BRP-A,2010-01-01,2010-01-02",
            "line 5, column supplier: BRP-A does not have the role",
        ),
        (
            "pool.csv",
            f"{A},FSP-A,da_id,N/A,N/A,,no,no,2010-01-01,2010-01-02",
            "line 5, column max_up_mw: The two maxima",
        ),
        (
            "metering.csv",
            f"{A[:-1]}1,2025-04-01T00:00:00+02:00,1",
            "line 4322, column ean: 541449000000000011 has a wrong",
        ),
        (
            "metering.csv",
            "541449000000000997,2025-04-01T00:00:00+02:00,1",
            "line 4322, column ean: There is no delivery",
        ),
        (
            "metering.csv",
            f"{A},2025-04-01T00:07:00+02:00,1",
            "line 4322, column start: '2025-04-01T00:07:00+02:00' is not on",
        ),
        ("metering.csv", f"{A},2025-04-01T00:00:00+02:00,NaN", "line 4322, column mw: 'NaN' is not a number"),
        ("metering.csv", f"{A},2025-03-05T00:00:00+01:00,21", "line 4322, column mw: Line 2 gives another value"),
        ("metering.csv", f"{A},2025-04-01T00:00:00+02:00,1,5", "line 4322: The row has 4 cells"),
        ("notifications.csv", f"A2,FSP-A,3,2025-03-19T16:54:00Z,{A},2025-03-19T17:00:00Z,1", "line 11, column type:"),
    ],
)
def test_a_bad_row_is_named_and_nothing_of_the_import_is_stored(db, tmp_path, file, row, said):
    folder = shutil.copytree(INPUTS, tmp_path / "inputs")
    with (folder / file).open("a") as text:
        text.write(row + "\n")
    before = row_counts()
    with pytest.raises(FileRefusedError) as refusal:
        Market(tmp_path).load_folder(folder)
    assert f"{file}, {said}" in str(refusal.value)
    assert row_counts() == before


def test_all_faults_of_a_file_are_named_at_once(market):
    with pytest.raises(FileRefusedError) as refusal:
        market.load_text("parties", "code,name,roles\nA B,,fsp\nC,Good,fsp\nD,Bad,x\n")
    assert [(fault.line, fault.column) for fault in refusal.value.file_faults] == [
        (2, "code"),
        (2, "name"),
        (4, "roles"),
    ]


def test_a_repeated_import_changes_nothing(db, tmp_path):
    market = Market(tmp_path)
    market.load_folder(INPUTS)
    before = row_counts()
    assert not any(outcome.stored_anything for outcome in market.load_folder(INPUTS))
    assert row_counts() == before


def test_a_dry_run_reports_and_stores_nothing(market):
    before = row_counts()
    outcome = market.load_text("parties", "code,name,roles\nNEW,New,fsp\nSUP-3,Renamed,supplier\n", dry_run=True)
    assert (outcome.counts, row_counts()) == ({"new": 1, "changed": 1, "unchanged": 0}, before)


def test_one_file_closes_a_period_and_opens_the_next_in_any_order(market):
    market.point()
    market.load("pool", {"ean": A, "fsp": "FSP-B", "first_day": "2025-01-01"}, {"ean": A, "last_day": "2024-12-31"})
    assert [(row["fsp"], row["last_day"]) for row in market.export("pool")] == [("FSP-A", "2024-12-31"), ("FSP-B", "")]
    history = PoolEntry.history.values_list("history_type", "history_actor", "history_door", "history_change_reason")
    assert sorted(history) == [(kind, "tester", "import", "Import of pool.csv") for kind in "++~"]


def test_a_series_changes_only_the_quarter_hours_that_it_gives(market):
    market.point(A, B)
    market.readings({"2025-03-19T00:00": 1, "2025-03-19T00:15": 2, "2025-03-19T00:30": 3, "2025-03-20T00:00": 4})
    given = {"2025-03-19T00:15": "2.5", "2025-03-19T00:30": "", "2025-03-19T23:45": 0, "2025-03-20T00:00": 4}
    assert market.readings(given).counts == {"new": 1, "changed": 1, "unchanged": 1, "missing": 1}
    assert column(market.export("metering", "2025-03"), "mw") == ["1", "2.5", "3", "0", "4"]
    versions = MeteringDay.objects.order_by("day", "version")
    assert [(row.day.day, row.version, row.source.kind) for row in versions] == [
        (19, 1, "metering"),
        (19, 2, "metering"),
        (20, 1, "metering"),
    ]


def test_hourly_prices_fill_their_quarter_hours(market):
    market.prices("2025-10-26", "2025-10-26", "-12.34")
    assert column(market.export("day-ahead-prices", "2025-10"), "eur_mwh") == ["-12.34"] * 100


def test_text_stays_text_in_every_format(market, tmp_path):
    name = '=HYPERLINK("x"), Équilibre'
    market.point(name=name)
    as_csv = market.export_bytes("delivery-points")
    assert column(market.export("delivery-points"), "name") == [f"'{name}"]
    assert not market.load_text("delivery-points", as_csv).stored_anything
    assert json.loads(market.export_bytes("delivery-points", form="json"))[0]["name"] == name
    (tmp_path / "out.xlsx").write_bytes(market.export_bytes("delivery-points", form="xlsx"))
    assert CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()[1][:2] == [A, name]
