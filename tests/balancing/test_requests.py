"""The merit order, requests and their answers."""

import html
import re

import pytest

from activation.models import Activation, ActivationRequest, Bid, MissingNotification
from activation.queries.requests import Book
from activation.rules.messages import Period
from tests.support.balancing import DAY, on
from tests.support.live import sweep
from tests.support.market import A, B, C, column, ean, errors, iso
from tests.support.staff import address
from toe.core.faults import RefusedError
from toe.parties.models import Event


def order(start="17:00", upward=True):
    steps = Book(on(start).date(), on(start)).merit_order(Period(on(start), 1), upward)
    return [(step.bid.reference, step.price) for step in steps]


def test_a_plants_first_quarter_hour_carries_its_cheapest_start(market):
    costs = {"start_fuel_gj": 50, "fuel_price_eur_gj": 8, "co2_cost_eur": 100}
    market.plant({"pmax_mw": 50, "fixed_cost_eur": 500} | costs, {"pmax_mw": 20, "fixed_cost_eur": 0} | costs)
    assert market.bid("B1", [A], [20] * 8, plant="P") == ""
    market.load(
        "plant-schedules",
        {"fsp": "FSP-A", "plant": "P", "unit": "U", "start": iso(on("18:30")), "end": iso(on("20:00"))},
    )
    assert (order(), order("18:00"), order("18:15")) == ([("B1", 180)], [("B1", 180)], [("B1", 100)])
    market.request("M1", "B1", 20)
    assert (order(), order("17:15")) == ([], [("B1", 100)])
    market.load("plant-starts", {"fsp": "FSP-A", "activation": "M1", "configuration": "C2"})
    market.settle()
    assert market.items("energy", "amount_eur") + market.items("start_up", "amount_eur") == [("500",), ("500",)]


def test_staff_see_the_merit_order_and_issue_the_proposal(market, clock, admin_client):
    market.oblige("flex", 10)
    market.oblige("standard", 10)
    market.bid("Flex", [A], [10, 10], "flex", price=1)
    market.bid("Dear", [B], [10, 10], price=300)
    market.bid("Cheap", [C], [10, 10], "standard", price=200)
    clock(f"{DAY}T16:57")
    page = f"/admin/merit-order/?start={DAY}+17:00&quarters=1&mw=14&is_direct=on"
    text = admin_client.get(page).text
    assert re.findall(">(Flex|Dear|Cheap)<", text) == ["Cheap", "Dear", "Flex"]
    admin_client.post(page, {"seen": "something else"})
    assert not ActivationRequest.objects.exists()
    admin_client.post(page, {"seen": html.unescape(re.search('name="seen" value="(.*?)"', text)[1])})
    told = [event.data for event in Event.objects.filter(type="activation_requested").order_by("sequence")]
    assert [(one["bid"], one["mw"], one["acceptBy"]) for one in told] == [
        ("Cheap", "10", iso(on("17:03"))),
        ("Dear", "4", iso(on("17:03"))),
    ]
    prolong = address(Activation, "prolong", Activation.objects.get(reference=told[1]["reference"]).pk)
    assert "between 0 and the 10 MW on offer" in admin_client.post(prolong, {"quarters": 1, "mw": 11}).text
    admin_client.post(prolong, {"quarters": 1, "mw": 6})
    assert Event.objects.filter(type="activation_requested").latest("sequence").data["prolongs"] == told[1]["reference"]
    flex = address(Bid, "request_it", Bid.objects.get(reference="Flex").pk)
    admin_client.post(flex, {"start": f"{DAY} 17:15", "quarters": 1, "mw": 2})
    assert ActivationRequest.objects.count() == 4
    assert "on a quarter-hour" in admin_client.get(page.replace("17:00", "17:01")).text


def test_downward_the_highest_price_comes_first(market):
    market.bid("B1", [A], [-5], price=-20)
    market.bid("B2", [B], [-5], price=30)
    assert (order(upward=False), order()) == ([("B2", 30), ("B1", -20)], [])


def counter(market):
    return market.ask("FSP-A", f'{{ obligations(on: "{DAY}") {{ flexCounter }} }}')[0]["flexCounter"]


def test_the_flex_counter_duration_and_rest(market):
    market.oblige("flex", 20)
    market.bid("B1", [A], [5] * 96, "flex", "00:00")
    market.bid("B2", [B], [15] * 96, "flex", "00:00")
    market.request("M1", "B1", 1, "12:00", 7)
    market.request("M2", "B1", 5, "13:45")
    assert counter(market) == "0.3"
    with pytest.raises(RefusedError, match="at most 2 hours"):
        market.request("M3", "B1", 5, "14:00")
    with pytest.raises(RefusedError, match="rests until 2025-03-19T20:00"):
        market.request("M3", "B1", 5, "19:45")
    market.request("M3", "B1", 5, "20:00")
    assert counter(market) == "0.6"


def test_a_flex_contract_is_spent_at_8_and_plants_count_apart(market):
    days = {"first_day": "2025-03-01", "last_day": "2025-04-30"}
    market.oblige("flex", 5, **days)
    market.oblige("flex", 5, **days, for_plants="yes")
    market.plant({"pmax_mw": 20, "fixed_cost_eur": 0})
    for day in ("03-17", "03-18", "03-19", "04-01"):
        market.bid("B1", [A], [5] * 96, "flex", f"2025-{day}T00:00")
    starts = [f"2025-03-{day}T{hour}:00" for day in (17, 18, 19) for hour in ("01", "09", "17")]
    for start in starts[:8]:
        market.request(start, "B1", 5, start)
    with pytest.raises(RefusedError, match="spent for this month"):
        market.request("M9", "B1", 5)
    market.bid("B2", [B], [5], "flex", plant="P")
    market.request("M9", "B2", 5)
    market.request("M10", "B1", 5, "2025-04-01T12:00")
    assert ActivationRequest.objects.count() == 10


def test_across_midnight_the_provider_may_refuse_up_to_the_first_bids_volume(market, clock):
    market.oblige("flex", 13, first_day="2025-03-18")
    market.bid("B1", [A], [5], "flex", "2025-03-18T22:00")
    market.bid("B1", [A], [12], "flex", "05:45")
    market.request("M1", "B1", 2, "2025-03-18T22:00")
    market.request("M2", "B1", 12, "05:45")
    market.bid("B2", [B], [1], "flex", "05:45")
    market.request("M3", "B2", 1, "05:45")
    clock(f"{DAY}T05:43")
    assert errors(market.mutate("FSP-A", "refuseActivation", reference="M2", mw="5.1")) == [("NOT_ALLOWED", "mw")]
    answer = market.do("FSP-A", "refuseActivation", "activation { request { refusedMw } }", reference="M2", mw="5")
    assert answer["activation"] == {"request": {"refusedMw": "5"}}
    assert errors(market.mutate("FSP-A", "refuseActivation", reference="M3", mw="1")) == [("NOT_ALLOWED", "mw")]
    market.settle()
    assert market.items("energy", "expected_mw") == [("2",), ("7",), ("1",)]


def test_a_request_that_is_refused_whole_counts_for_nothing(market):
    market.oblige("flex", 5, first_day="2025-03-18")
    market.bid("B1", [A], [5], "flex", "2025-03-18T22:00")
    market.bid("B1", [A], [5] * 96, "flex", "00:00")
    market.request("M1", "B1", 5, "2025-03-18T22:00")
    market.request("M2", "B1", 5, "01:00", refused_mw=5)
    market.request("M3", "B1", 5, "06:00")
    assert counter(market) == "2"
    assert not MissingNotification.objects.filter(activation__reference="M2").exists()
    market.settle()
    assert market.items("energy", "failed", "amount_eur") == [("yes", "125"), ("", "0"), ("yes", "125")]


@pytest.mark.parametrize(
    ("given", "sentence"),
    [
        ({"mw": -1}, "between 0 and the 10 MW"),
        ({"quarters": 3}, "at most 2 quarter-hours"),
        ({"start": "16:45", "quarters": 2}, "between 0 and the 0 MW"),
        ({"ahead": -15}, "period is over"),
        ({"bid": "B9"}, "No bid of this name"),
    ],
)
def test_a_request_that_the_bid_does_not_cover_is_refused(market, given, sentence):
    market.bid("B1", [A], [10] * 4, max_quarter_hours=2)
    with pytest.raises(RefusedError, match=sentence):
        market.request(**{"name": "M1", "bid": "B1", "mw": 5} | given)


def test_acceptance_and_confirmation_against_the_clock(market, clock):
    market.bid("B1", [A, B], [10])
    clock(f"{DAY}T16:50")
    market.request("M1", "B1", 10, ahead=10)

    def send(time, kind, volumes, start="17:00", reference="M1"):
        clock(f"{DAY}T{time}")
        points = [{"ean": code, "mw": [str(mw)]} for code, mw in volumes.items()]
        sent = {"reference": reference, "type": kind, "start": iso(on(start)), "points": points}
        return [code for code, _ in errors(market.mutate("FSP-A", "sendFspNotification", **sent))]

    assert (
        send("16:51", "ACCEPTANCE", {A: 10}, reference="M2")
        == send("16:56", "NOTIFICATION_1", {A: 10})
        == ["UNKNOWN_ACTIVATION"]
    )
    assert send("16:57", "ACCEPTANCE", {C: 10}) == send("16:58", "ACCEPTANCE", {A: 10}, "17:15") == ["SCOPE_CHANGED"]
    assert send("17:03", "ACCEPTANCE", {B: 9}) == []
    assert send("17:03:01", "ACCEPTANCE", {A: 10}) == send("17:18:01", "CONFIRMATION", {A: 10}) == ["TOO_LATE"]
    assert send("17:14:59", "CONFIRMATION", {A: 10}) == ["TOO_EARLY"]
    clock(f"{DAY}T17:20")
    sweep()
    assert MissingNotification.objects.get().type == "confirmation"
    tables = [
        (row["due_at"][11:16], row["mw"], row["max_up_mw"]) for row in market.export("brp-notifications", "2025-03")
    ]
    assert tables == [("16:50", "0", "40"), ("17:03", "9", "40"), ("17:18", "9", "40")]
    market.deliver({A: [1], B: [8]})
    assert market.delivered() == {("M1", B): "8"}


def test_strategic_reserve_takes_the_same_path(market):
    site = ean(7)
    market.point(site, service="sdr", baseline="last_qh")
    market.request("S1", "", 6, price_eur_mwh=1000)
    market.request("S1", "", 6, price_eur_mwh=1000)
    market.accept("S1", {site: [6]})
    market.deliver({site: [5]})
    assert column(market.lines(), "service") == ["sdr"]
    assert market.corrections() == -6
    assert market.items("energy", "actual_mw", "failed", "amount_eur") == [("5", "yes", "1500")]
