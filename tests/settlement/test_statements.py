import json

from python_calamine import CalamineWorkbook

from tests.support.market import A, column


def statement(market, code, by="MONTH"):
    rows = market.listed(
        code, f'statement(month: "2025-03", by: {by})', "role counterpart { code } upMw upMwh downMwh amountEur"
    )
    return [(row.pop("role"), (row.pop("counterpart") or {}).get("code"), *row.values()) for row in rows]


def test_the_fsp_pays_for_upward_energy_and_is_paid_for_downward(month):
    month.load("transfer-prices", {"fsp": "FSP-B", "price_eur_mwh": ""})
    month.settle(publish=True)
    assert statement(month, "FSP-A") == [
        ("FSP", "SUP-1", None, "2.75", "0", "-220.00"),
        ("FSP", "SUP-2", None, "0.25", "-0.5", "20.00"),
    ]
    assert statement(month, "SUP-1", "DAY") == [
        ("SUPPLIER", "FSP-A", None, "2.75", "0", "220.00"),
        ("SUPPLIER", "FSP-B", None, "1.5", "0", None),
    ]
    assert statement(month, "BRP-1", "QUARTER_HOUR") == [
        ("BRP_SOURCE", None, "0", "0", mwh, None) for mwh in ("-0.75", "-1.75")
    ]
    assert statement(month, "SUP-3") == []


def test_the_default_price_and_never_zero_for_a_missing_one(month):
    month.load("transfer-prices", {"supplier": "SUP-2", "basis": "default", "price_eur_mwh": ""})
    month.settle(publish=True)
    month.load("futures-prices", {"month": "2025-03", "cal_y2_eur_mwh": 80, "cal_y1_eur_mwh": 90, "m1_eur_mwh": 130})
    month.settle(publish=True)
    month.prices("2025-03-19", "2025-03-19", 200)
    month.settle(publish=True)
    lines = [month.export("statements", "2025-03", run, "SUP-2")[0] for run in (1, 2, 3)]
    # (0.73 x 100 + 0.27 x 200) x 1.05 = 133.35. Down: -0.5 MWh x 126.6825. Up: 0.25 MWh x 140.0175.
    assert [(line["amount_eur"], line["note"]) for line in lines] == [
        ("", "The futures for the default price are missing."),
        ("", "A day-ahead price is missing."),
        ("-28.34", "Default price."),
    ]


def test_money_is_rounded_once_per_line_half_away_from_zero(month):
    month.load("transfer-prices", {"fsp": "FSP-B", "price_eur_mwh": "0.02"})
    month.settle(publish=True)
    amounts = {
        by: [line[-1] for line in statement(month, "FSP-B", by) if line[0] == "FSP"] for by in ("QUARTER_HOUR", "MONTH")
    }
    assert amounts == {"QUARTER_HOUR": ["-0.02", "-0.02"], "MONTH": ["-0.03"]}


def test_downloads_with_the_same_token(month, tmp_path, client):
    month.settle(publish=True)
    month.readings({"2025-03-19T17:00": 0}, A)
    month.settle()
    as_json = json.loads(month.download("SUP-1", "/statements/2025-03.json?by=quarter_hour").getvalue())
    assert column(as_json, "up_mw") == ["5", "6", "3", "3"]
    assert month.download("SUP-1", "/statements/2025-03.csv").getvalue() == month.export_bytes(
        "statements", "2025-03", 1, "SUP-1"
    )
    (tmp_path / "s.xlsx").write_bytes(month.download("SUP-1", "/statements/2025-03.xlsx").getvalue())
    header, first, _ = CalamineWorkbook.from_path(tmp_path / "s.xlsx").get_sheet_by_index(0).to_python()
    assert first[header.index("amount_eur")] == 220
    paths = {
        "2025-03.csv?run=2": 404,
        "2025-04.csv": 404,
        "2025-03.pdf": 404,
        "March.csv": 400,
        "2025-03.csv?by=week": 400,
    }
    assert {path: month.download("SUP-1", f"/statements/{path}").status_code for path in paths} == paths
    assert client.get("/statements/2025-03.csv").status_code == 401
