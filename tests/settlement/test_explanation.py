import zipfile
from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

from settlement.models import Delivery
from tests.support.market import A
from tests.support.spreadsheets import NEEDS_LIBREOFFICE, delivered, recalculated
from tests.support.staff import address

DELIVERIES = 'deliveries(firstDay: "2025-03-19", lastDay: "2025-03-19")'


@pytest.fixture
def worked(market):
    """The worked example of the manual."""
    levels = {7: 30, 10: 12, 11: 10, 12: 11, 13: 13, 14: 10, 17: 9, 18: 40, 19: 12}
    market.point(adjustment="yes", max_up_mw=5, grid="distribution", dso="DSO-1")
    market.meter("2025-03-07", "2025-03-19", lambda local: levels.get(local.day, 1))
    market.readings({"2025-03-19T17:00": 8, "2025-03-19T17:15": 6, "2025-03-14T11:00": "10.000002"})
    market.load("exclusions", {"ean": A, "day": "2025-03-13", "reason": "maintenance"})
    market.activate("2025-03-19T17:00", {A: [4, 4, 0]}, "=1+1")
    market.settle(publish=True)
    # Nothing that comes later may show.
    market.meter("2025-03-12", "2025-03-12", 99)
    return market


def test_a_delivery_explains_itself_from_its_recorded_inputs(worked, staff):
    selection = """quarterHours { baselineMw uncappedMw deliveredMw isCapped } explanation {
        regime maxUpMw notification { version } supplier { code }
        baseline { category x y parameters { name value } ownDay { period { mw version quality } }
            days { day verdict meanMw } adjustment { start ownMeanMw referenceMeanMw additionMw factorPercent isBeyondLimit } } }"""
    (delivery,) = worked.listed("FSP-A", DELIVERIES, selection)
    baseline = delivery["explanation"].pop("baseline")
    assert [(int(day["day"][-2:]), day["verdict"], day["meanMw"]) for day in baseline["days"]] == [
        (18, "TOO_RECENT", None), (17, "DROPPED", "9"), (16, "OTHER_CATEGORY", None), (15, "OTHER_CATEGORY", None),
        (14, "REFERENCE", "10"), (13, "EXCLUDED_MAINTENANCE", None), (12, "REFERENCE", "11"), (11, "REFERENCE", "10"),
        (10, "REFERENCE", "12"),
    ]  # fmt: skip
    assert baseline["adjustment"] == {
        "start": "2025-03-19T11:00:00+01:00", "ownMeanMw": "12", "referenceMeanMw": "10.75", "additionMw": "1.25",
        "factorPercent": "11.63", "isBeyondLimit": False,
    }  # fmt: skip
    assert baseline["ownDay"]["period"][0] == {"mw": "8", "version": 2, "quality": "VALIDATED"}
    assert {"name": "working_day_x", "value": "4"} in baseline["parameters"]
    assert delivery["explanation"] == {
        "regime": "TOE",
        "maxUpMw": "5",
        "notification": {"version": 1},
        "supplier": {"code": "SUP-1"},
    }
    assert [list(line.values()) for line in delivery["quarterHours"]] == [
        ["12", "4", "4", False],
        ["12", "6", "5", True],
    ]
    assert worked.listed("DSO-1", DELIVERIES, "explanation { regime }") == [{"explanation": None}]
    page = staff.get(address(Delivery, "change", Delivery.objects.get().pk))
    assert all(
        said in page for said in ("Excluded: maintenance", "Capped at the maximum", "8 (validated, v2)", "+1.25 MW")
    )


def workbook_of(market):
    (delivery,) = market.listed("FSP-A", DELIVERIES, "explanation { workbookUrl }")
    url = delivery["explanation"]["workbookUrl"]
    assert [market.download(code, url).status_code for code in ("FSP-B", "DSO-1", "SUP-1")] == [404] * 3
    return market.download("FSP-A", url).getvalue()


def test_the_workbook_holds_formulas_and_the_users_text_is_none(worked, tmp_path):
    (tmp_path / "w.xlsx").write_bytes(content := workbook_of(worked))
    assert delivered(tmp_path / "w.xlsx", 3) == [4, 5, ""]
    with zipfile.ZipFile(BytesIO(content)) as archive:
        assert b"<f>MAX(" in archive.read("xl/worksheets/sheet1.xml")
        assert b"<f>" not in archive.read("xl/worksheets/sheet4.xml")
    assert ["Activation", "=1+1"] in CalamineWorkbook.from_path(tmp_path / "w.xlsx").get_sheet_by_name(
        "Terms"
    ).to_python()


@NEEDS_LIBREOFFICE
def test_libreoffice_recalculates_the_settled_figure(worked, tmp_path):
    assert recalculated([workbook_of(worked)], tmp_path, 3) == [[4, 5, ""]]
