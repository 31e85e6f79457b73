"""The demo's capacity unit, and its imbalance prices."""

from collections.abc import Iterator
from datetime import date, time

import numpy as np

from settlement.demo import loads
from settlement.demo.register import SITES, Files
from toe.market.time import DAY, at_clock_time, quarter_start, quarters_of

_HISTORICAL, _DECLARED = SITES[45], SITES[48]


def register(first_day: date) -> Files:
    dates = {"first_day": first_day, "last_day": None}
    nrp = round(_HISTORICAL.max_up_mw + _DECLARED.max_up_mw, 2)
    return {
        "rule-parameters": [{"name": "amt_price_eur_mwh", "value": 135} | dates],
        "capacity-units": [
            {"cmu": "CMU-A1", "provider": site.fsp, "ean": site.ean, "nrp_mw": site.max_up_mw}
            | {"unsheddable_mw": round(0.2 * site.peak_mw, 2), "baseline": baseline, **dates}
            for site, baseline in ((_HISTORICAL, "historical"), (_DECLARED, "declared"))
        ],
        "declared-prices": [
            {"cmu": "CMU-A1", "market": "da", "mw": mw, "price_eur_mwh": price} | dates
            for mw, price in ((round(nrp / 2, 2), 165), (nrp, 300))
        ],
    }


def _declared(day: date) -> Iterator[dict[str, object]]:
    site = _DECLARED
    load = loads.load_mw(site.industry, site.peak_mw, site.number, day).reshape(-1, 4).mean(axis=1)
    forecast = np.maximum(load * loads.generator(day, 5, 0).normal(1, 0.04, len(load)), 0).round(3)
    head = {"ean": site.ean, "received_at": at_clock_time(day - DAY, time(10, 20))}
    for quarter, mw in zip(quarters_of(day)[::4], forecast.tolist(), strict=True):
        yield head | {"start": quarter_start(quarter), "end": quarter_start(quarter + 4), "mw": mw}


def _imbalance(day: date) -> Iterator[dict[str, object]]:
    prices = np.repeat(loads.hourly_prices(day), 4).round(2).tolist()
    imbalances = loads.generator(day, 6, 0).normal(0, 130, len(prices)).round(1).tolist()
    for quarter, price, mw in zip(quarters_of(day), prices, imbalances, strict=True):
        at = {"time": quarter_start(quarter)}
        yield at | {"component": "system_imbalance", "eur_mwh": None, "mw": mw}
        for component, spread in (("avoided_up", 45), ("avoided_down", -45)):
            yield at | {"component": component, "eur_mwh": round(price + spread, 2), "mw": None}


def files(days: list[date]) -> Files:
    return {
        "declared-baselines": [row for day in days for row in _declared(day)],
        "imbalance-components": [row for day in days for row in _imbalance(day)],
    }
