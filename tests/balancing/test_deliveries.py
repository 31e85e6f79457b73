"""Baselines and volumes of requested activations, alone and in combination."""

import pytest

from activation.models import Activation, Bid
from settlement.models import Delivery, SampleDay
from settlement.queries import staleness, verification
from tests.support.balancing import DAY, on
from tests.support.market import A, B, C, column, iso
from tests.support.spreadsheets import NEEDS_LIBREOFFICE, recalculated
from tests.support.staff import address

MARCH = 'deliveries(firstDay: "2025-03-01", lastDay: "2025-03-31")'


def activated(market, mw, volumes, name="M1", product="free", **given):
    market.bid(name, list(volumes), [20 if mw > 0 else -20] * 4, product)
    market.request(name, name, mw, quarters=len(next(iter(volumes.values()))), **given)
    market.accept(name, volumes)


@pytest.mark.parametrize(("mw", "expected"), [(10, ["20", "-25", "12"]), (-10, ["25", "-20", "12"])])
def test_only_the_requested_side_is_limited(market, mw, expected):
    activated(market, mw, {A: [mw] * 3})
    market.deliver({A: [25, -25, 12]})
    assert column(market.lines(), "delivered_mw") == expected
    assert market.corrections() == -3 * mw


def test_last_qh_is_before_the_request_and_a_prolongation_keeps_it(market):
    activated(market, 10, {A: [10]})
    market.request("M2", "M1", 10, "17:15")
    market.accept("M2", {A: [10]}, "17:15")
    market.readings({on("16:45"): 50, on("17:00"): 21, on("17:15"): 22})
    assert column(market.lines(), "status") == ["missing_metering"] * 2
    assert column(market.export("lacking-readings", "2025-03"), "start") == [iso(on("16:30"))]
    market.readings({on("16:30"): 30})
    assert column(market.lines(), "delivered_mw") == ["9", "8"]


def with_high_x_of_y(market):
    """Over the 4 hours from 17:00, the 11th is lowest, though at 17:00 it is highest. The 14th had an activation."""
    market.pool("mfrr", A, baseline="high_x_of_y")
    at_17 = {18: 20, 17: 22, 14: 90, 13: 24, 12: 26, 11: 40, 10: 99, 19: 15}

    def mw(time):
        if (time.hour, time.minute) == (17, 0):
            return at_17.get(time.day, 0)
        if time.day == 19 and (13, 45) <= (time.hour, time.minute) < (16, 45):
            return 13
        return 1 if time.day == 11 and time.hour in (19, 20) else 10

    market.meter("2025-03-10", DAY, mw)
    market.bid("B0", [A], [5], start="2025-03-14T09:00")
    market.request("M0", "B0", 5, "2025-03-14T09:00")
    market.accept("M0", {A: [5]}, "2025-03-14T09:00")
    activated(market, 10, {A: [10]})


def test_high_x_of_y(market):
    with_high_x_of_y(market)
    run = market.settle(publish=True)
    line = market.export("delivered-volumes", "2025-03")[-1]
    assert (line["baseline_mw"], line["delivered_mw"]) == ("26", "11")
    assert line["reference_days"] == "2025-03-12 2025-03-13 2025-03-17 2025-03-18"
    found = market.listed(
        "FSP-A", MARCH, "explanation { baseline { adjustment { start additionMw } days { verdict } } }"
    )
    baseline = found[-1]["explanation"]["baseline"]
    assert baseline["adjustment"] == {"start": iso(on("13:45")), "additionMw": "3"}
    assert column(baseline["days"], "verdict")[4:] == ["EXCLUDED_ACTIVATION", "REFERENCE", "REFERENCE", "DROPPED"]
    assert list(verification.differences(run)) == []


def test_an_fsp_is_not_told_why_a_day_before_its_own_is_excluded(market):
    with_high_x_of_y(market)
    market.pool("mfrr", A, baseline="high_x_of_y", last_day="2025-03-12")
    market.pool("mfrr", A, baseline="high_x_of_y", first_day="2025-03-15")
    market.settle(publish=True)
    (found,) = market.listed("FSP-A", MARCH, "explanation { baseline { days { verdict } } }")
    assert found["explanation"]["baseline"]["days"][4] == {"verdict": "EXCLUDED"}


def test_the_lab_tries_both_methods(market, clock):
    with_high_x_of_y(market)
    clock("2025-03-20T12:00")
    preview = f'{{ baselinePreview(ean: "{A}", start: "{iso(on("17:00"))}", quarterHours: 1%s) {{ baselineMw }} }}'
    assert [market.ask("FSP-A", preview % one)["baselineMw"] for one in ("", ", method: LAST_QH")] == [["26"], ["13"]]
    scores = market.ask(
        "FSP-A", f'{{ baselineBacktest(ean: "{A}", firstDay: "2025-03-10", lastDay: "{DAY}") {{ method isCurrent }} }}'
    )
    assert scores[-2:] == [{"method": "LAST_QH", "isCurrent": False}, {"method": "HIGH_X_OF_Y", "isCurrent": True}]


def test_points_outside_toe_count_for_the_control_only(market):
    market.load("pass-throughs", {"ean": B})
    activated(market, 10, {A: [5], B: [5]})
    market.deliver({A: [4], B: [7]})
    assert [(row["status"], row["delivered_mw"]) for row in market.lines()] == [("settled", "4"), ("control_only", "7")]
    assert column(market.export("perimeter-corrections", "2025-03"), "mw") == ["-4", "-6"]
    assert column(market.export("transfer-volumes", "2025-03"), "up_mw") == ["4"]
    assert market.items("energy", "actual_mw", "failed") == [("11", "no")]


def test_the_older_rule_cuts_over_delivery_pro_rata(market):
    activated(market, 10, {A: [4], B: [3], C: [3]})
    market.deliver({A: [5], B: [5], C: [5]})
    assert list(market.delivered().values()) == ["5", "5", "5"]
    market.parameter("asymmetric_adjustment")
    assert list(market.delivered().values()) == ["3.333334", "3.333333", "3.333333"]


def with_shared_point(market):
    market.oblige("flex", 20)
    activated(market, 10, {A: [8], B: [2]})
    activated(market, 10, {B: [5], C: [5]}, "M2", "flex", ahead=18)
    market.deliver({A: [9], B: [5], C: [4]})


def test_a_change_to_one_point_moves_the_share_of_another(market, settings):
    settings.SETTLEMENT_CHUNK_POINTS = 1
    with_shared_point(market)
    assert market.delivered() == {("M1", A): "9", ("M1", B): "1", ("M2", B): "4", ("M2", C): "4"}
    run = market.settle(publish=True)
    assert staleness.compare(run) == ([], set())
    market.deliver({A: [7]})
    assert "Its share changed" in " ".join(staleness.compare(run)[0])
    assert market.delivered() == {("M1", A): "7", ("M1", B): "3", ("M2", B): "2", ("M2", C): "4"}
    assert market.corrections() == -20
    # The flex request came a quarter-hour earlier, so its baseline counts for both.
    market.readings({on("16:15"): 32}, B)
    assert market.delivered() == {("M1", A): "7", ("M1", B): "3", ("M2", B): "4", ("M2", C): "4"}
    assert [list(verification.differences(one)) for one in (run, market.settle())] == [[], []]
    found = market.listed("FSP-A", MARCH, "id quarterHours { totalMw deliveredMw isCapped }")
    assert len(set(column(found, "id"))) == 4
    assert found[1]["quarterHours"] == [{"totalMw": "5", "deliveredMw": "1", "isCapped": False}]


def test_a_shared_point_without_a_total_gives_nothing(market):
    market.oblige("flex", 20)
    activated(market, 10, {A: [8], B: [2]})
    activated(market, 10, {B: [5]}, "M2", "flex", ahead=18)
    market.deliver({A: [9]})
    market.readings({on("16:30"): 30, on("17:00"): 25}, B)
    assert market.delivered() == {("M1", A): "9", ("M1", B): "missing_metering", ("M2", B): "missing_metering"}
    assert market.items("energy", "actual_mw", "failed") == [("", "")] * 2


@pytest.mark.parametrize(
    ("allowed", "ahead", "expected"),
    [("no", 3, ["counted_in_mfrr", "14"]), ("yes", 3, ["5", "10"]), ("yes", 11, ["counted_in_mfrr", "14"])],
)
def test_da_id_with_mfrr(market, allowed, ahead, expected):
    """Notification 0 comes 10 minutes ahead and asks for 8 MW, of which a point outside `toe` gives 3."""
    market.parameter("combo_da_id_mfrr", allowed)
    market.pool("da_id", A, B)
    market.pool("mfrr", A, max_up_mw=14)
    market.load("pass-throughs", {"ean": B})
    for code in (A, B):
        market.meter("2025-03-10", "2025-03-18", 30, code)
    market.deliver({A: [15], B: [3]})
    market.activate(on("17:00"), {A: [4], B: [4]})
    market.bid("B1", [A], [10])
    market.request("M1", "B1", 10, ahead=ahead)
    market.accept("M1", {A: [10]})
    assert market.delivered() == dict(zip([("A1", A), ("M1", A)], expected, strict=True))
    assert list(verification.differences(market.settle())) == []


def with_afrr(market, *eans):
    market.parameter("combo_afrr_mfrr")
    market.parameter("toe_for_afrr")
    market.pool("afrr", *eans)
    assert market.bid("Fast", eans, [5] * 4, "afrr") == ""


@pytest.mark.parametrize(
    ("mfrr", "declared", "measured", "expected", "afrr_supplied"),
    [
        (10, {B: -10}, {B: -15}, {B: "10"}, "5"),
        (-10, {B: 10}, {B: 5}, {B: "-10"}, "5"),
        (10, {A: 0, B: -2}, {A: -3, B: -4, C: -8}, {B: "2", C: "8"}, "5"),
        (-10, {A: 0, B: 3}, {A: -3, B: 1, C: 7}, {B: "-3", C: "-7"}, "5"),
        (10, {A: 0, B: -2}, {A: -3, B: -2, C: -8}, {B: "2", C: "8"}, "3"),
    ],
)
def test_the_five_cases_of_afrr_with_mfrr(market, mfrr, declared, measured, expected, afrr_supplied):
    with_afrr(market, *declared)
    activated(market, mfrr, {code: [1] for code in expected})
    market.deliver({code: [-mw] for code, mw in measured.items()}, level=0)
    market.samples("afrr-requests", fsp="FSP-A", mw=5)
    for code, mw in declared.items():
        market.samples("afrr-data", ean=code, baseline_mw=mw, measured_mw=measured[code], participating="yes")
    assert market.delivered() == {("M1", code): mw for code, mw in expected.items()}
    assert market.items("energy", "actual_mw", "failed") == [(str(mfrr), "no")]
    assert market.items("afrr_control", "actual_mw", "failed") == [
        (afrr_supplied, "no" if afrr_supplied == "5" else "yes")
    ]


def with_corrected_baseline(market):
    with_afrr(market, A)
    activated(market, 10, {A: [10]})
    market.readings({on("16:30"): 27, on("17:00"): 18})
    market.samples("afrr-data", "16:30", ean=A, baseline_mw=30, measured_mw=27, participating="yes")
    market.samples("afrr-data", ean=A, baseline_mw=28, measured_mw=18, participating="no")
    market.samples("afrr-data", count=45, ean=A, baseline_mw=28, measured_mw=18, participating="yes")


def test_afrr_is_added_back_to_the_baseline_and_counts_while_flagged(market):
    with_corrected_baseline(market)
    run = market.settle()
    assert [(row["baseline_mw"], row["delivered_mw"]) for row in market.lines()] == [("30", "10")]
    market.samples("afrr-data", "16:30", count=75, ean=A, baseline_mw=33, measured_mw=27, participating="yes")
    assert column(market.lines(), "delivered_mw") == ["11"]
    assert list(verification.differences(run)) == []


def test_absent_samples_are_a_gap_and_not_zero(market):
    with_afrr(market, A)
    activated(market, 10, {A: [10]})
    market.deliver({A: [12]})
    market.samples("afrr-data", count=224, ean=A, baseline_mw=20, measured_mw=18, participating="yes")
    assert market.delivered() == {("M1", A): "missing_metering"}
    assert column(market.export("lacking-readings", "2025-03"), "state") == ["afrr_incomplete"]


@NEEDS_LIBREOFFICE
def test_the_pages_open_and_the_workbooks_recalculate(market, admin_client, tmp_path):
    """A has High X of Y and shares nothing. B has aFRR in its baseline and its period, and serves two requests."""
    with_high_x_of_y(market)
    market.oblige("flex", 20)
    with_afrr(market, B)
    activated(market, 6, {B: [5], C: [1]}, "M2")
    activated(market, 5, {B: [5]}, "M3", "flex")
    market.readings({on("16:30"): 27, on("17:00"): 18}, B)
    market.deliver({C: [-25]})
    for start, measured in (("16:30", 27), ("17:00", 28)):
        market.samples("afrr-data", start, ean=B, baseline_mw=30, measured_mw=measured, participating="yes")
    market.settle()
    workbooks = []
    for delivery in Delivery.objects.filter(day=DAY).order_by("point", "turn"):
        assert admin_client.get(address(Delivery, "change", delivery.pk)).status_code == 200
        workbooks.append(admin_client.post(address(Delivery, "workbook", delivery.pk)).getvalue())
    assert recalculated(workbooks, tmp_path, 1) == [[11], [10], [0], [-25]]
    for model in (Bid, Activation, SampleDay):
        assert admin_client.get(address(model, "change", model.objects.last().pk)).status_code == 200
