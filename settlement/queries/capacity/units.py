"""A record of capacity units laid out over time, with their baselines.

Every series has a column for each quarter-hour. Those of one MTU share its mean.
"""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property

import numpy as np

from settlement.models import DeclaredBaseline
from settlement.queries import imbalance, series
from settlement.queries.calculation import Basis
from settlement.queries.capacity.record import Record, Row
from settlement.rules import baselines, capacity
from settlement.rules.accuracy import Errors
from settlement.rules.capacity import DayQuality, Gate, MonthQuality
from settlement.rules.timeline import Series, timeline
from settlement.rules.words import CapacityBaseline, CapacityEventKind, CapacityMarket, Verdict
from toe.market.identifiers import format_ean
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, Flags, Integers, divide_rounded, to_millionths, unpack
from toe.market.time import clock_slots, days_between

_NOON = 48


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
        limits = np.array([to_millionths(one.amt_price_eur_mwh) for one in in_force])
        self.is_amt = (self.day_ahead > limits[line.day_index]) & (line.day_index >= line.days.index(first_day))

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
        return [row for row in self.record.get(name, ()) if all(row[key] == value for key, value in having.items())]

    def summed(self, rows: Iterable[Row], name: str = "") -> Integers:
        """Without a name, how many of the rows hold."""
        total = np.zeros(self.line.length, np.int64)
        for row in rows:
            total[self.columns(row)] += row[name] if name else 1
        return total

    @cached_property
    def _prices(self) -> dict[str, Integers]:
        intraday, unbalanced = np.full((2, self.line.length), MISSING)
        for row in self.rows("intraday"):
            intraday[self.columns(row)] = row["eur_mwh"]
        for quarter, price in (
            imbalance.prices(*self._span, self.basis).items() if self.rows("prices", market="imbalance") else ()
        ):
            if price.for_valuing is not None:
                unbalanced[quarter - self.line.first_quarter] = to_millionths(price.for_valuing)
        return {CapacityMarket.DA: self.day_ahead, CapacityMarket.ID: intraday, CapacityMarket.IMBALANCE: unbalanced}

    def exceeded(self, cmu: str) -> Iterator[tuple[Row, Flags]]:
        for row in self.rows("prices", cmu=cmu):
            yield row, self.touched(self._prices[row["market"]] > row["price_eur_mwh"]) & (self.summed([row]) > 0)

    def point(self, point: int) -> "Point":
        return Point(self, point)


class Point:
    def __init__(self, units: Units, point: int) -> None:
        self.units, self.id, line = units, point, units.line
        self.entries = units.rows("points", point=point)
        self.readings: Series = series.readings(
            np.array([point]), line.days[0], line.days[-1], units.basis.metering_watermark
        )
        self.measured = units.means(self.readings.values[0, :-1])
        self.is_exceeded = np.zeros(line.length, bool)
        for entry in self.entries:
            # Before its first day here, the point is taken to have been in the same unit.
            holds = (
                units.summed(
                    [entry | {"first": 0} if entry is min(self.entries, key=lambda row: row["first"]) else entry]
                )
                > 0
            )
            for _, flags in units.exceeded(entry["cmu"]):
                self.is_exceeded |= flags & holds
        self.events = {kind: units.rows("events", point=point, kind=kind) for kind in CapacityEventKind}
        self.during = {kind: units.summed(rows) > 0 for kind, rows in self.events.items()}
        skipped = self.is_exceeded | self.during[CapacityEventKind.ANCILLARY] | self.during[CapacityEventKind.TEST]
        skipped |= units.summed(units.rows("exclusions", point=point)) > 0
        #: For each day of the timeline.
        self.is_skipped = np.bincount(line.day_index, skipped) > 0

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
        for row in units.rows("adjustments", point=self.id):
            found |= (units.slots == row["slot"]) & (units.summed([row]) > 0)
        return units.touched(found)

    @cached_property
    def declared(self) -> Integers:
        """What was not sent is 0."""
        units, watts = self.units, np.zeros(self.units.line.length, np.int64)
        activated = self.during[CapacityEventKind.ANCILLARY] | self.during[CapacityEventKind.REDISPATCH]
        is_open = ~(units.is_amt | self.is_exceeded | units.touched(activated))
        sent = DeclaredBaseline.objects.filter(
            pk__any=[row["id"] for row in units.rows("declared")], ean=format_ean(self.id)
        )
        for version in sent.order_by("received_at", "version"):
            columns, given = units.line.columns_of(version.day), unpack(version.packed_watts or b"")
            gate = capacity.gate(version.day, version.received_at, units.basis.parameters.on(version.day))
            if gate is Gate.FIRST:
                watts[columns] = np.maximum(given, 0)
            elif gate:
                counts = (
                    is_open[columns] & (given != MISSING) & (units.slots[columns] >= _NOON * (gate is Gate.AFTERNOON))
                )
                watts[columns] = np.where(counts, given, watts[columns])
        return units.means(watts)

    @cached_property
    def quality(self) -> MonthQuality | None:
        """Over the units' days. None if the point has the declared baseline on none of them."""
        units = self.units
        chosen = units.summed(row for row in self.entries if row["baseline"] == CapacityBaseline.DECLARED) > 0
        days = [day for day in units.days if chosen[units.line.columns_of(day).start]]
        if not days:
            return None
        parameters, ancillary = units.basis.parameters.on(units.days[0]), CapacityEventKind.ANCILLARY
        disturbed, measured = self.is_exceeded | self.during[CapacityEventKind.REDISPATCH], self.measured
        if parameters.declared_corrects_meter:
            measured = np.where(
                measured == MISSING, MISSING, measured + units.means(units.summed(self.events[ancillary], "mw"))
            )
        else:
            disturbed |= self.during[ancillary]
        left_out = units.touched(disturbed, parameters.declared_recovery_mtus)
        found, steps, omitted = [], 0, 0
        for day in days:
            columns = units.line.columns_of(day)
            firsts = columns.start + np.flatnonzero(units.is_first[columns])
            steps, omitted = steps + len(firsts), omitted + int(left_out[firsts].sum())
            if len(metered := firsts[measured[firsts] != MISSING]):
                kept = metered[~left_out[metered]]
                found.append(
                    DayQuality(day, Errors.of(self.declared[kept], measured[kept]), int(self.declared[kept].sum()))
                )
        return MonthQuality(found, steps, omitted, len(days) == len(units.days), parameters)
