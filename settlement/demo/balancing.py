"""The demo's mFRR: a free and a flex bid every day, which share a point, and the requests on them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from settlement.demo.register import MFRR_BIDS, SITES, Files, Site, bid_mw
from toe.market.time import DAY, QUARTER, at_clock_time, quarter_start, quarters_of

_MINUTE = timedelta(minutes=1)
_PRICES = {"free": 240, "flex": 410}
#: By weekday. Thursday's two make a combo.
_REQUESTED = {1: ["free"], 3: ["free", "flex"]}


@dataclass(frozen=True)
class Call:
    product: str
    start: datetime
    quarters: int = 2

    @property
    def reference(self) -> str:
        return f"{self.product.capitalize()}-{self.start:%Y%m%d}"

    @property
    def end(self) -> datetime:
        return self.start + QUARTER * self.quarters

    @property
    def mw(self) -> dict[Site, float]:
        numbers = MFRR_BIDS[self.product]
        share = bid_mw(self.product) / sum(SITES[number].max_up_mw for number in numbers)
        return {SITES[number]: round(SITES[number].max_up_mw * share * 1.1, 3) for number in numbers}


def calls(day: date) -> list[Call]:
    return [Call(product, at_clock_time(day, time(10))) for product in _REQUESTED.get(day.weekday(), ())]


def messages(call: Call) -> Iterator[dict[str, object]]:
    for kind, received_at in (("acceptance", call.start - _MINUTE), ("confirmation", call.end + _MINUTE)):
        head = {"activation": call.reference, "fsp": "FSP-A", "type": kind, "received_at": received_at}
        for site, mw in call.mw.items():
            yield from (
                {**head, "ean": site.ean, "start": call.start + QUARTER * q, "mw": mw} for q in range(call.quarters)
            )


def _bids(day: date) -> Iterator[dict[str, object]]:
    for product, numbers in MFRR_BIDS.items():
        head = {
            "bid": product,
            "fsp": "FSP-A",
            "product": product,
            "received_at": at_clock_time(day - 2 * DAY, time(9)),
        }
        terms = {
            "eans": " ".join(SITES[n].ean for n in numbers),
            "mw": bid_mw(product),
            "price_eur_mwh": _PRICES[product],
        }
        yield from (head | terms | {"start": quarter_start(quarter)} for quarter in quarters_of(day))


def files(days: list[date]) -> Files:
    """Bids reach two days further, so that the merit order has something for today."""
    ahead = [days[-1] + DAY, days[-1] + 2 * DAY] if days else []
    return {
        "mfrr-bids": [row for day in (*days, *ahead) for row in _bids(day)],
        "mfrr-requests": [
            {"activation": call.reference, "bid": call.product, "requested_at": call.start - 3 * _MINUTE}
            | {"start": call.start, "end": call.end, "mw": bid_mw(call.product)}
            for day in days
            for call in calls(day)
        ],
    }
