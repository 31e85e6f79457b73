"""Exact quantities. Power is a whole number of watts; a price is a whole number of millionths of a EUR/MWh."""

import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from toe.market.values import InvalidValueError, quoted

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Codes = NDArray[np.uint8]

#: Stands in a series for a value that is not known. It is never a number to calculate with.
MISSING = int(np.iinfo(np.int64).min)

#: Far above any real MW or EUR/MWh, and low enough that no sum over a market leaves 64 bits.
LARGEST = 100_000

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")


def parse_decimal(text: str) -> Decimal:
    if len(text) > 40 or not _NUMBER.fullmatch(text):
        raise InvalidValueError(f"{quoted(text)} is not a number such as 12.5.")
    return Decimal(text)


def to_millionths(value: Decimal) -> int:
    """MW as watts, or a price in millionths. Nothing is rounded: a finer value is refused."""
    if not value.is_finite() or abs(value) > LARGEST:
        raise InvalidValueError(f"{value} is not between -{LARGEST} and {LARGEST}. Check the unit.")
    numerator, denominator = value.as_integer_ratio()
    millionths, rest = divmod(numerator * 1_000_000, denominator)
    if rest:
        raise InvalidValueError(f"{value:f} has more than six decimals.")
    return millionths


def parse_millionths(text: str) -> int:
    return to_millionths(parse_decimal(text))


def parse_quantity(text: str) -> Decimal:
    """MW or a price that can be held exactly."""
    return from_millionths(parse_millionths(text))


def from_millionths(millionths: int) -> Decimal:
    return Decimal(millionths).scaleb(-6)


def energy_mwh(watts: int) -> Decimal:
    """The energy of a sum of quarter-hour values."""
    return from_millionths(watts) / 4


def known(millionths: int) -> Decimal | None:
    """An element of a series as a decimal, or None where it is missing."""
    return None if millionths == MISSING else from_millionths(millionths)


def format_decimal(value: Decimal) -> str:
    """Without exponent, trailing zeros or a minus before zero."""
    return f"{value.normalize():f}" if value else "0"


def format_signed(value: Decimal) -> str:
    return f"{'+' if value > 0 else ''}{format_decimal(value)}"


def divide_rounded(numerators: Integers, denominators: Integers | int) -> Integers:
    """Exact division by positive denominators, rounded half away from zero."""
    return np.sign(numerators) * ((2 * np.abs(numerators) + denominators) // (2 * denominators))


def pack(values: Integers) -> bytes:
    """The stored form of every series: little-endian 64-bit integers, row after row."""
    return values.astype("<i8", copy=False).tobytes()


def unpack(packed: bytes | memoryview) -> Integers:
    return np.frombuffer(packed, dtype="<i8")


def unpack_codes(packed: bytes | memoryview) -> Codes:
    return np.frombuffer(packed, dtype=np.uint8)


def rounded(value: Fraction, decimals: int) -> Decimal:
    """Half away from zero."""
    units = int(abs(value) * 10**decimals + Fraction(1, 2))
    return Decimal(units if value >= 0 else -units).scaleb(-decimals)
