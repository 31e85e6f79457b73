"""From rows to one reading for each point and quarter-hour."""

import numpy as np

from settlement.operations.series import Values
from settlement.rules.words import Quality
from settlement.tables.metering import words
from settlement.tables.metering.scanning import Scan
from settlement.tables.metering.spool import Rows
from settlement.tables.metering.words import TARIFF_BITS, Register
from settlement.tables.periods import SEEMS_AN_END
from toe.market.quantities import MISSING, Flags, Integers
from toe.market.time import day_of, quarter_start, quarters_of

_QUARTER_BITS, _REGISTER_BITS = 24, 3
#: So many readings an hour apart are hourly ones, even if the point has quarter-hours elsewhere in the file.
_HOURLY_RUN = 12


def first_of_each(keys: Integers) -> Integers:
    """Where each run of equal keys starts."""
    return np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))


class Netting:
    def __init__(self, scan: Scan) -> None:
        self.scan, self.faults = scan, scan.faults
        self.ids = np.array(list(scan.points), np.int64)
        self.column = scan.table.header[scan.layout.values[0].place] if len(scan.layout.values) == 1 else ""
        earliest = min(scan.periods.all, key=lambda period: period.wall, default=None)
        self.seem_ends = earliest is not None and scan.periods.seems_an_end(earliest)
        self.repeated = self.one_sided = self.injection_only = 0

    def readings(self, rows: Rows) -> tuple[Values, Integers] | None:
        """Sorted by point and time, with the line of each. None once the file has a fault."""
        points = rows.points.astype(np.int64)
        series = points << _REGISTER_BITS | rows.registers
        quarters = self.scan.periods.quarters(rows.periods, series, rows.watts, rows.lines)
        if (quarters == MISSING).any():
            return None
        keys = (points << _QUARTER_BITS | quarters) << _REGISTER_BITS | rows.registers
        if (keys[1:] <= keys[:-1]).any():
            order = np.argsort(keys, kind="stable")
            rows, keys = self._once(rows[order], keys[order])
            quarters = keys >> _REGISTER_BITS & (1 << _QUARTER_BITS) - 1
        if rows.registers.any():
            firsts = first_of_each(keys >> _REGISTER_BITS)
            rows, quarters = self._net(rows, firsts), quarters[firsts]
        self._check_spacing(rows, quarters)
        return (
            None
            if self.faults.found
            else (Values(self.ids[rows.points], quarters, rows.watts, rows.qualities), rows.lines)
        )

    def _once(self, rows: Rows, keys: Integers) -> tuple[Rows, Integers]:
        """A repeated row counts once, and a reading supersedes an estimate above it."""
        repeats = np.flatnonzero(keys[1:] == keys[:-1]) + 1
        if not len(repeats):
            return rows, keys
        earlier, later = rows[repeats - 1], rows[repeats]
        supersedes = (earlier.qualities > Quality.VALIDATED.code) & (later.qualities == Quality.VALIDATED.code)
        supersedes &= later.watts != MISSING
        differs = ((earlier.watts != later.watts) | (earlier.qualities != later.qualities)) & ~supersedes
        for first, line in zip(earlier.lines[differs].tolist(), later.lines[differs].tolist(), strict=True):
            self.faults.add(line, self.column, f"Line {first} gives another value for this point and quarter-hour.")
        self.repeated += len(repeats)
        is_last = np.append(keys[1:] != keys[:-1], True)
        return rows[is_last], keys[is_last]

    def _net(self, rows: Rows, firsts: Integers) -> Rows:
        """Offtake minus injection. It is missing if a part of it is."""

        def any_row(flags: Flags) -> Flags:
            return np.logical_or.reduceat(flags, firsts)

        injects, is_total = rows.registers >= Register.INJECTION, rows.registers & TARIFF_BITS == 0
        for side in (injects, ~injects):
            for line in rows.lines[firsts][any_row(side & is_total) & any_row(side & ~is_total)].tolist():
                self.faults.add(line, "", "This quarter-hour has a total and also a day or night register. Keep one.")
        is_missing = rows.watts == MISSING
        watts = np.add.reduceat(np.where(is_missing, 0, np.where(injects, -rows.watts, rows.watts)), firsts)
        points, has_offtake, has_injection = rows.points[firsts], any_row(~injects), any_row(injects)
        has_both = has_offtake & has_injection
        # Where a meter reports both directions, an absent row is not a zero.
        lacks_one = ~has_both & np.isin(points, points[has_both])
        self.one_sided += int(lacks_one.sum())
        self.injection_only += len(np.setdiff1d(points, points[has_offtake]))
        watts[any_row(is_missing) | lacks_one] = MISSING
        qualities = np.maximum.reduceat(rows.qualities, firsts)
        return Rows(points, rows.periods[firsts], rows.registers[firsts], qualities, watts, rows.lines[firsts])

    def _check_spacing(self, rows: Rows, quarters: Integers) -> None:
        """Without an end, only the spacing shows hourly or daily values, which would pass for quarter-hours."""
        if self.scan.periods.all[0].length:
            return
        firsts = first_of_each(rows.points)
        if self.seem_ends:
            raise self.faults.fatal(int(rows.lines[quarters.argmin()]), self.scan.periods.name, SEEMS_AN_END)
        steps = np.diff(quarters, prepend=0)
        steps[firsts] = 0
        if len(hourly := np.flatnonzero(steps == 4)) > _HOURLY_RUN:
            for row in hourly[:-_HOURLY_RUN][hourly[_HOURLY_RUN:] - hourly[:-_HOURLY_RUN] == _HOURLY_RUN][:1]:
                raise self._spaced(4, rows.lines[row])
        # A few scattered powers are corrections. Energy over a longer interval would be wrong by a factor.
        fewest = 1 if any(unit.endswith("h") for unit in self.scan.units) else 3
        ends = np.append(firsts[1:], len(rows))
        is_sparse = ~np.logical_or.reduceat(steps == 1, firsts) & (ends - firsts > fewest)
        for first, end in zip(firsts[is_sparse].tolist(), ends[is_sparse].tolist(), strict=True):
            step = int(np.sort(steps[first + 1 : end])[(end - first - 2) // 2])
            stamp = int(quarters[first]) + self.scan.periods.marks_end
            is_whole_days = step >= 92 and stamp == quarters_of(day_of(quarter_start(stamp))).start
            if step in (2, 4) or is_whole_days or (step in (92, 96, 100) and fewest == 1):
                raise self._spaced(step, rows.lines[first + 1])

    def _spaced(self, step: int, line: int) -> Exception:
        message = f"{words.not_per_quarter_hour(step)} If these are single quarter-hours, give start and end."
        return self.faults.fatal(int(line), self.scan.periods.name, message)
