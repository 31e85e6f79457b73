"""The transfer prices of a run. A run records them, so its statements never change either."""

from collections import defaultdict
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from typing import Any

from registration.models import TransferPrice
from registration.rules.words import PriceBasis
from settlement.models import FuturesPrice, Run
from settlement.queries import imbalance, series
from settlement.queries.calculation import Basis
from settlement.rules.compensation import default_prices
from settlement.rules.imbalance import Price
from toe.core.models import during
from toe.market.quantities import MISSING
from toe.market.time import Month, day_of, quarter_number


def on_record(month: Month) -> dict[str, Any]:
    prices = [
        {
            "fsp": price.fsp_id,
            "supplier": price.supplier_id,
            "basis": price.basis,
            "price": None if price.price_eur_mwh is None else str(price.price_eur_mwh),
            "first_day": str(max(price.first_day, month.first_day)),
            "last_day": str(min(price.last_day or date.max, month.last_day)),
        }
        for price in TransferPrice.objects.filter(during(month.first_day, month.last_day)).order_by(
            "fsp_id", "supplier_id", "first_day"
        )
    ]
    futures = FuturesPrice.objects.filter(month=str(month)).values_list(*FuturesPrice.PRICES).first()
    return {"transfer_prices": prices, "futures": list(map(str, futures or ()))}


class Tariffs:
    def __init__(self, run: Run) -> None:
        self.run, self.parameters = run, Basis.of(run).parameters
        self.futures = list(map(Fraction, run.tariffs["futures"]))
        self.by_pair = defaultdict(list)
        for price in run.tariffs["transfer_prices"]:
            self.by_pair[price["fsp"], price["supplier"]].append(price)

    @cached_property
    def _day_ahead(self) -> Any:
        return series.prices(self.run.month.first_day, self.run.month.last_day, self.run.price_watermark)

    @cached_property
    def _imbalance(self) -> dict[int, Price]:
        return imbalance.prices(self.run.month.first_day, self.run.month.last_day, Basis.of(self.run))

    def imbalance_price(self, start: datetime) -> Fraction | None:
        price = self._imbalance.get(quarter_number(start))
        return None if price is None or price.for_valuing is None else Fraction(price.for_valuing)

    def prices(self, fsp: int, supplier: int, start: datetime) -> tuple[tuple[Fraction, Fraction] | None, str]:
        """The upward and the downward price, or None; and a note that says which, or why there is none."""
        day = day_of(start)
        (price,) = (one for one in self.by_pair[fsp, supplier] if one["first_day"] <= str(day) <= one["last_day"])
        if price["basis"] == PriceBasis.BILATERAL:
            if price["price"] is None:
                return None, "The bilateral price is not on record."
            return (Fraction(price["price"]),) * 2, "Bilateral price."
        if not self.futures:
            return None, "The futures for the default price are missing."
        day_ahead = int(self._day_ahead.values[0, quarter_number(start) - self._day_ahead.timeline.first_quarter])
        if day_ahead == MISSING:
            return None, "A day-ahead price is missing."
        return default_prices(self.futures, Fraction(day_ahead, 10**6), self.parameters.on(day)), "Default price."
