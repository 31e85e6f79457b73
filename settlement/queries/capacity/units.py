"""A record of capacity units laid out over time, with their baselines.

Every series has a column for each quarter-hour. Those of one MTU share its mean.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import cache, cached_property

import numpy as np

from settlement.models import DeclaredBaseline
from settlement.queries import series
from settlement.queries.calculation import Basis
from settlement.queries.capacity.record import Record, Row
from settlement.rules import baselines, capacity
from settlement.rules.accuracy import Errors
from settlement.rules.capacity import DayQuality, Gate, MonthQuality
from settlement.rules.timeline import Series, timeline
from settlement.rules.words import CapacityBaseline, CapacityEventKind, CapacityMarket, SampleKind, Verdict
from toe.market.identifiers import format_ean
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, Flags, Integers, divide_rounded, to_millionths, unpack
from toe.market.time import clock_slots, days_between

_NOON = 48


def _plus(one: Integers, other: Integers) -> Integers:
    return np.where((one == MISSING) | (other == MISSING), MISSING, one + other)


class Units:
    def __init__(self, record: Record, first_day: date, last_day: date, basis: Basis) -> None:
        self.record, self.basis, self.days = record, basis, days_between(first_day, last_day)
        self._span = basis.days_needed(self.days)
        self.line = line = timeline(*self._span)
        # A run records the parameters of its own days only.
        in_force = [basis.parameters.on(max(day, first_day)) for day in line.days]
        self.slots = np.concatenate([clock_slots(day) for day in line.days])
        self.lengths = np.array(list(map(capacity.step_quarters, in_force)))[line.day_index]
        self.is_first = self.slots % self.lengths == 0
        self._step = np.cumsum(self.is_first) - 1
        self.day_ahead = self.means(series.prices(*self._span, basis.price_watermark).values[0, :-1])
        self.amt_price = np.array([to_millionths(one.amt_price_eur_mwh) for one in in_force])[line.day_index]
        self.is_amt = (self.day_ahead > self.amt_price) & (line.day_index >= line.days.index(first_day))
        self._indexes: dict[tuple[str, ...], dict[tuple[object, ...], list[Row]]] = {}

    def means(self, values: Integers) -> Integers:
        starts = np.flatnonzero(self.is_first)
        sums = np.add.reduceat(np.where(values == MISSING, 0, values), starts)
        return np.where(self.touched(values == MISSING), MISSING, divide_rounded(sums[self._step], self.lengths))

    def touched(self, flags: Flags, after: int = 0) -> Flags:
        """The MTUs with any flag, and that many after each."""
        steps = np.flatnonzero(np.logical_or.reduceat(flags, np.flatnonzero(self.is_first)))
        return np.isin(self._step, steps[:, None] + np.arange(after + 1))

    def columns(self, row: Row) -> slice:
        return slice(*(max(row[name] - self.line.first_quarter, 0) for name in ("first", "stop")))

    def rows(self, name: str, **having: object) -> list[Row]:
        if (key := (name, *having)) not in self._indexes:
            self._indexes[key] = defaultdict(list)
            for row in self.record.get(name, ()):
                self._indexes[key][tuple(row[field] for field in having)].append(row)
        return self._indexes[key][tuple(having.values())]

    def summed(self, rows: Iterable[Row], name: str = "") -> Integers:
        """Without a name, how many of the rows hold."""
        total = np.zeros(self.line.length, np.int64)
        for row in rows:
            total[self.columns(row)] += row[name] if name else 1
        return total

    @cached_property
    def prices(self) -> dict[str, Integers]:
        """By market."""
        found: dict[str, Integers] = {CapacityMarket.DA: self.day_ahead}
        for market, name in ((CapacityMarket.ID, "intraday"), (CapacityMarket.IMBALANCE, "imbalance")):
            found[market] = np.full(self.line.length, MISSING)
            for row in self.rows(name):
                found[market][self.columns(row)] = row["eur_mwh"]
        return found

    def exceeded(self, cmu: str) -> list[tuple[Row, Flags]]:
        return [
            (row, self.touched(self.prices[row["market"]] > row["price_eur_mwh"]) & (self.summed([row]) > 0))
            for row in self.rows("prices", cmu=cmu)
        ]


class Point:
    """A point as long as it is with one provider."""

    def __init__(self, units: Units, point: int, provider: int) -> None:
        self.units, self.id, self.provider, line = units, point, provider, units.line
        self.entries = units.rows("points", point=point, provider=provider)
        span = np.array([point]), line.days[0], line.days[-1]
        self.readings: Series = series.readings(*span, units.basis.metering_watermark)
        self.measured = units.means(self.readings.values[0, :-1])

        memberships, first = units.rows("memberships", point=point), min(self.entries, key=lambda row: row["first"])
        stays = [(row["cmu"], units.summed([row]) > 0) for row in memberships]
        # On days in no unit, the prices of the one that it joins count.
        stays.append((first["cmu"], units.summed(memberships) == 0))
        self.is_exceeded = np.zeros(line.length, bool)
        for cmu, holds in stays:
            for _, flags in units.exceeded(cmu):
                self.is_exceeded |= flags & holds

        events = [row for row in units.rows("events", point=point) if row["kind"] != CapacityEventKind.TEST]
        #: In a balancing service or by redispatching. The volume is MISSING where 4-second data has a gap.
        self.is_activated, self.activated = units.summed(events) > 0, units.summed(events, "mw")
        for kind in (SampleKind.AFRR_DATA, SampleKind.FCR_DATA):
            if power := series.afrr(*span, units.basis.sample_watermark, kind):
                self.is_activated |= power.values[0, :-1] != 0
                self.activated = _plus(self.activated, power.values[0, :-1])

        others = units.summed([*units.rows("events", point=point), *units.rows("exclusions", point=point)]) > 0
        #: For each day of the timeline.
        self.is_skipped = np.bincount(line.day_index, self.is_exceeded | self.is_activated | others) > 0

    def entry_at(self, column: int) -> Row | None:
        return next(
            (row for row in self.entries if row["first"] <= self.units.line.first_quarter + column < row["stop"]), None
        )

    def historical(
        self, starts: Integers, quarters: int, adjusted: bool, parameters: Parameters
    ) -> baselines.Baselines:
        """For periods of one length, in which the point is in a unit."""
        count, earlier = (
            len(starts),
            self.units.line.day_index[starts][:, None] - 1 - np.arange(parameters.look_back_to_days),
        )
        mondays = np.array([bool((self.entry_at(start) or {}).get("monday_category")) for start in starts.tolist()])
        wanted = baselines.Wanted(
            rows=np.zeros(count, np.int64),
            starts=starts,
            quarters=quarters,
            monday_category=mondays & (not parameters.capacity_no_monday_category),
            adjustment=np.full(count, adjusted or parameters.capacity_adjust_always),
            window_offsets=np.full(count, baselines.star_window_offset(parameters)),
            excluded=(self.is_skipped[np.maximum(earlier, 0)] * Verdict.EXCLUDED.code).astype(np.uint8),
            first_starts=starts,
        )
        return baselines.high_x_of_y(self.readings, wanted, capacity.method(parameters))

    @cached_property
    def is_adjusted(self) -> Flags:
        units, found = self.units, np.zeros(self.units.line.length, bool)
        for row in units.rows("adjustments", point=self.id, provider=self.provider):
            found |= (units.slots == row["slot"]) & (units.summed([row]) > 0)
        return units.touched(found)

    @cached_property
    def declared(self) -> Integers:
        """A message changes only the MTUs that it gives. What was never sent is 0."""
        units, watts = self.units, np.zeros(self.units.line.length, np.int64)
        takes_updates = ~(units.is_amt | self.is_exceeded | units.touched(self.is_activated))
        ids = [row["id"] for row in units.rows("declared", ean=format_ean(self.id), provider=self.provider)]
        for version in DeclaredBaseline.objects.filter(pk__any=ids).order_by("received_at", "version"):
            columns, given = units.line.columns_of(version.day), unpack(version.packed_watts or b"")
            gate = capacity.gate(version.day, version.received_at, units.basis.parameters.on(version.day))
            counts = (given != MISSING) & (gate is not None)
            if gate is not Gate.FIRST:
                counts &= takes_updates[columns]
            if gate is Gate.AFTERNOON:
                counts &= units.slots[columns] >= _NOON
            watts[columns] = np.where(counts, given, watts[columns])
        return units.means(watts)

    def _compared(self, corrects_meter: bool, recovery_mtus: int) -> tuple[Integers, Flags]:
        """What a declared baseline is compared with, and where it is not."""
        if not corrects_meter:
            return self.measured, self.units.touched(self.is_exceeded | self.is_activated, recovery_mtus)
        is_unknown = self.activated == MISSING
        corrected = _plus(self.readings.values[0, :-1], np.where(is_unknown, 0, self.activated))
        return self.units.means(corrected), self.units.touched(self.is_exceeded | is_unknown, recovery_mtus)

    @cached_property
    def quality(self) -> MonthQuality | None:
        """Over the units' days. None if the point has the declared baseline on none of them."""
        units = self.units
        chosen = units.summed(row for row in self.entries if row["baseline"] == CapacityBaseline.DECLARED) > 0
        days = [day for day in units.days if chosen[units.line.columns_of(day).start]]
        if not days:
            return None
        found, steps, omitted, compared = [], 0, 0, cache(self._compared)
        for day in days:
            columns, parameters = units.line.columns_of(day), units.basis.parameters.on(day)
            measured, left_out = compared(parameters.declared_corrects_meter, parameters.declared_recovery_mtus)
            firsts = columns.start + np.flatnonzero(units.is_first[columns])
            steps, omitted = steps + len(firsts), omitted + int(left_out[firsts].sum())
            if (self.readings.values[0, columns] != MISSING).any():
                kept = firsts[(measured[firsts] != MISSING) & ~left_out[firsts]]
                errors = Errors.of(self.declared[kept], measured[kept])
                found.append(DayQuality(day, errors, int(self.declared[kept].sum()), parameters))
        return MonthQuality(found, steps, omitted, len(days) == len(units.days), units.basis.parameters.on(days[0]))
