from decimal import Decimal

import pytest

from settlement.models import ImbalanceDay
from settlement.queries import staleness
from tests.settlement.test_cases import ABSENT
from tests.support.market import SHARED, iso
from tests.support.staff import address
from toe.core.faults import RefusedError

HEADER = "DateTime;System imbalance;Alpha;Marginal incremental price;Marginal decremental price;Imbalance Price\n"


@ABSENT
def test_the_published_prices_are_reproduced(market):
    (path,) = (SHARED / "data" / "imbalance").glob("*.csv")
    market.load_file("imbalance", path)
    rows = market.export("imbalance-prices")

    def agrees(row, name):
        return row[name] and abs(Decimal(row[name]) - Decimal(row[f"published_{name}"])) <= Decimal("0.01")

    assert len(rows) == 13_650
    assert sum(bool(agrees(row, "alpha_eur_mwh") and agrees(row, "price_eur_mwh")) for row in rows) >= 13_648


def components(market, time, *rows):
    market.load(
        "imbalance-components", *({"time": iso(time), "component": c, "eur_mwh": p, "mw": mw} for c, p, mw in rows)
    )


@pytest.mark.parametrize(
    ("day", "imbalance", "alpha", "price"),
    [
        ("2025-03-19", -25, "0", "300"),
        ("2025-03-19", "-24.9", "0", "70"),
        ("2025-03-19", 25, "0", "-150"),
        ("2024-05-21", 0, "0", "300"),
        ("2024-05-22", 0, "0", "70"),
        ("2025-03-19", -150, "0", "300"),
        ("2025-03-19", -500, "50", "350"),
        ("2025-03-19", 500, "25", "-175"),
    ],
)
def test_the_price_from_its_components(market, day, imbalance, alpha, price):
    """At a mean imbalance of 450 MW alpha is half of 200, times cp: 0.5 at a MIP of 300, and 0.25 at an MDP of -150."""
    components(
        market,
        f"{day}T16:45",
        ("system_imbalance", "", 400),
        ("direct_up", 300, ""),
        ("direct_up", 250, ""),
        ("scheduled_up", 900, ""),
    )
    avoided = ("avoided_up", 100, ""), ("avoided_down", 40, "")
    components(market, f"{day}T17:00", ("system_imbalance", "", imbalance), *avoided, ("scheduled_down", -150, ""))
    row = market.export("imbalance-prices")[1]
    assert (row["floor_eur_mwh"], row["cap_eur_mwh"], row["alpha_eur_mwh"], row["price_eur_mwh"]) == (
        "100",
        "40",
        alpha,
        price,
    )


def test_afrr_cycles_are_weighted_by_their_absolute_demand(market):
    cycles = ("afrr", 200, 30), ("afrr", 40, -10)
    components(
        market,
        "2025-03-19T17:00",
        ("system_imbalance", "", -90),
        ("avoided_up", 100, ""),
        ("avoided_down", 40, ""),
        *cycles,
    )
    assert market.ask("BRP-1", '{ imbalancePrices(on: "2025-03-19") { priceEurMwh differs } }') == [
        {"priceEurMwh": "160", "differs": None}
    ]
    with pytest.raises(RefusedError, match="line 2, column mw: It is needed for afrr"):
        components(market, "2025-03-19T17:00", ("afrr", 1, ""))
    with pytest.raises(RefusedError, match="not one of system_imbalance, avoided_up"):
        components(market, "2025-03-19T17:00", ("published_price", 1, ""))
    components(market, "2025-03-19T17:00", ("afrr", 200, 0))
    assert market.export("imbalance-prices")[0]["price_eur_mwh"] == "100"


def test_alpha_prime_is_another_column_and_staff_see_what_differs(market, admin_client):
    """Midnight's alpha of 100 needs the day before, which comes later."""
    header = HEADER.replace("Alpha", "Alpha';Alpha")
    market.load_text("imbalance", header + "2025-03-19T00:00:00+01:00;-450;7;100;150;20;257\n")
    market.load_text("imbalance", header + "2025-03-18T23:45:00+01:00;-450;;;;;\n")
    row = market.export("imbalance-prices")[1]
    assert (row["published_alpha_eur_mwh"], row["price_eur_mwh"], row["differs"]) == ("100", "250", "yes")
    assert ">250<" in admin_client.get(address(ImbalanceDay, "change", ImbalanceDay.objects.first().pk)).text


def test_a_brps_corrections_are_valued_and_the_published_price_wins(month):
    def values(by):
        return month.listed("BRP-2", f'statement(month: "2025-03", by: {by})', "amountEur indicativeEur note")

    month.load_text("imbalance", HEADER + "2025-03-19T17:00:00+01:00;-80.5;0.0;100.0;20.0;120.0\n")
    assert month.export("imbalance-prices")[0]["differs"] == "yes"
    run = month.settle(publish=True)
    assert values("QUARTER_HOUR") == [
        {"amountEur": None, "indicativeEur": "-90.00", "note": "Indicative value at the imbalance price."},
        {"amountEur": None, "indicativeEur": None, "note": "A quarter-hour has no imbalance price."},
    ]
    month.load_text("imbalance", HEADER + "2025-03-19T17:15:00+01:00;80.5;0.0;100.0;20.0;\n")
    assert values("MONTH")[0]["indicativeEur"] is None
    assert "imbalance price" in staleness.compare(run)[0][0]
    month.settle(publish=True)
    assert values("MONTH")[0]["indicativeEur"] == "-105.00"
