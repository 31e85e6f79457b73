"""What holds for any combination of activations."""

import random
from collections import Counter
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from settlement.queries import verification
from settlement.rules.allocation import ORDER, Call, Claim, allocate
from tests.support.balancing import on
from tests.support.market import QUARTER, A, B, C
from toe.market.parameters import Parameters

NOON = datetime(2025, 3, 19, 12, tzinfo=UTC)


def test_allocation_never_loses_or_doubles_a_watt():
    chance, divided = random.Random(9), 0
    for _ in range(1500):
        kinds = ["da_id"] * chance.randint(0, 1) + chance.choices(ORDER[1:4], k=chance.randint(1, 4))
        calls = [
            Call(number, kind, NOON + timedelta(minutes=number), chance.choice((1, 1, -1)) * chance.randint(1, 90))
            for number, kind in enumerate(kinds)
        ]
        totals = {point: chance.randint(-20, 40) for point in range(6)}
        claims = [
            Claim(call, point, 0, 100, 100 - watts, 0, call.asked * (not call.is_da_id), -99, 99, call.announced_at)
            for call in calls
            for point, watts in totals.items()
            if chance.random() < 0.6
        ]
        shares = allocate(claims, Parameters(combo_da_id_mfrr=True))
        given, takers = Counter(), Counter()
        for claim, share in shares.items():
            given[claim.point] += share.delivered
            takers[claim.point] += bool(share.delivered)
            assert 0 <= share.delivered * totals[claim.point] <= totals[claim.point] ** 2
        assert dict(given) == {claim.point: totals[claim.point] for claim in claims}
        assert allocate(chance.sample(claims, len(claims)), Parameters(combo_da_id_mfrr=True)) == shares
        divided += max(takers.values(), default=0) > 1
    assert divided > 300


@pytest.mark.parametrize("seed", range(2))
def test_corrections_add_up_to_minus_the_requested_volumes(market, settings, seed):
    chance, requested = random.Random(seed), Counter()
    settings.SETTLEMENT_CHUNK_POINTS = 2
    market.parameter("asymmetric_adjustment", "yes" if seed else "no")
    market.load("pass-throughs", {"ean": C})
    for product in ("standard", "flex"):
        market.oblige(product, 20)
    market.deliver({code: [chance.randint(-9000, 25000) / Decimal(1000) for _ in range(4)] for code in (A, B, C)})
    for product in ("free", "standard", "flex"):
        points, start = chance.sample([A, B, C], 2), on("17:00") + QUARTER * chance.randint(0, 1)
        mw = chance.randint(1, 20_000_000) / Decimal(10**6)
        market.bid(product, points, [20] * 4, product)
        market.request(product, product, mw, start, 3)
        market.accept(product, {code: chance.choices([0, 1, 2], k=3) for code in points}, start)
        requested.update({start + QUARTER * index: mw for index in range(3)})
        run, sums = market.settle(), Counter()
        for row in market.export("perimeter-corrections", "2025-03"):
            sums[on(row["start"])] -= Decimal(row["mw"])
        assert sums == requested
    assert list(verification.differences(run)) == []
