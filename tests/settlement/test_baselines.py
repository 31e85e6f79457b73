"""The rules of the baseline, each with figures that can be checked by hand.

Unless a test says otherwise, a point takes as many MW as the day's number in its month.
"""

import pytest

from tests.support.market import A, B, at, column

WEDNESDAY = "2025-03-19T17:00"


def day_number(local):
    return local.day


def days(line):
    return [int(day[-2:]) for day in line["reference_days"].split()]


def figures(line):
    return line["status"], line["baseline_mw"], line["measured_mw"], line["delivered_mw"]


@pytest.mark.parametrize(
    ("start", "monday_category", "reference_days", "baseline"),
    [
        (WEDNESDAY, "no", [12, 13, 14, 17], "14"),
        (WEDNESDAY, "yes", [11, 12, 13, 14], "12.5"),
        ("2025-03-24T17:00", "no", [18, 19, 20, 21], "19.5"),
        ("2025-03-24T17:00", "yes", [10, 17], "13.5"),
        ("2025-03-23T17:00", "no", [15, 16], "15.5"),
    ],
)
def test_day_categories(market, start, monday_category, reference_days, baseline):
    market.point(monday_category=monday_category)
    market.meter("2025-03-01", "2025-03-24", day_number)
    market.activate(start, {A: [1]})
    (line,) = market.lines()
    assert (days(line), line["baseline_mw"]) == (reference_days, baseline)


def test_a_holiday_is_a_weekend_day_and_the_day_after_it_a_monday(market):
    market.point(monday_category="yes")
    market.meter("2025-04-01", "2025-04-22", day_number)
    market.activate("2025-04-21T17:00", {A: [1]}, "Easter Monday")
    market.activate("2025-04-22T17:00", {A: [1]}, "Tuesday")
    market.meter("2025-03-31", "2025-03-31", 0)
    assert [days(line) for line in market.lines("2025-04")] == [[13, 19], [7, 14]]


def test_the_highest_days_count_downward_too_and_the_recent_day_wins_a_tie(market):
    market.point()
    market.meter("2025-03-01", "2025-03-19", lambda local: {11: 9, 19: 20}.get(local.day, 5))
    market.activate(WEDNESDAY, {A: [-1]})
    (line,) = market.lines()
    assert (days(line), figures(line)) == ([11, 13, 14, 17], ("settled", "6", "20", "-10"))


def test_days_are_ranked_over_the_whole_period_and_zeros_get_no_line(market):
    market.point()
    market.meter("2025-03-01", "2025-03-19", day_number)
    market.readings({"2025-03-11T17:15": 100})
    market.activate(WEDNESDAY, {A: [1, 0]})
    assert [days(line) for line in market.lines()] == [[11, 13, 14, 17]]


@pytest.mark.parametrize(("sign", "baseline"), [("", "0.000002"), ("-", "-0.000002")])
def test_half_a_watt_rounds_away_from_zero(market, sign, baseline):
    market.point()
    market.meter(
        "2025-03-08", "2025-03-23", lambda local: {15: f"{sign}0.000001", 16: f"{sign}0.000002"}.get(local.day, -1)
    )
    market.activate("2025-03-23T17:00", {A: [1]})
    assert column(market.lines(), "baseline_mw") == [baseline]


def test_the_adjustment_window_reaches_into_the_day_before(market):
    market.point(adjustment="yes", max_up_mw=100)
    market.meter("2025-03-01", "2025-03-19", day_number)
    # From 22:00 to 01:00. The reference days average 14, their windows 14 - 2/3, and A's window 19 - 2/3 + 1.
    market.readings({"2025-03-18T22:00": 30, "2025-03-18T21:45": 999, "2025-03-19T01:00": 999})
    market.activate("2025-03-19T04:00", {A: [1]})
    assert [figures(line) for line in market.lines()] == [("settled", "20", "19", "1")]


def test_a_missing_reading_never_becomes_zero(market):
    market.point(A)
    market.point(B, adjustment="yes")
    gaps = [at("2025-03-17T17:15"), at("2025-03-19T17:15"), at("2025-03-19T11:00"), at("2025-03-14T13:45")]
    for ean in (A, B):
        market.meter("2025-03-01", "2025-03-19", lambda local: None if at(local) in gaps else local.day, ean)
    market.activate(WEDNESDAY, {A: [1, 1], B: [1, 0]})
    assert [(days(line), figures(line)) for line in market.lines()] == [
        ([11, 12, 13, 14], ("settled", "12.5", "19", "-6.5")),
        ([11, 12, 13, 14], ("missing_metering", "12.5", "", "")),
        ([10, 11, 12, 13], ("missing_metering", "", "19", "")),
    ]
    assert column(market.export("transfer-volumes", "2025-03"), "down_mw") == ["-6.5"]


@pytest.mark.parametrize(("oldest", "status"), [("2024-12-19", "settled"), ("2024-12-18", "no_baseline")])
def test_the_walk_ends_at_90_days(market, oldest, status):
    market.point()
    market.meter("2025-03-12", "2025-03-19", 5)
    market.meter(oldest, oldest, 5)
    market.activate(WEDNESDAY, {A: [1]})
    assert [(line["status"], line["measured_mw"]) for line in market.lines()] == [(status, "5")]


def test_the_repeated_hour_has_the_same_baseline_twice(market):
    market.point()
    market.meter("2025-10-11", "2025-10-26", lambda local: 100 * local.fold + local.day + local.minute / 100)
    market.activate("2025-10-26T02:45+02:00", {A: [1, 1]})
    assert [(line["start"], line["baseline_mw"], line["measured_mw"]) for line in market.lines("2025-10")] == [
        ("2025-10-26T02:45:00+02:00", "18.95", "26.45"),
        ("2025-10-26T02:00:00+01:00", "18.5", "126"),
    ]


def test_a_reference_day_with_100_quarter_hours_gives_the_first_occurrence(market):
    market.point()
    market.meter("2025-10-18", "2025-11-01", lambda local: 100 * local.fold + local.day)
    market.activate("2025-11-01T02:00", {A: [1]})
    assert [(days(line), line["baseline_mw"]) for line in market.lines("2025-11")] == [([25, 26], "25.5")]


@pytest.mark.parametrize(("clock", "reference_days"), [("02:00", [23, 29]), ("03:00", [29, 30])])
def test_a_day_with_92_quarter_hours_lacks_the_skipped_hour(market, clock, reference_days):
    market.point()
    market.meter("2025-03-22", "2025-04-05", day_number)
    market.activate(f"2025-04-05T{clock}", {A: [1]})
    assert [days(line) for line in market.lines("2025-04")] == [reference_days]


def test_x_and_y_are_those_of_the_delivery_day(market):
    market.point()
    market.load("rule-parameters", {"name": "working_day_x", "value": 1, "first_day": "2025-03-20"})
    market.meter("2025-03-01", "2025-03-20", day_number)
    market.activate(WEDNESDAY, {A: [1]})
    market.activate("2025-03-20T17:00", {A: [1]}, "A2")
    assert [days(line) for line in market.lines()] == [[12, 13, 14, 17], [18]]


def test_a_line_shows_the_weakest_reading_that_it_used(market):
    market.point()
    market.meter("2025-03-01", "2025-03-19", day_number)
    market.readings({"2025-03-13T17:00": 13}, quality="estimated")
    market.readings({"2025-03-19T17:15": 19, "2025-03-18T17:00": 18}, quality="provisional")
    market.activate(WEDNESDAY, {A: [1, 1]})
    assert column(market.lines(), "quality") == ["estimated", "provisional"]


class TestExclusions:
    KEPT, SKIPPED = (12, 13, 14, 17), (11, 12, 13, 14)

    @pytest.fixture(autouse=True)
    def point(self, market):
        market.point()
        market.meter("2025-03-01", "2025-03-19", day_number)

    def exclude(self, market, reason, day="2025-03-17", kind="exclusions"):
        market.load(kind, {"ean": A, "day": day, "reason": reason})

    def reference_days(self, market):
        return tuple(days(market.lines()[-1]))

    def test_an_earlier_activation_counts_only_on_request(self, market):
        market.activate("2025-03-17T08:00", {A: [1]}, "Earlier")
        market.activate(WEDNESDAY, {A: [1]})
        assert self.reference_days(market) == self.KEPT
        self.exclude(market, "activation")
        assert self.reference_days(market) == self.SKIPPED
        market.notify(2, "2025-03-17T08:16", "2025-03-17T08:00", {A: [0]}, "Earlier")
        assert self.reference_days(market) == self.KEPT

    @pytest.mark.parametrize("kind", ["exclusions", "circumstances"])
    def test_a_circumstance_that_also_holds_on_the_day_excludes_nothing(self, market, kind):
        market.activate(WEDNESDAY, {A: [1]})
        self.exclude(market, "maintenance")
        self.exclude(market, "closure", "2025-03-19", kind)
        assert self.reference_days(market) == self.SKIPPED
        self.exclude(market, "maintenance", "2025-03-19", kind)
        assert self.reference_days(market) == self.KEPT

    @pytest.mark.parametrize(
        ("volumes", "that_day", "own", "holds"),
        [
            ([1], "150.01", 150, True),
            ([1], 150, 100, False),
            ([1], 200, 200, False),
            ([1], 200, "", False),
            ([-1], "-0.01", 0, True),
            ([-1], 0, 50, False),
            ([-1], -5, -6, False),
            ([-1], 200, 100, False),
            ([1, -1], 200, 100, False),
        ],
    )
    def test_price(self, market, volumes, that_day, own, holds):
        market.activate(WEDNESDAY, {A: volumes})
        self.exclude(market, "price")
        market.prices("2025-03-17", "2025-03-17", that_day)
        market.prices("2025-03-19", "2025-03-19", own)
        assert self.reference_days(market) == (self.SKIPPED if holds else self.KEPT)
