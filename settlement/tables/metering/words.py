"""Registers, units and statuses, as Fluvius and others name them."""

import re
from enum import IntEnum

from settlement.rules.words import Quality
from toe.market.values import InvalidValueError, listed, quoted
from toe.tables.cells import key_of, keys_of, words_of
from toe.tables.options import WATTS

GAS = "This is gas metering. Only electricity per quarter-hour can be imported."

_UNITS = {name.lower(): name for name in WATTS}
_PARTS_OF_UNITS = keys_of("k, m, g, h, kilo, mega, 1000, x1000, eur")
_REACTIVE = re.compile(r"[km]?varh?|reacti[efv]+|inducti[efv]+|capaciti[efv]+|factor|facteur|cos")
_GAS_WORDS = keys_of("m3, Nm3, gas, gaz, calorische, calorific, calorifique, bovenwaarde")
_OFFTAKE = keys_of("offtake, afname, prélèvement, consumption, verbruik, consommation, import")
_INJECTION = keys_of("injection, injectie, export, teruglevering")
_PRODUCTION = keys_of("production, productie, generation, opwek")
_TARIFFS = (
    keys_of("exclusief, exclusive, exclusif, excl"),
    keys_of("night, nacht, nuit, dal, creuses"),
    keys_of("day, dag, jour, piek, pleines"),
)
_OTHER_REGISTER_WORDS = keys_of("active, actief, actif, total, totaal, net, netto, heures, de")


class Register(IntEnum):
    """The lowest two bits tell the tariff, which is 0 for all tariffs together."""

    OFFTAKE = 0
    INJECTION = 4
    REACTIVE = 8


TARIFF_BITS = 3


def is_gas(text: str) -> bool:
    return not _GAS_WORDS.isdisjoint(words_of(text))


def is_reactive(text: str) -> bool:
    return any(map(_REACTIVE.fullmatch, words_of(text)))


def units_in(text: str) -> set[str]:
    return {_UNITS[word] for word in words_of(text) if word in _UNITS}


def unit_in_header(text: str) -> str:
    """Empty unless there is just one, on its own: k W is not W, and EUR/MWh is not MWh."""
    units = units_in(text)
    return units.pop() if len(units) == 1 and _PARTS_OF_UNITS.isdisjoint(words_of(text)) else ""


def names_a_direction(text: str) -> bool:
    return not (_OFFTAKE | _INJECTION).isdisjoint(words_of(text))


def register_in_header(text: str) -> int:
    words = set(words_of(text))
    if words & _PRODUCTION or (words & _OFFTAKE and words & _INJECTION):
        raise InvalidValueError(f"{quoted(text)} could be offtake or injection. Call it one of those.")
    tariff = next((number for number, names in enumerate(_TARIFFS, 1) if words & names), 0)
    return (Register.INJECTION if words & _INJECTION else Register.OFFTAKE) + tariff


def read_register(text: str) -> int:
    if is_reactive(text):
        return Register.REACTIVE
    known = _OFFTAKE.union(_INJECTION, _OTHER_REGISTER_WORDS, _UNITS, *_TARIFFS)
    if not names_a_direction(text) or not known.issuperset(words_of(text)):
        raise InvalidValueError(f"{quoted(text)} is not a register of offtake, injection or reactive energy.")
    return register_in_header(text)


def read_unit(text: str) -> str:
    if key_of(text) not in _UNITS:
        raise InvalidValueError(f"{quoted(text)} is not one of the units {listed(WATTS)}.")
    return _UNITS[key_of(text)]


#: With this status an empty volume is 0.
NO_CONSUMPTION = keys_of("no consumption, geen verbruik, pas de consommation, aucune consommation")
#: With this status a volume is a filler, and the reading is missing.
NO_DATA = keys_of("no data, missing, geen gegevens, geen data, ontbrekend, ontbreekt, pas de données, manquant")
_STATUSES = {
    Quality.VALIDATED: keys_of(
        ", validated, valid, read, measured, gevalideerd, uitgelezen, gemeten, validé, validée, lu, relevé, mesuré"
    )
    | NO_CONSUMPTION
    | NO_DATA,
    Quality.ESTIMATED: keys_of("estimated, geschat, estimé, estimée"),
    Quality.PROVISIONAL: keys_of(
        "provisional, not validated, unvalidated, voorlopig, niet gevalideerd, ongevalideerd, provisoire, non validé, "
        "non validée"
    ),
}


def read_quality(text: str) -> Quality:
    for quality, names in _STATUSES.items():
        if key_of(text) in names:
            return quality
    raise InvalidValueError(f"{quoted(text)} is not one of {listed(Quality)}.")


def not_per_quarter_hour(quarters: int) -> str:
    names = {2: "half-hourly", 4: "hourly"} | dict.fromkeys((92, 96, 100), "daily")
    name = names.get(quarters) or ("monthly" if quarters >= 27 * 96 else f"{quarters * 15}-minute")
    return f"This is {name} metering. Settlement needs a reading for each quarter-hour: download those instead."
