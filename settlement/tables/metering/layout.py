"""What the header of a metering file says."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from settlement.tables.metering import words
from settlement.tables.periods import Periods, count_time_columns
from toe.market.values import InvalidValueError, listed, quoted
from toe.tables import headers
from toe.tables.cells import key_of, keys_of, words_of
from toe.tables.grid import Table
from toe.tables.options import WATTS
from toe.tables.reading import only_one

_ALIASES = {
    "ean": (),
    "register": ("registre", "direction", "richting", "sens", "energierichting"),
    "unit": ("eenheid", "unité"),
    "quality": (),
}
_VALUE_WORDS = keys_of(
    "value, waarde, valeur, volume, power, vermogen, puissance, energy, energie, load, usage, reading, meting, mesure"
)
_LABEL_WORDS = keys_of("type, soort, category, categorie, class, source, bron")
_COUNTER_WORDS = keys_of("meterstand, tellerstand, index, cumulative, cumulatief, cumulé")
_HARMLESS = keys_of("meter, meter type, compteur, type de compteur, name, naam, nom")
#: An EAN, also one that is too short or was turned into a number, so that it is refused and not passed over.
_EAN = re.compile(r"[0-9](?:\s?[0-9]){13,}|[0-9][.,][0-9]+[eE]\+?1[0-9]")


@dataclass(frozen=True)
class ValueColumn:
    place: int
    #: Each as far as the header tells.
    ean: str
    unit: str
    register: int


def _holds_values(name: str) -> bool:
    parts = set(words_of(name))
    is_named = (words.names_a_direction(name) or parts & _VALUE_WORDS) and not parts & _LABEL_WORDS
    return bool(is_named or words.units_in(name) or _EAN.search(name)) and not words.is_reactive(name)


def score_header(row: Sequence[str]) -> int:
    times = count_time_columns(row)
    named = sum(bool(headers.find(name, row, aliases)) for name, aliases in _ALIASES.items())
    return times and times + named + (len(row) > 1) + any(map(_holds_values, row))


class Layout:
    def __init__(self, table: Table) -> None:
        self.table, self.options = table, table.source.options
        if any(map(words.is_gas, table.header)) and not self.options.column:
            raise table.refuse_header(words.GAS)
        self.periods = Periods(table, quarter_hours_only=True)
        self.ean, self.register, self.unit, self.quality = (
            only_one(table, name, [(place,) for place in headers.find(name, table.header, aliases)])
            for name, aliases in _ALIASES.items()
        )
        taken = {*self.periods.columns, *self.ean, *self.register, *self.unit, *self.quality}
        taken.update(headers.find("remark", table.header))
        others = {place: name for place, name in enumerate(table.header) if name and place not in taken}
        others = {place: name for place, name in others.items() if key_of(name) not in _HARMLESS}
        try:
            self.values = [self._value_column(place) for place in self._value_places(others)]
            self._check_values()
        except InvalidValueError as error:
            raise table.refuse_header(str(error)) from None
        for column in self.values:
            del others[column.place]
        if ignored := [quoted(name) for name in others.values() if not words.is_reactive(name)]:
            table.source.report.warnings.append(f"These columns were not read: {', '.join(ignored[:20])}.")

    @property
    def name(self) -> str:
        if self.register and self.unit and self.quality:
            return "Fluvius export"
        return "a column per point" if self.values[0].ean else "a row per reading"

    def _value_places(self, others: dict[int, str]) -> list[int]:
        if chosen := self.options.column:
            found = [place for place, name in others.items() if key_of(name) == key_of(chosen)]
        else:
            active = [place for place, name in others.items() if not words.is_reactive(name)]
            found = [place for place in active if _holds_values(others[place])] or active
        if not found:
            wanted = quoted(chosen) if chosen else "a column of active power or energy, such as mw or kWh"
            raise InvalidValueError(f"The header lacks {wanted}.")
        return found

    def _value_column(self, place: int) -> ValueColumn:
        name, option = self.table.header[place], self.options.unit
        if _COUNTER_WORDS.intersection(words_of(name)):
            raise InvalidValueError(f"{quoted(name)} holds the meter's running total, not a value per quarter-hour.")
        ean = _EAN.search(name)
        unit = words.unit_in_header(_EAN.sub(" ", name))
        if unit and option and unit != option:
            raise InvalidValueError(f"The column {quoted(name)} is in {unit}, but --unit says {option}.")
        if not (unit or option or self.unit):
            raise InvalidValueError(
                f"The column {quoted(name)} has no unit, or not just one. Give --unit with {listed(WATTS)}, "
                "or name it in the header."
            )
        if not (ean or self.ean or self.options.ean):
            raise InvalidValueError(f"No EAN says which point {quoted(name)} is of. Give --ean, or add a column ean.")
        if ean and self.ean:
            raise InvalidValueError(f"The header {quoted(name)} has an EAN, and so has each row. Keep one of them.")
        register = words.register_in_header(name) if not self.register else words.Register.OFFTAKE
        return ValueColumn(place, ean[0] if ean else "", unit or option, register)

    def _check_values(self) -> None:
        first: dict[tuple[str, int], ValueColumn] = {}
        registers = [column for column in self.values if column.register >= words.Register.INJECTION]
        for column in self.values:
            other = first.setdefault((key_of(column.ean), column.register), column)
            name = self.table.header[column.place]
            # What may already be net must not have injection subtracted from it.
            if not words.names_a_direction(name) or {"net", "netto"}.intersection(words_of(name)):
                other = next((c for c in registers if key_of(c.ean) == key_of(column.ean) and c is not column), other)
            if other is not column:
                names = listed([quoted(self.table.header[found.place]) for found in (other, column)], "and")
                raise InvalidValueError(f"The columns {names} could each hold the readings. Choose with --column.")
