"""Loading what a calculation needs, from one recorded state of the series and parameters."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

import numpy as np
import polars as pl

from registration import queries as register
from settlement.models import ImbalanceDay, MeteringDay, PriceDay, Run, SampleDay
from settlement.queries import series
from settlement.queries.terms import farthest_back
from settlement.rules import deliveries
from toe.market.parameters import DatedParameters, Override
from toe.market.time import Month
from toe.market.words import Service

#: Raise it when a change to the code changes figures, so that the next run keeps no earlier delivery.
ENGINE_VERSION = 1


@dataclass(frozen=True)
class Basis:
    metering_watermark: int
    price_watermark: int
    parameters: DatedParameters
    sample_watermark: int
    imbalance_watermark: int
    engine_version: int = ENGINE_VERSION

    @classmethod
    def now(cls) -> Self:
        return cls(
            series.watermark(MeteringDay),
            series.watermark(PriceDay),
            register.dated_parameters(),
            series.watermark(SampleDay),
            series.watermark(ImbalanceDay),
        )

    @classmethod
    def of(cls, run: Run) -> Self:
        day = date.fromisoformat
        overrides = (Override(name, value, day(first), day(last)) for name, value, first, last in run.parameters)
        return cls(
            run.metering_watermark,
            run.price_watermark,
            DatedParameters(overrides),
            run.sample_watermark,
            run.imbalance_watermark,
            run.engine_version,
        )

    def recorded_parameters(self, month: Month) -> list[list[str]]:
        """Defaults are recorded too, since a later release may have others."""
        spans: list[list[str]] = []
        current: dict[str, list[str]] = {}
        for day in month.days:
            for name, value in self.parameters.on(day).as_texts().items():
                if name not in current or current[name][1] != value:
                    current[name] = [name, value, str(day), ""]
                    spans.append(current[name])
                current[name][3] = str(day)
        return spans

    def days_needed(self, days: list[date]) -> tuple[date, date]:
        """The first and last day that deliveries on these days can depend on."""
        # One more, because an adjustment window can reach into the day before.
        return min(days) - timedelta(farthest_back(self.parameters, days) + 1), max(days)

    def inputs(self, terms: pl.DataFrame, only: Collection[date] = ()) -> deliveries.Inputs:
        points = np.unique(terms["point"].to_numpy())
        span = (min(only), max(only)) if only else self.days_needed(terms["day"].unique().to_list())
        readings = series.readings(points, *span, self.metering_watermark, only)
        afrr = series.afrr(points, *span, self.sample_watermark) if Service.MFRR.value in terms["service"] else None
        return deliveries.Inputs(points, readings, series.prices(*span, self.price_watermark), self.parameters, afrr)

    def calculate(self, terms: pl.DataFrame) -> list[deliveries.Results]:
        """First from the few days that nearly always suffice. A delivery that misses one is done again from all."""
        if not len(terms):
            return []
        results, doubtful = [], []
        for batch in deliveries.calculate(terms, self.inputs(terms, deliveries.likely_days(terms, self.parameters))):
            is_doubtful = batch.may_need_more_days
            results += [batch.only(~is_doubtful)] if not is_doubtful.all() else []
            doubtful.append(batch.terms.filter(is_doubtful))
        again = pl.concat(doubtful)
        return results + (deliveries.calculate(again, self.inputs(again)) if len(again) else [])
