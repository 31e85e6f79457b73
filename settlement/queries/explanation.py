"""How a baseline came about. It is worked out again by the settlement code, from the recorded inputs."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import polars as pl

from registration.rules.words import BaselineMethod
from settlement.models import Delivery, MeteringDay
from settlement.queries import runs, series, visibility
from settlement.queries.calculation import Basis
from settlement.rules import baselines, deliveries
from settlement.rules.timeline import NOWHERE
from settlement.rules.words import DayCategory, Quality, Verdict
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, Integers, from_millionths, known, rounded
from toe.market.time import DAY, QUARTER, quarter_start

REASONS = {
    Verdict.REFERENCE: "Kept: among the highest.",
    Verdict.DROPPED: "Dropped: representative, but not among the highest.",
    Verdict.TOO_FEW: "Representative, but too few such days were found.",
    Verdict.TOO_RECENT: "Skipped: too close to the activation.",
    Verdict.OTHER_CATEGORY: "Skipped: another category of day.",
    Verdict.LACKS_READING: "Skipped: a reading that is needed is missing.",
    Verdict.EXCLUDED_ACTIVATION: "Excluded: the point was activated.",
    Verdict.EXCLUDED_FORCE_MAJEURE: "Excluded: force majeure.",
    Verdict.EXCLUDED_MAINTENANCE: "Excluded: maintenance.",
    Verdict.EXCLUDED_CLOSURE: "Excluded: closure.",
    Verdict.EXCLUDED_PRICE: "Excluded: its day-ahead price.",
    Verdict.EXCLUDED: "Excluded: for a reason from before the pool.",
}
REPRESENTATIVE = (Verdict.REFERENCE, Verdict.DROPPED, Verdict.TOO_FEW)
_OF_REQUESTS = ("combo_afrr_mfrr", "combo_da_id_mfrr", "asymmetric_adjustment")
_PARAMETERS = {
    BaselineMethod.HIGH_X_OF_Y_STAR: (
        "look_back_",
        "adjustment_starts",
        "adjustment_ends",
        "adjustment_limit",
        "price_exclusion_",
    ),
    BaselineMethod.HIGH_X_OF_Y: ("look_back_to", "mfrr_", "price_exclusion_", *_OF_REQUESTS),
    BaselineMethod.LAST_QH: _OF_REQUESTS,
}


@dataclass(frozen=True)
class Reading:
    #: None for a time that does not exist on that day.
    start: datetime | None
    mw: Decimal | None
    quality: Quality | None
    #: Of that day's metering.
    version: int | None
    #: The aFRR power that an mFRR baseline adds back. None if samples are missing.
    afrr_mw: Decimal | None = Decimal(0)

    @property
    def used_mw(self) -> Decimal | None:
        return None if self.mw is None or self.afrr_mw is None else self.mw + self.afrr_mw


@dataclass(frozen=True)
class Day:
    day: date
    #: None for the day of the activation.
    verdict: Verdict | None
    #: Empty for a day whose readings played no part.
    period: list[Reading]
    window: list[Reading]
    #: Empty where days are ranked over the period.
    ranking: list[Reading]

    @property
    def reason(self) -> str:
        return REASONS[self.verdict] if self.verdict else "The day of the activation."

    @property
    def mean_mw(self) -> Decimal | None:
        ranked = self.ranking or self.period
        values = [reading.used_mw for reading in ranked if reading.used_mw is not None]
        return rounded(Fraction(sum(values)) / len(values), 6) if values and len(values) == len(ranked) else None


@dataclass(frozen=True)
class Adjustment:
    start: datetime
    end: datetime
    #: To the watt, for show. The baseline uses the exact fractions.
    own_mean_mw: Decimal
    reference_mean_mw: Decimal
    addition_mw: Decimal
    #: None over a zero mean.
    factor_percent: Decimal | None
    is_beyond_limit: bool


class Explanation:
    """For one row of terms. With `only_days`, the readings of all other days count as missing."""

    def __init__(self, terms: pl.DataFrame, basis: Basis, only_days: Collection[date] = ()) -> None:
        self.terms: dict[str, Any] = terms.row(0, named=True)
        self.inputs = basis.inputs(terms, only_days)
        self.parameters: Parameters = basis.parameters.on(self.terms["day"])
        self.category: DayCategory = baselines.day_category(self.terms["day"], self.terms["monday_category"])
        self.method = BaselineMethod(self.terms["baseline_method"])
        self.is_last_qh = self.method == BaselineMethod.LAST_QH
        self.x, self.y = (0, 0) if self.is_last_qh else baselines.x_and_y(self.category, self.parameters)
        _, self._wanted, self._options = deliveries.wanted(terms, self.inputs, self.parameters)
        self._baselines = deliveries.baselines_of(terms, self.inputs, self.parameters)
        self._beyond = bool(deliveries.needs_justification(terms, self._baselines, self.parameters)[0])
        self._afrr = self.inputs.afrr if deliveries.adds_afrr_back(self.terms["service"], self.parameters) else None

        self._line = line = self.inputs.readings.timeline
        stored = series.versions(
            MeteringDay.objects.filter(point=self.terms["point"]), line.days[0], line.days[-1], basis.metering_watermark
        )
        self._versions = dict(stored.order_by("version").values_list("day", "version"))
        # What happened to the point on other days may be a competitor's business.
        self._own_days = set(visibility.own_days(self.terms["fsp"], self.terms["point"], line.days))
        self.own_day = self._day(0, None)
        codes = self._baselines.verdicts[0].tobytes().rstrip(b"\0")
        self.days = [self._day(back, Verdict.of(code)) for back, code in enumerate(codes, start=1) if code]

    @classmethod
    def of(cls, delivery: Delivery) -> "Explanation":
        return cls(runs.stored(Delivery.objects.filter(pk=delivery.pk)), Basis.of(delivery.run))

    @property
    def baseline_mw(self) -> list[Decimal | None]:
        return list(map(known, self._baselines.watts[0].tolist()))

    @property
    def parameters_used(self) -> dict[str, str]:
        texts = self.parameters.as_texts()
        names = (*_PARAMETERS[self.method], *[f"{self.category}_"] * (not self.is_last_qh))
        return {name: text for name, text in texts.items() if name.startswith(names)}

    @property
    def adjustment(self) -> Adjustment | None:
        found, window = self._baselines, self.own_day.window
        if self.is_last_qh or not window or found.watts[0, 0] == MISSING:
            return None
        own, theirs, addition = int(found.own_window[0]), int(found.reference_windows[0]), int(found.additions[0])
        unit = len(window) * 10**6
        start = window[0].start
        assert start is not None
        return Adjustment(
            start,
            start + QUARTER * len(window),
            own_mean_mw=rounded(Fraction(own, unit), 6),
            reference_mean_mw=rounded(Fraction(theirs, self.x * unit), 6),
            addition_mw=rounded(Fraction(addition, self.x * unit), 6),
            factor_percent=rounded(Fraction(100 * addition, abs(theirs)), 2) if theirs else None,
            is_beyond_limit=self._beyond,
        )

    def _day(self, back: int, verdict: Verdict | None) -> Day:
        day = self.terms["day"] - DAY * back
        if verdict and verdict.startswith(Verdict.EXCLUDED) and day not in self._own_days:
            verdict = Verdict.EXCLUDED
        if verdict not in (None, Verdict.LACKS_READING, *REPRESENTATIVE):
            return Day(day, verdict, [], [], [])
        period, ranking, window = self._wanted.columns(self._line, self._options, np.array([0]), back)
        return Day(day, verdict, self._readings(period, bool(back)), self._readings(window), self._readings(ranking))

    def _readings(self, columns: Integers, for_baseline: bool = True) -> list[Reading]:
        def reading(column: int) -> Reading:
            start = None if column == NOWHERE else quarter_start(self._line.first_quarter + column)
            watts = int(self.inputs.readings.values[0, column])
            if watts == MISSING:
                return Reading(start, None, None, None)
            day = self._line.days[self._line.day_index[column]]
            afrr = known(int(self._afrr.values[0, column]) if self._afrr and for_baseline else 0)
            quality = Quality.of(self.inputs.readings.qualities[0, column])
            found = Reading(start, from_millionths(watts), quality, self._versions[day], afrr)
            return found if day in self._own_days else replace(found, mw=found.used_mw, afrr_mw=Decimal(0))

        return list(map(reading, columns.ravel().tolist()))
