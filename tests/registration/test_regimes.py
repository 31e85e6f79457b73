from datetime import date

import pytest

from registration.queries import standing
from registration.rules.regimes import explain
from tests.support.market import A, B

DAY = date(2025, 3, 19)


def regime(day=DAY, ean=A):
    return standing(int(ean), day)["regime"]


def test_the_first_match_wins(market):
    market.point()
    assert regime() == "toe"
    market.load("opt-outs", {})
    assert regime() == "explicit_opt_out"
    market.load("pass-throughs", {"ean": A})
    assert regime() == "pass_through"
    market.point(B, fsp="FSP-B", supplier="FSP-B", brp_source="FSP-B")
    market.load("pass-throughs", {"ean": B, "supplier": "FSP-B"})
    assert regime(ean=B) == "implicit_opt_out"


@pytest.mark.parametrize(
    ("given", "sentence"),
    [
        ({"voltage": "low"}, "The point is on low voltage."),
        ({"net_offtake": "no"}, "The point is not a net consumer over the year."),
        ({"supplier": "SUP-3"}, "FSP and supplier have no transfer price."),
        ({"last_day": "2025-03-18"}, "The point is in no pool."),
    ],
)
def test_a_point_without_a_regime_says_what_it_lacks(market, given, sentence):
    market.point(**given)
    assert regime() is None
    assert explain(standing(int(A), DAY)) == sentence


def test_arrangements_of_other_parties_do_not_count(market):
    market.point()
    market.load("pass-throughs", {"ean": A, "supplier": "SUP-2"})
    market.load("opt-outs", {"brp_source": "BRP-2"})
    assert regime() == "toe"


def test_both_ends_of_a_period_are_inside_it(market):
    market.point()
    market.load("opt-outs", {"first_day": "2025-03-10", "last_day": "2025-03-11"})
    assert [regime(date(2025, 3, day)) for day in (9, 10, 11, 12)] == [
        "toe",
        "explicit_opt_out",
        "explicit_opt_out",
        "toe",
    ]


def test_a_yearly_finding_holds_until_the_next(market):
    market.point()
    market.load(
        "net-offtake-years",
        {"ean": A, "year": 2023, "net_offtake": "no"},
        {"ean": A, "year": 2025, "net_offtake": "yes"},
    )
    days = [date(2022, 12, 31), date(2023, 1, 1), date(2024, 12, 31), date(2025, 1, 1)]
    assert [regime(day) for day in days] == ["toe", None, None, "toe"]


def test_an_afrr_entry_bars_toe_unless_the_parameter_allows_it(market):
    market.point()
    market.load("fsp-agreements", {"service": "afrr"})
    market.load("opt-outs", {"last_day": "2024-12-31"})
    market.load("pool", {"ean": A, "service": "afrr", "baseline": ""})
    assert regime() is None
    market.load("rule-parameters", {"name": "toe_for_afrr", "value": "yes", "first_day": "2025-03-19"})
    assert [regime(date(2025, 3, 18)), regime()] == [None, "toe"]
