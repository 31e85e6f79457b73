from datetime import date, timedelta

import numpy as np
import pytest
from django.utils import timezone

from activation.models import Deviation, Outage
from activation.rules.sanctions import Finding, differs_much, missing_grounds
from registration.models import SuspensionProposal
from registration.operations import suspensions
from tests.support.live import activation, codes, send, sweep
from tests.support.market import STAFF, A, B, errors
from toe.market.parameters import Parameters


def grounds(*days):
    findings = [Finding(str(index), date(2025, 1, 1) + timedelta(day), "") for index, day in enumerate(days)]
    return [
        (ground.value, [int(one.key) for one in three]) for ground, three in missing_grounds(findings, [], Parameters())
    ]


def test_three_within_90_days_count_once():
    assert grounds(0, 1, 90, 91, 92) == [("missing_notifications", [0, 1, 2])]
    assert grounds(0, 1, 91) == []
    assert grounds(0, 2, 91, 92) == [("missing_notifications", [1, 2, 3])]


@pytest.mark.parametrize(("last", "ground"), [(365, "repeated_missing_notifications"), (366, "missing_notifications")])
def test_the_ground_three_more_times_within_12_months(last, ground):
    found = grounds(0, 1, 2, 100, 101, 102, 200, 201, 202, 360, 361, last)
    assert [name for name, _ in found] == [*["missing_notifications"] * 3, ground]


def test_what_differs_much():
    earlier = np.array([[2, 2], [2, 2], [2, 2], [1, -1], [0, 0], [0, 0], [-2, -2]])
    final = np.array([[2, 0], [1, 0], [4, 3], [0, 0], [0, 0], [0, 1], [-3, -3]])
    assert differs_much(earlier, final, Parameters()).tolist() == [False, True, True, True, False, True, False]


def proposals():
    return list(SuspensionProposal.objects.filter(status="proposed").order_by("point"))


def miss_three(market, clock):
    market.point(A, B)
    activation(market, clock, "2025-03-10T17:00", [0], {A: [1], B: [1]})
    assert proposals() == []
    activation(market, clock, "2025-03-11T17:00", [0, 1])


def test_a_suspended_point_is_refused_and_returns_by_itself(market, clock):
    miss_three(market, clock)
    assert [event["type"] for event in market.listed("FSP-A", "events", "type")] == ["NOTIFICATION_MISSING"] * 3
    (proposal,) = proposals()
    assert (proposal.point.ean, len(proposal.evidence)) == (A, 3)
    suspensions.confirm([proposal], date(2025, 3, 12), date(2025, 3, 11), actor=STAFF, at=timezone.now())
    for day, expected in {"2025-04-10": ["POINT_NOT_AVAILABLE"], "2025-04-11": []}.items():
        clock(f"{day}T16:50")
        assert codes(send(market, 0, start=f"{day}T17:00")) == expected
    clock("2025-04-11T18:00")
    sweep()
    assert proposals() == []


def test_after_the_long_suspension_the_test_must_be_repeated(market, clock):
    market.point()
    days = {"first_day": "2024-12-01", "last_day": "2025-02-28", "creg_told_on": "2024-11-30"}
    market.load("suspensions", {"ean": A, "fsp": "FSP-A", "ground": "repeated_missing_notifications"} | days)
    clock("2025-03-19T16:50")
    assert "repeated the communication test" in send(market, 0)["errors"][0]["message"]
    for kind in (0, 1, 2):
        send(market, kind, isTest=True)
    assert codes(send(market, 0)) == []


def test_what_is_missed_during_an_outage_counts_against_nobody(market, clock, staff):
    miss_three(market, clock)

    def record(day, start, end):
        times = {"start_at_0": day, "start_at_1": start, "end_at_0": day, "end_at_1": end}
        staff.do(Outage, "add", **times, description="The database was down.")

    record("2025-03-10", "17:02", "17:10")
    assert proposals() == []
    record("2025-03-12", "16:56", "17:30")
    activation(market, clock, "2025-03-12T17:00", [0])
    assert proposals() == []
    activation(market, clock, "2025-03-13T17:00", [0, 2])
    (proposal,) = proposals()
    assert [item["day"] for item in proposal.evidence] == ["2025-03-10", "2025-03-11", "2025-03-13"]


@pytest.mark.parametrize(
    ("decision", "status", "proposed"), [("accept", "ACCEPTED", []), ("refuse", "REFUSED", [B]), (None, "ABSENT", [B])]
)
def test_a_large_difference_needs_a_justification(market, clock, staff, decision, status, proposed):
    market.point(A, B)
    activation(market, clock, "2025-03-10T17:00", [0, 1, 2], {A: [4], B: [4]}, final={A: [2], B: [0]})
    (event,) = market.listed("FSP-A", "events", "data")
    assert event["data"]["eans"] == [B]
    answer = {"id": event["data"]["id"], "justification": "The furnace tripped."}
    assert errors(market.mutate("FSP-B", "justifyDeviation", **answer)) == [("NOT_FOUND", "id")]
    if decision:
        market.do("FSP-A", "justifyDeviation", **answer)
    clock("2025-03-24T17:21")
    sweep()
    if decision:
        assert "furnace tripped" in staff.get(f"/admin/activation/deviation/{Deviation.objects.get().pk}/change/")
        staff.do(Deviation, decision, Deviation.objects.get().pk, reason="As we see it")
    assert market.listed("FSP-A", "deviations", "status") == [{"status": status}]
    assert [proposal.point.ean for proposal in proposals()] == proposed
