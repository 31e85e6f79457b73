"""Capacity units. A takes 20 MW with an NRP of 10 and a margin of 12. The AMT moment is 17:00 to 18:00."""

from datetime import date

import pytest
from django.utils import timezone

from settlement.models import CapacityAdjustment, CapacityLine, CapacityPoint, DeclaredBaseline
from settlement.operations.declared import warn_of_low_quality
from settlement.queries import staleness, verification
from tests.support.balancing import Balancing
from tests.support.market import BRUSSELS, OPEN, QUARTER, STAFF, A, B, at, column, errors, iso, party, quarter_hours
from tests.support.staff import address
from tests.test_portal import member
from toe.core import facts
from toe.core.faults import RefusedError
from toe.parties.models import Event

DAY = "2025-03-19"
PROVIDERS = ("FSP-A", "FSP-B")


def unit(market, **given):
    head = {"cmu": "U", "provider": "FSP-A", "ean": A, "nrp_mw": 10, "unsheddable_mw": 12, "baseline": "historical"}
    market.load("capacity-units", head | OPEN | given)


def hour(day, first=17, hours=1):
    start = at(f"{day}T{first:02}:00")
    return {"start": iso(start), "end": iso(start + QUARTER * 4 * hours)}


def prepared(market, price=250, day=DAY, at_17=None, **given):
    market.point()
    unit(market, **given)
    market.load(
        "declared-prices",
        *({"cmu": "U", "market": "da", "mw": mw, "price_eur_mwh": p} | OPEN for mw, p in ((4, 200), (10, 300))),
    )
    market.load("day-ahead-prices", hour(day) | {"eur_mwh": price})
    special = {19: 17} | (at_17 or {})
    market.meter(day[:8] + "01", day, lambda time: special.get(time.day, 20) if time.hour == 17 else 20)


def figures(market, name="available_mw", month="2025-03"):
    market.settle(month)
    return column(market.export("capacity-availability", month), name)


@pytest.mark.parametrize(
    ("price", "required", "available"), [(150, [], []), (200, ["0"], ["9"]), (250, ["4"], ["8"]), (301, ["10"], ["3"])]
)
def test_the_three_formulas(market, price, required, available):
    prepared(market, price)
    market.load("unavailabilities", {"cmu": "U", "mw": 1} | hour(DAY))
    assert (figures(market, "required_mw"), figures(market)) == (required, available)


def test_the_time_step_is_a_quarter_hour_from_october_2025(market):
    prepared(market, 301, "2025-11-19")
    market.readings({at("2025-11-19T17:15"): 14})
    assert figures(market, month="2025-11") == ["3", "6", "3", "3"]


def test_injection_other_markets_corrections_and_gaps(market):
    prepared(market, 160, injection="yes")
    market.readings({at(f"{DAY}T17:00") + QUARTER * n: -6 for n in range(4)})
    market.load("declared-prices", {"cmu": "U", "market": "id", "mw": 8, "price_eur_mwh": 400} | OPEN)
    market.load("intraday-prices", hour(DAY) | {"eur_mwh": 401}, hour("2025-03-20") | {"eur_mwh": 401})
    market.load("day-ahead-prices", hour("2025-03-20") | {"eur_mwh": 160})
    market.load("capacity-events", {"ean": A, "kind": "redispatch", "correction_mw": 1} | hour(DAY))
    assert (figures(market, "active_mw"), figures(market)) == (["7", ""], ["9", ""])


def test_days_are_skipped_and_the_run_explains_and_verifies(market, clock, admin_client):
    prepared(market, at_17={17: 90, 14: 90, 13: 90, 12: 24})
    market.load("capacity-events", {"ean": A, "kind": "test"} | hour("2025-03-17", 3))
    market.load("day-ahead-prices", hour("2025-03-14", 3) | {"eur_mwh": 201})
    run = market.settle()
    exclusion = {"ean": A, "day": "2025-03-13", "ground": "CLOSURE"}
    clock("2025-03-28T00:00")
    assert errors(market.mutate("FSP-A", "excludeCapacityDay", **exclusion)) == [("TOO_LATE", "day")]
    clock("2025-03-27T23:59")
    assert errors(market.mutate("FSP-B", "excludeCapacityDay", **exclusion)) == [("NOT_FOUND", "ean")]
    market.do("FSP-A", "excludeCapacityDay", **exclusion)
    assert [len(market.listed(code, "capacityExclusions", "ground")) for code in PROVIDERS] == [1, 0]
    assert "capacity unit" in staleness.compare(run)[0][0]
    assert list(verification.differences(run)) == []
    assert staleness.compare(market.settle(publish=True)) == ([], set())
    lines = [
        market.listed(code, 'capacityAvailability(month: "2025-03")', "activeMw explanation")
        for code in ("FSP-A", "FSP-B")
    ]
    assert (lines[0][-1]["activeMw"], lines[1]) == ("4", [])
    assert "skipped 2025-03-13 2025-03-14 2025-03-17" in lines[0][-1]["explanation"][3]
    assert "Some is required" in admin_client.get(address(CapacityLine, "change", CapacityLine.objects.last().pk)).text


@pytest.mark.parametrize(
    ("names", "shift", "active"),
    [
        ([], 2, "3"),
        (["adjust_always"], 2, "5"),
        (["adjust_always"], -2, "1"),
        (["adjust_always", "adjust_upward_only"], -2, "3"),
    ],
)
def test_the_proposed_adjustments(market, names, shift, active):
    prepared(market)
    market.readings({at(f"{DAY}T11:00") + QUARTER * n: 20 + shift for n in range(12)})
    for name in names:
        market.load("rule-parameters", {"name": f"capacity_{name}", "value": "yes"})
    assert figures(market, "active_mw") == [active]


def test_the_highest_per_mtu_and_no_monday_category(market):
    """The 17th is a Monday. The 14th is highest at 17:00 and lowest at 18:00."""
    prepared(market, at_17={14: 28, 13: 8}, monday_category="yes")
    market.load("day-ahead-prices", hour(DAY, 18) | {"eur_mwh": 250})
    market.readings({at("2025-03-14T18:00") + QUARTER * n: 16 for n in range(4)})
    assert figures(market, "active_mw") == ["5", "-1"]
    market.load("rule-parameters", {"name": "capacity_highest_per_mtu", "value": "yes"})
    assert figures(market, "active_mw") == ["5", "0"]
    market.readings({at("2025-03-17T17:00") + QUARTER * n: 24 for n in range(4)})
    assert figures(market, "active_mw") == ["5", "0"]
    market.load("rule-parameters", {"name": "capacity_no_monday_category", "value": "yes"})
    assert figures(market, "active_mw") == ["6", "0"]


def test_the_adjustment_is_tested_per_mtu_and_the_lab_compares(market, clock):
    """Each day has a level of its own up to 18:00, and 20 MW after."""
    prepared(market)
    market.meter(
        "2025-02-01", DAY, lambda time: 20 + time.toordinal() ** 2 % 11 + time.day / 8 if time.hour < 18 else 20
    )
    clock("2025-03-18T12:00")
    assert errors(market.mutate("FSP-A", "requestCapacityAdjustment", ean=A, time="19:00")) == [("NOT_ALLOWED", None)]
    granted = market.do(
        "FSP-A", "requestCapacityAdjustment", "capacityAdjustment { daysTested daysBetter }", ean=A, time="17:00"
    )["capacityAdjustment"]
    assert granted["daysTested"] == granted["daysBetter"] > 20
    assert errors(market.mutate("FSP-A", "requestCapacityAdjustment", ean=A, time="17:00")) == [("CONFLICT", "time")]
    assert [market.listed(code, "capacityAdjustments", "time") for code in PROVIDERS] == [[{"time": "17:00"}], []]
    assert figures(market, "active_mw") == ["0"]
    scores = market.ask(
        "FSP-A",
        f'{{ capacityBacktest(ean: "{A}", firstDay: "2025-03-01", lastDay: "{DAY}") {{ changes periodsTested }} }}',
    )
    assert (len(scores), scores[0]) == (6, {"changes": [], "periodsTested": 18 * 6})


def declare(market, mw, days=range(1, 32), received="10:59", first=0, hours=24, back=1):
    rows = []
    for day in (date(2025, 3, number) for number in days):
        starts, sent = quarter_hours(day), iso(f"{date.fromordinal(day.toordinal() - back)}T{received}")
        span = {"start": iso(starts[4 * first]), "end": iso(starts[: 4 * (first + hours)][-1] + QUARTER)}
        rows.append({"ean": A, "received_at": sent, "mw": mw} | span)
    market.load("declared-baselines", *rows)
    return DeclaredBaseline.objects.latest("pk").code


def quality(market):
    (found,) = market.listed(
        "FSP-A", 'baselineQuality(month: "2025-03")', "qualityPercent fallBackReason days { periods qualityPercent }"
    )
    return found


@pytest.mark.parametrize(
    ("mw", "first_day", "exceeded_days", "reason", "active"),
    [
        (25, "2025-03-01", 0, None, "8"),
        (26, "2025-03-01", 0, "The quality is under 80 %.", "3"),
        (25, "2025-03-02", 0, "The choice does not cover the whole month.", "3"),
        (25, "2025-03-01", 12, None, "8"),
        (25, "2025-03-01", 13, "More than 40 % of the MTUs are left out.", "3"),
    ],
)
def test_each_fall_back(market, mw, first_day, exceeded_days, reason, active):
    prepared(market, baseline="declared", first_day=first_day)
    declare(market, mw, range(int(first_day[-2:]), 32))
    if exceeded_days:
        market.meter("2025-02-24", "2025-02-28", 20)
        market.load("capacity-events", {"ean": A, "kind": "redispatch"} | hour("2025-03-01", 0, 24 * exceeded_days))
    assert quality(market)["fallBackReason"] == reason
    assert figures(market, "active_mw") == [active]


def test_a_day_without_a_submission_is_zeros_and_low_quality_is_told_once(market, clock):
    prepared(market, baseline="declared")
    declare(market, 20, range(2, 20))
    assert quality(market)["days"][0] == {"periods": 24, "qualityPercent": "-1900"}
    clock("2025-03-20T08:00")
    warn_of_low_quality(timezone.now())
    warn_of_low_quality(timezone.now())
    assert Event.objects.get(type="baseline_quality_low").data == {
        "ean": A,
        "month": "2025-03",
        "qualityPercent": "-5.26",
    }


def test_the_deadline_and_both_options(market):
    prepared(market, baseline="declared")
    assert (declare(market, 25, [19], "11:00"), declare(market, -1, [19]), declare(market, 25)) == (
        "TOO_LATE",
        "INVALID_INPUT",
        "",
    )
    market.load("rule-parameters", {"name": "declared_updates", "value": "yes"})
    assert declare(market, 20, [19], "22:00") == declare(market, 20, [18], "10:00", back=0) == ""
    assert declare(market, 20, [17], "10:00:01", back=0) == "TOO_LATE"
    # The 18th is right from noon only: 1 - sqrt(12.5) / 22.5. On the 19th the AMT moment keeps its 25 MW.
    assert column(quality(market)["days"], "qualityPercent")[-3:] == ["80", "84.29", "100"]
    assert figures(market, "active_mw") == ["8"]
    market.load("capacity-events", {"ean": A, "kind": "ancillary", "mw": 5} | hour("2025-03-01", 1, 23))
    assert quality(market)["days"][0] == {"periods": 1, "qualityPercent": "80"}
    market.load("rule-parameters", {"name": "declared_corrects_meter", "value": "yes"})
    assert quality(market)["days"][0] == {"periods": 24, "qualityPercent": "95.92"}


def test_a_provider_declares_over_graphql(market, clock):
    prepared(market)
    clock("2025-03-03T10:00")
    assert errors(market.mutate("FSP-A", "announceDeclaredBaseline", ean=A, firstDay="2025-03-23")) == [
        ("TOO_LATE", "firstDay")
    ]
    market.do("FSP-A", "announceDeclaredBaseline", ean=A, firstDay="2025-03-24")
    assert market.listed("FSP-A", 'capacityPoints(on: "2025-03-24")', "baseline") == [{"baseline": "DECLARED"}]
    sent = {"ean": A, "day": "2025-03-30", "mw": ["1"] * 23}
    assert market.do("FSP-A", "submitDeclaredBaseline", dryRun=True, **sent) == {}
    for _ in range(2):
        answer = market.do(
            "FSP-A", "submitDeclaredBaseline", "declaredBaseline { version mw }", idempotencyKey="k", **sent
        )
        assert answer == {"declaredBaseline": {"version": 1, "mw": ["1"] * 92}}
    assert errors(market.mutate("FSP-B", "submitDeclaredBaseline", **sent)) == [("POINT_NOT_AVAILABLE", "ean")]
    market.do("FSP-A", "declarePrice", cmu="U", market="DA", mw="4", priceEurMwh=None, firstDay="2025-03-10")
    market.do("FSP-A", "declarePrice", cmu="U", market="DA", mw="10", priceEurMwh="260", firstDay="2025-03-10")
    market.do("FSP-A", "declareUnavailability", cmu="U", mw="3", **hour(DAY))
    assert errors(market.mutate("FSP-B", "declareUnavailability", cmu="U", mw="3", **hour(DAY))) == [
        ("NOT_FOUND", "cmu")
    ]
    days = 'firstDay: "2025-03-01", lastDay: "2025-03-31"'
    for field, name, own, others in (
        (f'declaredPrices(on: "{DAY}")', "priceEurMwh", ["260"], []),
        (f"unavailabilities({days})", "mw", ["3"], []),
        (f"declaredBaselines({days})", "status", ["ACCEPTED"], ["REJECTED"]),
        ("capacityPoints", "lastDay", ["2025-03-23", None], []),
    ):
        assert [column(market.listed(code, field, name), name) for code in PROVIDERS] == [own, others]
    assert figures(market) == ["7"]
    unit(market, baseline="declared", first_day="2025-03-24", last_day="2025-06-30")
    with pytest.raises(RefusedError, match="kept up to 31 October"):
        unit(market, first_day="2025-07-01")


def test_a_provider_corrects_and_withdraws_what_is_to_come(market, clock):
    clock("2025-03-03T10:00")
    prepared(market)
    price = {"cmu": "U", "market": "ID", "mw": "2.50", "firstDay": "2025-03-10"}
    outage = {"cmu": "U"} | hour(DAY)
    for value in ("1", "2"):
        stored = market.do("FSP-A", "declarePrice", "declaredPrice { id }", priceEurMwh=value, **price)["declaredPrice"]
        market.do("FSP-A", "declareUnavailability", mw=value, **outage)
        assert figures(market, "remaining_mw") == [str(10 - int(value))]
    node = f'{{ node(id: "{stored["id"]}") {{ ... on DeclaredPrice {{ priceEurMwh }} }} }}'
    assert [market.ask(code, node) for code in PROVIDERS] == [{"priceEurMwh": "2"}, None]
    for expected in ([], ["NOT_FOUND"]):
        assert column(market.mutate("FSP-A", "declarePrice", priceEurMwh=None, **price)["errors"], "code") == expected
        assert column(market.mutate("FSP-A", "declareUnavailability", mw=None, **outage)["errors"], "code") == expected
    backwards = outage | {"end": iso(f"{DAY}T16:00")}
    assert errors(market.mutate("FSP-A", "declareUnavailability", mw="1", **backwards)) == [("INVALID_INPUT", "end")]
    with pytest.raises(RefusedError, match="cannot be deleted"):
        facts.delete(CapacityPoint.objects.get(), actor=STAFF, at=timezone.now())


def test_a_point_that_is_no_net_consumer_injects(market):
    """With A, active is 3 + 6 and passive 5 + 4, so min(9, 10) + min(9, 20 - 10) is available."""
    prepared(market, 301)
    market.point(B, net_offtake="no")
    unit(market, ean=B)
    market.meter(DAY, DAY, -6, B, "provisional")
    market.load("declared-prices", {"cmu": "U", "market": "imbalance", "mw": 20, "price_eur_mwh": 900} | OPEN)
    assert figures(market) == ["18"]
    said = " ".join(CapacityLine.objects.get().explanation)
    assert "-6 (provisional), an injection point" in said
    assert "price is missing, so more may have been required" in said
    refused = market.mutate("FSP-A", "announceDeclaredBaseline", ean=B, firstDay="2090-01-01")
    assert errors(refused) == [("NOT_ALLOWED", "ean")]


def test_every_kind_of_activation_skips_a_day(market):
    """Each of these days would be among the highest. The hour's mean is rounded once: 20 MW and 6/16 W."""
    prepared(market, at_17=dict.fromkeys((17, 14, 13), 90))
    market.readings({at(f"2025-03-12T17:{minute}"): "20.000002" for minute in ("00", "15", "30")})
    market.load("capacity-events", {"ean": A, "kind": "redispatch"} | hour("2025-03-17", 3))
    for kind, day in (("afrr-data", 14), ("fcr-data", 13)):
        sample = {"ean": A, "baseline_mw": 20, "measured_mw": 19, "participating": "yes"}
        Balancing.samples(market, kind, f"2025-03-{day}T03:00", 1, **sample)
    assert figures(market, "active_mw") == ["3"]


def test_days_are_skipped_for_the_unit_of_that_day_and_an_earlier_months_tariff(market):
    """On 27 February the dead band is off, so the imbalance price is the floor of 500 and not 300."""
    market.point()
    unit(market, cmu="Old", last_day="2025-02-28")
    unit(market, first_day="2025-03-01")
    market.load("declared-prices", {"cmu": "Old", "market": "imbalance", "mw": 4, "price_eur_mwh": 400} | OPEN)
    market.load("rule-parameters", {"name": "imbalance_dead_band", "value": "no", "last_day": "2025-02-28"})
    parts = ("system_imbalance", "", -5), ("avoided_up", 500, ""), ("avoided_down", 100, "")
    rows = ({"time": iso("2025-02-27T03:00"), "component": name, "eur_mwh": p, "mw": mw} for name, p, mw in parts)
    market.load("imbalance-components", *rows)
    market.load("day-ahead-prices", hour("2025-03-04") | {"eur_mwh": 160})
    market.meter("2025-02-20", "2025-03-04", lambda time: 90 if time.day == 27 else 20)
    run = market.settle()
    assert CapacityLine.objects.get().active_mw == 0
    assert (staleness.compare(run), list(verification.differences(run))) == (([], set()), [])


@pytest.mark.parametrize(("day", "mtus"), [("2024-10-27", 25), ("2025-03-30", 23), ("2025-10-26", 100)])
def test_clock_changes(market, day, mtus):
    """Earlier Sundays take 20 MW plus the hour, and this one takes 20."""
    market.point()
    unit(market, baseline="declared")
    market.prices(day, day, 160)
    market.meter(day[:8] + "12", day, lambda time: 20 + time.hour * (str(time.date()) != day))
    hours = [str(start.astimezone(BRUSSELS).hour) for start in quarter_hours(day)][:: 1 if mtus > 25 else 4]
    assert figures(market, "active_mw", day[:7]) == hours
    assert market.export("baseline-quality", day[:7])[-1]["periods"] == str(mtus)


def test_messages_from_a_file_add_up_and_pass_through_the_rules(market):
    prepared(market, baseline="declared", first_day="2025-03-01")

    def send(received_at, start, end, mw):
        times = {"received_at": iso(received_at), "start": iso(start), "end": iso(end)}
        return market.load("declared-baselines", {"ean": A, "mw": mw} | times)

    for _ in range(2):
        send("2025-02-20T09:00", "2025-02-28", "2025-04-01", 20)
        send("2025-03-18T10:00", f"{DAY}T17:00", f"{DAY}T18:00", 23)
        send("2025-03-18T10:30", f"{DAY}T17:00", f"{DAY}T17:15", 99)
    codes = list(DeclaredBaseline.objects.order_by("pk").values_list("code", flat=True))
    assert codes == ["POINT_NOT_AVAILABLE", *[""] * 32, "INVALID_INPUT"]
    assert (quality(market)["qualityPercent"], figures(market, "active_mw")) == ("100", ["6"])
    # From the 2nd the meter is corrected: 20 + 5 in 6 of 24 hours gives an RMSE of 2.5.
    market.load("rule-parameters", {"name": "declared_corrects_meter", "value": "yes", "first_day": "2025-03-02"})
    events = ({"ean": A, "kind": "redispatch", "mw": 5} | hour(f"2025-03-0{day}", 0, 6) for day in (1, 2))
    market.load("capacity-events", *events)
    assert quality(market)["days"][:2] == [
        {"periods": 16, "qualityPercent": "100"},
        {"periods": 24, "qualityPercent": "87.5"},
    ]


def test_a_new_provider_inherits_no_choice_and_no_adjustment(market, admin_client, clock):
    prepared(market, baseline="declared", last_day="2025-03-09")
    unit(market, cmu="V", provider="FSP-B", baseline="declared", first_day="2025-03-10")
    declare(market, 22)
    granted = {"point": int(A), "provider": party("FSP-A").pk, "slot": 68, "first_day": "2025-01-01"}
    admin_client.post(address(CapacityAdjustment, "add"), granted)
    assert CapacityAdjustment.objects.get().time == "17:00"
    market.readings({at(f"{DAY}T11:00"): 32})
    assert figures(market, "active_mw") == ["3"]
    assert len(quality(market)["days"]) == 9
    clock(f"{DAY}T20:00")
    client = member("FSP-B")
    assert "does not cover the whole month" in client.get("/capacity/").text
    page = client.get(f"/capacity/{A}/").text
    assert ("2025-03-10" in page, "2025-03-09" in page) == (True, False)


def test_mfrr_is_left_out_across_the_change_of_time_step(market):
    """The last hour of September, and then two quarter-hours."""
    market, start = Balancing(market.folder), "2025-09-30T23:45"
    market.load("fsp-agreements", {"service": "mfrr"})
    market.point(service="mfrr", baseline="last_qh")
    unit(market, baseline="declared")
    market.meter("2025-09-30", "2025-10-01", 20)
    market.bid("B", [A], [5], start=start)
    market.request("R", "B", 5, start)
    market.accept("R", {A: [5]}, start)
    periods = [column(market.export("baseline-quality", month), "periods") for month in ("2025-09", "2025-10")]
    assert periods == [["23"], ["94"]]
