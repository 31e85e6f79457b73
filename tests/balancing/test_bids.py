"""The checks on bids."""

import pytest
from django.utils import timezone

from activation.models import Bid
from activation.operations.bids import report_shortfalls
from registration.models import SuspensionProposal
from tests.support.balancing import DAY, on
from tests.support.market import OPEN, A, B, C, ean, errors, iso, nodes
from toe.core.faults import RefusedError
from toe.parties.models import Event


def congest(market, kind, known_at, start="17:00", end="18:00"):
    times = {"start": start, "end": end, "known_at": known_at}
    market.load("congestion", {"zone": "North", "kind": kind} | {name: iso(on(text)) for name, text in times.items()})


def test_the_gate_closes_45_minutes_before_each_quarter_hour(market):
    assert market.bid("B1", [A], [5, 5], received_at="16:15:01") == "TOO_LATE"
    assert market.bid("B1", [A], [5, 5], received_at="16:15") == ""
    assert market.bid("B1", [A], [5, 7], received_at="16:30") == ""
    assert market.bid("B1", [A], [5, 7], received_at="16:29", price=90) == "TOO_LATE"
    assert market.bid("B1", [A, B], [5, 7], received_at="16:28") == "TOO_LATE"
    assert list(Bid.objects.order_by("pk").values_list("version", flat=True)) == [None, 1, 2, None, None]


def test_a_point_is_in_one_bid_per_product_and_quarter_hour(market):
    market.oblige("flex", 5)
    assert market.bid("B1", [A, B], [5, 0]) == ""
    assert market.bid("B2", [B], [5, 5]) == "POINT_IN_OTHER_BID"
    assert market.bid("B2", [B], [0, 5]) == ""
    assert market.bid("B3", [B], [5, 5], "flex") == ""


def test_size_volume_price_direction_and_pool(market):
    market.pool("mfrr", A, B, max_up_mw=150)
    market.pool("mfrr", C, products="free")
    market.oblige("standard", 500)
    assert market.bid("B1", [A, B], ["100.000001"], "standard") == "BID_TOO_LARGE"
    assert market.bid("B1", [A, B], [100], "standard") == ""
    assert market.bid("B2", [A], [150], "standard", "18:00") == ""
    assert market.bid("B3", [A, C], [-40.1]) == "ABOVE_MAXIMA"
    assert market.bid("B3", [A, C], [-40], price=-13500.01) == "PRICE_OUT_OF_RANGE"
    assert market.bid("B3", [A, C], [-40], price=13500) == ""
    assert market.bid("B4", [B], [1, -1]) == market.bid("B5", [B], [-1], "standard", "19:00") == "INVALID_INPUT"
    assert market.bid("B6", [C], [1], "standard", "19:00") == market.bid("B7", [ean(9)], [1]) == "POINT_NOT_AVAILABLE"


def test_the_obligation_with_transfers(market):
    market.oblige("standard", 10)
    market.oblige("standard", 6, fsp="FSP-B")
    moved = {
        "from_fsp": "FSP-B",
        "to_fsp": "FSP-A",
        "product": "standard",
        "start": iso(on("17:00")),
        "end": iso(on("17:15")),
    }
    with pytest.raises(RefusedError, match="transfer more than its obligation"):
        market.load("obligation-transfers", moved | {"mw": 7})
    market.load("obligation-transfers", moved | {"mw": 5})
    assert market.bid("B1", [A], [10, 8], "standard") == ""
    assert "below your obligation" in Bid.objects.get().warnings[0]
    assert market.bid("B2", [B], [5, 3], "standard") == "ABOVE_OBLIGATION"
    assert market.bid("B2", [B], [5, 2], "standard") == ""
    (own,) = market.ask("FSP-B", f'{{ obligations(on: "{DAY}") {{ mw }} }}')
    assert own["mw"][67:70] == ["6", "1", "6"]


def test_contracted_volume_not_bid_by_15_is_reported_once(market, clock):
    market.oblige("standard", 10)
    market.bid("B1", [A], [6] * 96, "standard", "00:00", received_at="2025-03-18T15:00")
    market.bid("B2", [B], [4] * 96, "standard", "00:00", received_at="2025-03-18T15:00:01")
    for time, count in (("14:59", 0), ("15:01", 1), ("15:02", 1)):
        clock(f"2025-03-18T{time}")
        report_shortfalls(timezone.now())
        assert Event.objects.filter(type="bid_shortfall").count() == count
    assert Event.objects.get(type="bid_shortfall").data["missingMw"] == ["4"] * 96


def test_a_red_zone_bars_new_volume_of_large_points_once_known(market):
    market.pool("mfrr", A, max_up_mw=26)
    market.pool("mfrr", B, max_up_mw=25)
    market.load("zones", *({"ean": code, "zone": "North"} | OPEN for code in (A, B)))
    congest(market, "red", "10:00")
    assert market.bid("B1", [A], [10], received_at="09:59") == ""
    assert market.bid("B1", [A], [11], received_at="10:00") == "RED_ZONE"
    assert market.bid("B1", [A], [9], received_at="10:01") == ""
    assert (
        market.bid("B2", [B], [25], received_at="10:02")
        == market.bid("B3", [A], [5], start="18:00", received_at="10:03")
        == ""
    )


def test_afrr_and_mfrr_exclude_each_other_unless_the_combo_is_on(market):
    market.parameter("toe_for_afrr")
    market.pool("afrr", A)
    assert market.bid("B1", [A], [5], "afrr") == ""
    assert market.bid("B2", [A], [5]) == "FORBIDDEN_COMBO"
    market.parameter("combo_afrr_mfrr")
    assert market.bid("B3", [A], [5]) == ""


def test_congestion_filters_an_afrr_bid_out_of_coming_quarter_hours(market):
    market.parameter("toe_for_afrr")
    market.pool("afrr", A)
    market.load("zones", {"ean": A, "zone": "North"} | OPEN)
    market.bid("B1", [A], [5] * 4, "afrr")
    congest(market, "afrr_overload", "17:02")
    query = f'{{ bids(firstDay: "{DAY}", lastDay: "{DAY}") {{ edges {{ node {{ filteredQuarterHours }} }} }} }}'
    assert nodes(market.ask("FSP-A", query)) == [{"filteredQuarterHours": []}]
    congest(market, "medium_risk", "08:00", end="17:45")
    assert nodes(market.ask("FSP-A", query)) == [{"filteredQuarterHours": [iso(on("17:15")), iso(on("17:30"))]}]
    assert nodes(market.ask("FSP-B", query)) == []


def test_bidding_over_graphql(market, clock):
    clock(f"{DAY}T12:00")
    bid = {"reference": "B1", "product": "FREE", "eans": [A], "start": iso(on("17:00")), "pricesEurMwh": ["90"]}
    assert market.do("FSP-A", "submitBid", "bid { version }", **bid, mw=["5"], dryRun=True) == {"bid": None}
    assert market.do("FSP-A", "submitBid", "bid { version }", **bid, mw=["5"]) == {"bid": {"version": 1}}
    assert errors(market.mutate("FSP-A", "submitBid", **bid, mw=["21"])) == [("ABOVE_MAXIMA", "mw")]
    assert errors(market.mutate("FSP-B", "submitBid", **bid, mw=["5"])) == [("POINT_NOT_AVAILABLE", "eans")]
    assert market.do("FSP-A", "submitBid", "bid { mw }", **bid, mw=["6"])["bid"]["mw"][67:70] == ["0", "6", "0"]
    days = f'firstDay: "{DAY}", lastDay: "{DAY}"'
    assert market.listed("FSP-A", f"bids({days})", "version") == [{"version": 2}]
    assert len(market.listed("FSP-A", f"bids({days}, allVersions: true)", "version")) == 3


def test_a_forbidden_combo_proposes_a_suspension_whichever_is_imported_first(market):
    market.pool("da_id", A, B)
    market.bid("B1", [A], [5])
    market.activate(on("17:00"), {A: [1], B: [1]})
    market.activate("2025-03-20T17:00", {A: [1]}, "A2")
    market.activate("2025-03-21T17:00", {A: [1]}, "A3")
    market.bid("B1", [A], [5], start="2025-03-20T17:00")
    market.bid("B1", [A], [0, 5], start="2025-03-21T17:00")
    found = SuspensionProposal.objects.filter(ground__contains="combo").order_by("ground")
    assert [(row.point_id, row.ground, row.evidence[0]["day"]) for row in found] == [
        (int(A), "combo", DAY),
        (int(A), "repeated_combo", "2025-03-20"),
    ]
