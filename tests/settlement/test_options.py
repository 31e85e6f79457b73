"""Exclusion requests, the adjustment's test and review, and the lab."""

from datetime import date

import pytest
from django.utils import timezone

from registration.models import Request
from settlement import models
from settlement.operations import adjustments
from settlement.rules import accuracy
from tests.support.market import A, B, C, column, errors
from tests.support.requests import approve_all
from tests.support.staff import address
from toe.market.parameters import Parameters


def exclude(market, code="FSP-A", **given):
    return market.mutate(
        code, "requestExclusions", "requests { status }", exclusions=[{"ean": A, "day": "2025-03-17"} | given]
    )


def test_a_circumstance_is_reviewed_and_an_activation_is_not(month, staff):
    assert (
        exclude(month, ground="ACTIVATION")["requests"]
        == exclude(month, ground="ACTIVATION")["requests"]
        == [{"status": "APPROVED"}]
    )
    assert errors(exclude(month, ground="CLOSURE")) == [("INVALID_INPUT", "exclusions.0.reason")]
    assert errors(exclude(month, ground="PRICE", ean=C)) == [("NOT_FOUND", "exclusions.0.ean")]
    assert exclude(month, ground="CLOSURE", reason="A strike")["requests"] == [{"status": "PENDING"}]
    assert "2025-03-17" in month.lines()[0]["reference_days"]
    assert "A1 of FSP-A" in staff.get(address(Request, "change", Request.objects.get(status="pending").pk))
    assert approve_all() == []
    assert "2025-03-17" not in month.lines()[0]["reference_days"]
    assert column(month.listed("FSP-A", "exclusions", "ground"), "ground") == ["ACTIVATION", "CLOSURE"]


def test_a_successors_exclusion_does_not_touch_its_predecessors_baseline(month):
    month.load("pool", {"ean": A, "last_day": "2025-03-20"}, {"ean": A, "fsp": "FSP-B", "first_day": "2025-03-21"})
    exclude(month, "FSP-B", ground="CLOSURE", reason="A strike")
    approve_all()
    assert "2025-03-17" in month.lines()[0]["reference_days"]
    assert month.listed("FSP-A", "exclusions", "day") == []


@pytest.mark.parametrize(("day", "first"), [(date(2025, 3, 29), 16), (date(2025, 3, 30), 12), (date(2025, 10, 26), 20)])
def test_a_day_is_cut_into_six_blocks(day, first):
    assert [length for _, length in accuracy.blocks(day, Parameters())] == [first, *[16] * 5]


def test_the_test_passes_on_three_quarters_of_the_days():
    assert [accuracy.passes(days, Parameters()) for days in ([True] * 3 + [False], [True] * 2 + [False], [])] == [
        True,
        False,
        False,
    ]


@pytest.fixture
def rising(market, clock):
    """A takes 1 MW more every day, which the adjustment follows and the plain baseline does not. B never changes."""
    market.point(A, B)
    market.meter("2025-03-01", "2025-03-21", lambda local: local.day)
    market.meter("2025-03-01", "2025-03-21", 5, B)
    market.activate("2025-03-19T17:00", {A: [1]})
    clock("2025-03-22T12:00")
    return market


def test_the_adjustment_is_approved_only_after_its_test(rising, staff):
    def run_tests():
        for test in models.AdjustmentTest.objects.all():
            adjustments.run_test(test.pk, at=timezone.now())

    change = {"service": "DA_ID", "firstDay": "2025-04-01", "adjustment": True}
    assert errors(rising.mutate("FSP-A", "requestPoolChanges", changes=[change | {"ean": A}])) == [
        ("INVALID_INPUT", "changes.0.reason")
    ]
    rising.do("FSP-A", "requestPoolChanges", changes=[change | {"ean": ean, "reason": "It drifts"} for ean in (A, B)])
    assert approve_all() == ["The adjustment test is being calculated."] * 2
    run_tests()
    staff.do(
        models.AdjustmentTest,
        "repeat",
        models.AdjustmentTest.objects.get(request__point=A).pk,
        left_out="2025-03-20",
        reason="A strike",
    )
    run_tests()
    (test,) = rising.listed(
        "FSP-A", f'adjustmentTests(ean: "{A}")', "passed daysTested days { day outcome plainRmseMw adjustedRmseMw }"
    )
    days = {row.pop("day"): list(row.values()) for row in test["days"]}
    assert (len(days), test["passed"]) == (90, True)
    # On the 21st the reference days are the 14th and the 17th to 19th, 4 MW lower on average.
    assert [days[f"2025-03-{day}"] for day in (19, 20, 21)] == [
        ["ACTIVATION_DAY", None, None],
        ["LEFT_OUT", None, None],
        ["BETTER", "4", "0"],
    ]
    (failed,) = approve_all()
    assert failed.startswith("The adjustment test failed: it was better on 0 of")
    assert column(rising.export("pool"), "adjustment") == ["no", "yes", "no"]
    request = Request.objects.get(status="pending")
    assert "CREG" in staff.faults(Request, "refuse", request.pk, reason="It failed")["creg_told_on"]
    staff.do(Request, "refuse", request.pk, reason="It failed", creg_told_on="2025-03-22")


@pytest.mark.parametrize(
    ("others", "own", "volume", "flagged"),
    [
        (10, "11.5", 1, False),
        (10, "11.500001", 1, True),
        (10, 12, -1, False),
        (-10, "-11.6", -1, True),
        (0, "0.000001", 1, True),
        (0, -2, 1, True),
        (0, 0, 1, False),
    ],
)
def test_the_limit_on_the_adjustment_factor(market, others, own, volume, flagged):
    market.point(adjustment="yes")
    market.meter("2025-03-10", "2025-03-19", lambda local: own if local.day == 19 else others)
    market.activate("2025-03-19T17:00", {A: [volume]})
    assert column(market.lines(), "status") == ["settled"]
    assert models.Delivery.objects.get().needs_justification is flagged


def test_staff_ask_for_a_justification_and_can_withdraw_the_option(rising, staff):
    rising.load("pool", {"ean": A, "adjustment": "yes"})
    rising.settle()
    for said in ("1 asked", "0 asked"):
        assert said in staff.on_selected(models.Delivery, "ask_to_justify", models.Delivery.objects.all())
    (review,) = rising.listed("FSP-A", "adjustmentReviews", "id factorPercent")
    assert review["factorPercent"] == "35.71"
    rising.do("FSP-A", "justifyAdjustment", id=review["id"], justification="A new furnace")
    days = {"first_day": "2025-04-01", "creg_told_on": "2025-03-22"}
    staff.do(models.AdjustmentReview, "withdraw", models.AdjustmentReview.objects.get().pk, reason="Not shown", **days)
    assert column(rising.export("pool"), "adjustment") == ["yes", "no", "no"]
    assert column(rising.listed("FSP-A", "events", "type"), "type") == [
        "JUSTIFICATION_REQUESTED",
        "ADJUSTMENT_WITHDRAWN",
    ]


def test_the_lab(rising):
    preview = (
        f'{{ baselinePreview(ean: "{A}", start: "2025-03-24T17:00:00+01:00", quarterHours: 2%s) {{ baselineMw }} }}'
    )
    options = ("", ", mondayCategory: true", ", adjustment: true")
    assert [rising.ask("FSP-A", preview % option)["baselineMw"] for option in options] == [
        ["19.5"] * 2,
        ["13.5"] * 2,
        [None] * 2,
    ]
    backtest = f'{{ baselineBacktest(ean: "{A}", firstDay: "2025-03-19", lastDay: "2025-03-21") {{ isCurrent daysTested rmseMw biasMw }} }}'
    plain, adjusted, *_ = rising.ask("FSP-A", backtest)
    # The plain baseline is 15.5 on the 20th and 17 on the 21st.
    assert plain == {"isCurrent": True, "daysTested": 2, "rmseMw": "4.257347", "biasMw": "-4.25"}
    assert adjusted == {"isCurrent": False, "daysTested": 2, "rmseMw": "0", "biasMw": "0"}
    for query in (preview % "", backtest):
        assert rising.post("FSP-B", query)["errors"][0]["extensions"] == {"code": "NOT_FOUND"}


def test_a_new_fsp_learns_nothing_of_its_predecessors_days(rising):
    rising.load("pool", {"ean": A, "last_day": "2025-03-19"}, {"ean": A, "fsp": "FSP-B", "first_day": "2025-03-20"})
    assert exclude(rising, "FSP-B", ground="ACTIVATION", day="2025-03-19")["requests"] == [{"status": "PENDING"}]
    query = f'{{ baselinePreview(ean: "{A}", start: "2025-03-24T00:00:00+01:00", quarterHours: 96) {{ days {{ day meanMw }} }} }}'
    assert [day["day"] for day in rising.ask("FSP-B", query)["days"] if day["meanMw"]] == ["2025-03-21", "2025-03-20"]
