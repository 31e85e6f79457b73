"""The rows of a metering file as arrays of integers."""

from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_HALF_UP
from typing import Any

import numpy as np
import polars as pl

from registration.models import DeliveryPoint
from settlement.tables.metering import words
from settlement.tables.metering.layout import Layout, ValueColumn
from settlement.tables.metering.spool import Rows
from settlement.tables.metering.words import Register
from settlement.tables.periods import SEEMS_AN_END
from toe.market.identifiers import format_ean
from toe.market.quantities import LARGEST, MISSING, Flags, Integers, parse_decimal
from toe.market.values import InvalidValueError, quoted
from toe.tables.cells import NUMERIC, clean, is_not_applicable, key_of, plain_digits, read_ean, shown
from toe.tables.facts import not_registered
from toe.tables.faults import MOST_FAULTS
from toe.tables.grid import Block
from toe.tables.numbers import decimal_mark
from toe.tables.options import WATTS

_MOST_WATTS = LARGEST * WATTS["MW"]
_BAD = -1
#: Beside a quality's code: what the status says of the volume.
_ZERO_IF_EMPTY, _FILLER, _QUALITY_BITS = 16, 32, 15
_SKIPPED_HOUR = 1 << 40


class Scan:
    def __init__(self, layout: Layout, registered: set[int]) -> None:
        self.layout, self.registered = layout, registered
        self.table, self.faults, self.periods = layout.table, layout.table.faults, layout.periods
        self.mark = decimal_mark(self.table, [column.place for column in layout.values])
        #: The points' ids with their numbers, in order of appearance.
        self.points: dict[int, int] = {}
        self.units: set[str] = set()
        self.rounded = 0
        #: What the file has where --ean gives the point.
        self.placeholder = ""
        self._point_of_cell: dict[str, int] = {}
        try:
            self._column_points = [_BAD if layout.ean else self._point(column.ean) for column in layout.values]
        except InvalidValueError as error:
            raise self.table.refuse_header(str(error)) from None

    def stretches(self) -> Iterator[Rows]:
        for block in self.table.blocks():
            layout = self.layout
            # The unit comes first: gas is also hourly, and should be called gas.
            factors = self._each(block, layout.unit, self._factor) if layout.unit else None
            registers = self._each(block, layout.register, lambda cell: words.read_register(clean(cell)))
            periods = self._each(block, self.periods.columns, self._period)
            points = self._each(block, layout.ean, self._point)
            statuses = self._each(block, layout.quality, _status)
            wanted = ((registers | periods | points | statuses) >= 0) & (registers != Register.REACTIVE)
            if factors is not None:
                wanted &= factors > 0
            parts = []
            for column, point in zip(layout.values, self._column_points, strict=True):
                rows = Rows(
                    points if layout.ean else points + point,
                    periods,
                    registers + column.register if column.register else registers,
                    statuses,
                    self._watts(block, column, factors, wanted),
                    block.lines,
                )
                parts.append(self._checked(rows if wanted.all() else rows[wanted], self.table.header[column.place]))
            yield Rows.joined(parts)

    def _each(self, block: Block, columns: Sequence[int], read: Callable[..., int]) -> Integers:
        """What `read` makes of each row's cells in these columns: _BAD after a fault, and 0 without columns."""
        if not columns:
            return np.zeros(len(block.lines), np.int64)
        texts, places = block.distinct(columns)
        results, errors = [], {}
        for place, cells in enumerate(texts):
            try:
                results.append(read(*cells))
            except InvalidValueError as error:
                results.append(_BAD)
                errors[place] = error
        found = np.array(results, np.int64)[places]
        for row in np.flatnonzero(found == _BAD)[:MOST_FAULTS].tolist() if errors else ():
            fault = int(block.lines[row]), self.table.header[columns[0]], str(errors[places[row]])
            if isinstance(errors[places[row]], _WholeFileError):
                raise self.faults.fatal(*fault)
            self.faults.add(*fault)
        return found

    def _factor(self, cell: str) -> int:
        """0 for reactive energy."""
        if words.is_gas(cell):
            raise _WholeFileError(words.GAS)
        if words.is_reactive(cell):
            return 0
        stated = self.layout.values[0].unit
        unit = words.read_unit(clean(cell) or stated)
        if stated and unit != stated:
            raise _WholeFileError(f"The row is in {unit}, but the header or --unit says {stated}.")
        self.units.add(unit)
        return WATTS[unit]

    def _period(self, *cells: str) -> int:
        number = self.periods.number(cells)
        period = self.periods.all[number]
        if period.length > 1:
            raise _WholeFileError(words.not_per_quarter_hour(period.length))
        if number == 0 and self.periods.seems_an_end(period):
            raise _WholeFileError(SEEMS_AN_END)
        return number if period.starts else number + _SKIPPED_HOUR

    def _point(self, cell: str) -> int:
        if cell not in self._point_of_cell:
            if not shown(cell) and not self.layout.options.ean:
                raise InvalidValueError("The cell is empty.")
            point = int(self._given_ean(cell) or read_ean(cell))
            if point not in self.registered:
                error = _WholeFileError if self.layout.options.ean else InvalidValueError
                raise error(not_registered(DeliveryPoint, format_ean(point)))
            self._point_of_cell[cell] = self.points.setdefault(point, len(self.points))
        return self._point_of_cell[cell]

    def _given_ean(self, cell: str) -> str:
        ean = self.layout.options.ean
        if ean and (own := plain_digits(clean(cell))):
            if own != ean and own.isascii() and own.isdigit() and len(own) == 18 and int(own) in self.registered:
                raise _WholeFileError(f"The file is about the registered point {own}, but --ean says {ean}.")
            self.placeholder = self.placeholder or own
            if own != self.placeholder:
                raise _WholeFileError(
                    f"--ean is for one point, and the file has {quoted(self.placeholder)} and {quoted(own)}."
                )
        return ean

    def _watts(self, block: Block, column: ValueColumn, factors: Integers | None, wanted: Flags) -> Integers:
        """Floats settle nearly all values. Whatever they cannot settle beyond doubt is read as a decimal."""
        if factors is None:
            self.units.add(column.unit)
        factor: Any = WATTS[column.unit] if factors is None else factors
        cells = texts = block.cells(column.place)
        if self.mark.mark == ",":
            # A point is no decimal mark here, so what has one must not pass for a float.
            texts = texts.str.replace(".", "?", literal=True).str.replace(",", ".", literal=True)
        if not self.table.delimiter:
            texts = texts.zip_with(~cells.str.starts_with(NUMERIC).fill_null(False), cells.str.slice(1))
        with np.errstate(invalid="ignore", over="ignore"):
            exact = texts.cast(pl.Float64, strict=False).to_numpy() * factor
            nearest = np.rint(exact)
            error = np.abs(exact - nearest)
            is_sure = (error < 0.49) & (np.abs(nearest) <= _MOST_WATTS)
            watts = nearest.astype(np.int64)
        self.rounded += int(np.count_nonzero((error > 1e-4) & is_sure & wanted))
        if not is_sure.all():
            rows = np.flatnonzero(~is_sure & wanted)
            factor_of_row = np.broadcast_to(factor, watts.shape)[rows].tolist()
            read: dict[tuple[str, int], tuple[int, bool]] = {}
            for row, key in zip(
                rows.tolist(), zip(cells.gather(rows).fill_null(""), factor_of_row, strict=True), strict=True
            ):
                try:
                    watts[row], is_rounded = read.get(key) or read.setdefault(key, self._exact_watts(*key))
                    self.rounded += is_rounded
                except InvalidValueError as fault:
                    watts[row] = MISSING
                    self.faults.add(int(block.lines[row]), self.table.header[column.place], str(fault))
        return watts

    def _exact_watts(self, cell: str, factor: int) -> tuple[int, bool]:
        text = self.mark.plain(cell)
        if not text or is_not_applicable(text):
            return MISSING, False
        exact = parse_decimal(text) * factor
        if abs(exact) > _MOST_WATTS:
            raise InvalidValueError(f"{quoted(text)} is more than {LARGEST} MW. Check the unit.")
        watts = int(exact.to_integral_value(ROUND_HALF_UP))
        return watts, watts != exact

    def _checked(self, rows: Rows, name: str) -> Rows:
        if self.layout.quality:
            is_empty = rows.watts == MISSING
            rows.watts[is_empty & (rows.qualities & _ZERO_IF_EMPTY > 0)] = 0
            rows.watts[(rows.watts == 0) & (rows.qualities & _FILLER > 0)] = MISSING
            rows = Rows(
                rows.points, rows.periods, rows.registers, rows.qualities & _QUALITY_BITS, rows.watts, rows.lines
            )
        if rows.registers.any():
            is_negative = (rows.registers >= Register.INJECTION) & (rows.watts < 0) & (rows.watts != MISSING)
            for line in rows.lines[is_negative].tolist():
                self.faults.add(line, name, "Injection is subtracted, so a minus could count twice. Leave it out.")
        if (is_skipped := rows.periods >= _SKIPPED_HOUR).any():
            # A file with 96 rows for every day has empty ones in the hour that March lacks.
            filled = rows[is_skipped & (rows.watts != MISSING)]
            for line, period in zip(filled.lines.tolist(), filled.periods.tolist(), strict=True):
                self.periods.refuse_skipped(line, period - _SKIPPED_HOUR)
            rows = rows[~is_skipped]
        return rows


class _WholeFileError(InvalidValueError):
    """It would be the same on every line, so it is said once."""


def _status(cell: str) -> int:
    key = key_of(text := clean(cell))
    return (
        words.read_quality(text).code
        | _ZERO_IF_EMPTY * (key in words.NO_CONSUMPTION)
        | _FILLER * (key in words.NO_DATA)
    )
