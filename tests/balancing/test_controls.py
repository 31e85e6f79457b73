"""Controls, payments and penalties."""

from decimal import Decimal

import pgtrigger
import pytest

from registration.rules.words import ProposalStatus
from settlement.models import BalancingLine, ControlProposal, Delivery
from settlement.queries import staleness, verification
from tests.balancing.test_bids import congest
from tests.balancing.test_deliveries import activated, with_afrr, with_shared_point
from tests.support.balancing import DAY, Balancing, on
from tests.support.market import DEFAULTS, OPEN, A, B, C, iso
from tests.support.staff import address


def test_requested_energy_is_paid_at_the_better_of_two_prices(market):
    activated(market, 10, {A: [10] * 3})
    market.deliver({A: [10, 9, 11]})
    run = market.settle(publish=True)
    prices = {"17:00": 90, "17:15": "120.01"}
    market.load(
        "platform-prices", *({"start": iso(on(t)), "up_eur_mwh": p, "down_eur_mwh": ""} for t, p in prices.items())
    )
    market.load("statement-entries", {"fsp": "FSP-A", "day": DAY, "description": "Own use", "amount_eur": -40})
    assert "balancing control" in staleness.compare(run)[0][0]
    market.settle(publish=True)
    assert market.items("energy", "failed", "amount_eur") == [("no", "250"), ("yes", "300.025"), ("no", "250")]

    def lines(code, number):
        found = market.listed(code, f'statement(month: "2025-03", run: {number})', "item upMwh amountEur")
        return [tuple(line.values()) for line in found if line["item"]]

    assert lines("FSP-A", 1) == [("ENERGY", "7.5", "750.00")]
    assert lines("FSP-A", 2) == [("ENERGY", "7.5", "800.03"), ("ENTRY", "0", "-40.00")]
    assert [
        len(market.listed(code, 'balancingLines(month: "2025-03")', "item")) for code in ("FSP-A", "FSP-B", "BRP-F")
    ] == [4, 0, 0]
    assert lines("SUP-1", 2) == []


@pytest.mark.parametrize(("day", "factor"), [("2018-11-30", "1.3"), ("2018-12-01", "5")])
def test_a_pools_availability(db, tmp_path, monkeypatch, day, factor):
    for row in DEFAULTS.values():
        if "first_day" in row:
            monkeypatch.setitem(row, "first_day", "2018-01-01")
    market = Balancing(tmp_path).with_pools()
    market.pool("mfrr", A, unsheddable_mw=2)
    market.oblige("standard", 10, day)
    early = {"received_at": "2018-11-01T12:00"}
    market.bid("B1", [A, B], [10] * 95 + [7], "standard", f"{day}T00:00", **early)
    market.bid("B2", [B], [3], start=f"{day}T02:00", **early)
    market.bid("B3", [C], [3], start=f"{day}T04:00", **early)
    market.request("M1", "B1", 10, f"{day}T05:00")
    market.meter(day, day, lambda time: {(1, 0): 4, (3, 0): None, (5, 0): 0}.get((time.hour, time.minute), 8))
    market.meter(day, day, 4, B)
    market.settle(day[:7])
    found = market.items("availability", "start", "actual_mw", "amount_eur", month=day[:7])
    assert [(start[11:16], mw, eur and Decimal(eur) / Decimal(factor)) for start, mw, eur in found] == [
        ("01:00", "6", -4),
        ("02:00", "7", -3),
        ("03:00", "", ""),
        ("23:45", "7", -3),
    ]


def test_a_plants_availability(market):
    market.plant({"pmax_mw": 20, "fixed_cost_eur": 0})
    market.oblige("standard", 10, for_plants="yes")
    market.bid("B1", [A], [6] + [10] * 95, "standard", "00:00", plant="P")
    for price, expected in ((4, "-10"), (80, "-80")):
        market.prices(DAY, DAY, price)
        market.settle()
        assert market.items("availability", "amount_eur") == [(expected,)]


def test_verify_catches_a_tampered_line_or_share(market):
    with_shared_point(market)
    run = market.settle()
    assert list(verification.differences(run)) == []
    with pgtrigger.ignore():
        BalancingLine.objects.filter(item="energy").update(amount_eur=1)
        Delivery.objects.update(allocation=b"")
    found = " ".join(verification.differences(run))
    assert "The balancing lines of FSP-A differ." in found
    assert "its share differs" in found


def test_two_failed_activations_in_a_row_make_a_proposal(market, admin_client):
    market.bid("B1", [A], [10] * 96, start="00:00")
    for name, start, mw in (("M1", "06:00", 9), ("M2", "08:00", 10), ("M3", "10:00", 9), ("M4", "12:00", 9)):
        market.request(name, "B1", 10, start)
        market.accept(name, {A: [10]}, start)
        market.deliver({A: [mw]}, start)
    market.request("M3 prolonged", "B1", 10, "10:15")
    market.settle(publish=True)
    market.settle(publish=True)
    proposal = ControlProposal.objects.get()
    assert proposal.text == "Lower the pool's prequalified volume: M3 and M4 both failed."
    for mw, status in ((10, "withdrawn"), (9, "proposed")):
        market.deliver({A: [mw]}, "12:00")
        market.settle(publish=True)
        assert ControlProposal.objects.get().status == status
    admin_client.post(address(ControlProposal, "confirm", proposal.pk), {"reason": "Lowered to 9 MW."})
    assert ControlProposal.objects.get().status == ProposalStatus.CONFIRMED


def test_shared_points_fill_fcr_first(market):
    with_afrr(market, B, C)
    market.pool("fcr", A, B)
    assert market.bid("Primary", [A, B], [5], "fcr") == ""
    market.samples("fcr-requests", fsp="FSP-A", mw=5)
    market.samples("afrr-requests", fsp="FSP-A", mw=10)
    for kind, code, mw in (("fcr", A, 2), ("afrr", B, 9), ("afrr", C, 1)):
        market.samples(f"{kind}-data", ean=code, baseline_mw=mw, measured_mw=0, participating="yes")
    activated(market, 6, {A: [6]})
    market.deliver({A: [6]})
    assert market.delivered() == {("M1", A): "6"}
    assert market.items("fcr_control", "actual_mw", "failed") == [("5", "no")]
    assert market.items("afrr_control", "expected_mw", "actual_mw", "failed") == [("10", "7", "yes")]


@pytest.mark.parametrize(("time", "next_one"), [("17:04:59", ("5", "yes")), ("17:05", ("0", "no"))])
def test_a_real_time_filter(market, time, next_one):
    with_afrr(market, A)
    market.load("zones", {"ean": A, "zone": "North"} | OPEN)
    congest(market, "high_risk", "08:00")
    congest(market, "afrr_overload", time, end="17:15")
    market.samples("afrr-requests", count=675, fsp="FSP-A", mw=5)
    market.settle()
    assert market.items("afrr_control", "expected_mw", "failed") == [("0", ""), next_one, ("5", "yes")]
