"""The vectorised engine against the plain version, and the sums that must always balance."""

from collections import Counter
from datetime import date, timedelta

import numpy as np
import polars as pl
from hypothesis import given, settings
from hypothesis import strategies as st

from settlement.rules import deliveries, totals
from settlement.rules.baselines import days_with
from settlement.rules.timeline import Series
from settlement.rules.words import NO_LINE, ExclusionReason, LineStatus, Verdict
from tests.support import plain_settlement
from tests.support.market import QUARTER, quarter_hours
from toe.market.parameters import DatedParameters
from toe.market.quantities import MISSING, pack
from toe.market.time import quarter_number

# Clock changes and the days that refer to them, holidays and the days after, and an ordinary week.
DAYS = [date(2025, *day) for day in [(3, 30), (3, 31), (4, 5), (4, 6), (4, 21), (4, 22), (5, 2), (6, 10), (9, 17)]]
DAYS += [date(2025, *day) for day in [(10, 26), (10, 27), (10, 28), (11, 1), (11, 2), (11, 11), (11, 12)]]


@st.composite
def activations(draw, starts):
    first = draw(st.one_of(st.integers(0, 36), st.integers(0, len(starts) - 1)))
    volumes = draw(st.lists(st.integers(-2, 2), min_size=1, max_size=min(10, len(starts) - first)))
    backs = st.sets(st.integers(1, 16), max_size=5)
    return {
        "start": starts[first],
        "volumes": volumes,
        "monday": draw(st.booleans()),
        "adjustment": draw(st.booleans()),
        "max_up": draw(st.sampled_from([0, 2, 10**6, 10**11])),
        "max_down": -draw(st.sampled_from([0, 2, 10**6, 10**11])),
        "closed": draw(backs),
        "priced": draw(backs),
        "parties": {name: draw(st.integers(1, 3)) for name in ("fsp", "brp_fsp", "supplier", "brp_source")},
    }


@st.composite
def markets(draw):
    day = draw(st.sampled_from(DAYS))
    sent = draw(st.lists(activations(quarter_hours(day)), min_size=1, max_size=5))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    readings, prices = (Series.empty(day - timedelta(91), day, rows) for rows in (len(sent), 1))
    # A narrow range makes ties, and a wide one would show an overflow.
    largest, gaps = draw(st.sampled_from([1, 5, 10**7, 10**11])), draw(st.sampled_from([0, 0.003, 0.03, 0.2]))
    shape = (len(sent), readings.timeline.length)
    readings.values[:, :-1] = np.where(
        random.random(shape) < gaps, MISSING, random.integers(-largest, largest + 1, shape)
    )
    levels = random.choice([-20, 0, 100, 150, 151, 300], 92)[prices.timeline.day_index] * 10**6
    prices.values[0, :-1] = np.where(random.random(shape[1]) < gaps, MISSING, levels)
    return day, sent, deliveries.Inputs(np.arange(len(sent)), readings, prices, DatedParameters())


def calculate(day, sent, inputs):
    def terms(point, one):
        bits = [
            ExclusionReason.CLOSURE.bit * (back in one["closed"]) + ExclusionReason.PRICE.bit * (back in one["priced"])
            for back in range(1, 17)
        ]
        return deliveries.PLAIN | one["parties"] | {
            "point": point, "service": "da_id", "day": day, "start": quarter_number(one["start"]),
            "quarters": len(one["volumes"]), "max_up": one["max_up"], "max_down": one["max_down"],
            "baseline_method": "high_x_of_y_star", "monday_category": one["monday"], "adjustment": one["adjustment"],
            "claims": bytes(bits).rstrip(b"\0"), "notified": pack(np.array(one["volumes"])),
        }  # fmt: skip

    return deliveries.calculate(pl.DataFrame([terms(*item) for item in enumerate(sent)], deliveries.TERMS), inputs)


@settings(max_examples=150)
@given(markets())
def test_the_engine_agrees_with_the_plain_version(market):
    day, sent, inputs = market
    instants = quarter_hours(day - timedelta(91), day)

    def as_dict(values, unit=1):
        return {
            start: value // unit for start, value in zip(instants, values.tolist(), strict=False) if value != MISSING
        }

    prices, seen = as_dict(inputs.prices.values[0], 10**6), []
    for results in calculate(day, sent, inputs):
        for row, point in enumerate(results.terms["point"]):
            one = sent[point]
            expected = plain_settlement.settle(
                as_dict(inputs.readings.values[point]),
                prices,
                **{name: one[name] for name in ("start", "volumes", "monday", "adjustment", "max_up", "max_down")},
                excluded={day - timedelta(back) for back in one["closed"]},
                excluded_for_price={day - timedelta(back) for back in one["priced"]},
            )
            series = [results.baseline[row], results.measured[row], results.delivered[row]]
            lines = {
                one["start"] + QUARTER * q: (
                    LineStatus.of(status),
                    *(None if s[q] == MISSING else s[q] for s in series),
                )
                for q, status in enumerate(results.statuses[row])
                if status != NO_LINE
            }
            assert (days_with(Verdict.REFERENCE, day, results.verdicts[row].tobytes()), lines) == expected
            seen.append(point)
    assert sorted(seen) == list(range(len(sent)))


def summed(table, key, value):
    found = Counter()
    for *keys, watts in table.select(*key, value).iter_rows():
        found[tuple(keys)] += watts
    return {keys: watts for keys, watts in found.items() if watts}


@given(markets())
def test_corrections_sum_to_zero(market):
    assert summed(totals.of(calculate(*market)).corrections, ["start"], "watts") == {}


@given(markets())
def test_supplier_and_fsp_totals_agree_with_the_lines_and_the_corrections(market):
    results = calculate(*market)
    total, by_pair = totals.of(results), Counter()
    for batch in results:
        for terms, delivered in zip(batch.terms.iter_rows(named=True), batch.delivered.tolist(), strict=True):
            for index, watts in enumerate(delivered):
                by_pair[terms["supplier"], terms["fsp"], terms["start"] + index] += 0 if watts == MISSING else watts
    net = (pl.col("up") + pl.col("down")).alias("net")
    assert summed(total.transfers, ["supplier", "fsp", "start"], net) == {k: v for k, v in by_pair.items() if v}
    assert summed(total.transfers, ["start"], net) == summed(total.corrections.filter(role="fsp"), ["start"], "watts")
    for row in total.transfers.iter_rows(named=True):
        assert row["down"] <= row["down_injection"] <= 0 <= row["up_injection"] <= row["up"]
