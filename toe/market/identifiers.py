"""Identifiers of points and parties, each with its check digit."""

import re

from stdnum import ean
from stdnum.be import vat
from stdnum.eu import eic

from toe.market.values import InvalidValueError, quoted


def _parse_gs1(text: str, name: str, length: int) -> str:
    if not re.fullmatch(f"[0-9]{{{length}}}", text):
        raise InvalidValueError(f"{quoted(text)} is not {name} of {length} digits.")
    # stdnum's own validation does not know the length 18.
    if ean.calc_check_digit(text[:-1]) != text[-1]:
        raise InvalidValueError(f"{text} has a wrong check digit.")
    return text


def parse_ean(text: str) -> str:
    return _parse_gs1(text, "an EAN", 18)


def parse_gln(text: str) -> str:
    return _parse_gs1(text, "a GLN", 13)


def format_ean(number: int) -> str:
    return f"{number:018d}"


def with_check_digit(digits: str) -> str:
    return digits + ean.calc_check_digit(digits)


def parse_eic(text: str) -> str:
    if not eic.is_valid(text):
        raise InvalidValueError(f"{quoted(text)} is not an EIC of 16 characters with a right check character.")
    return eic.compact(text)


def parse_enterprise_number(text: str) -> str:
    if not vat.is_valid(text):
        raise InvalidValueError(f"{quoted(text)} is not a Belgian enterprise number with right check digits.")
    return vat.compact(text)


def parse_party_code(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]{0,31}", text):
        raise InvalidValueError(f"{quoted(text)} is not a party code: up to 32 letters, digits, dots and dashes.")
    return text
