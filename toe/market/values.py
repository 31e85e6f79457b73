"""Reading the simplest values from text, with errors that can be shown to the person who typed them."""

from collections.abc import Iterable
from enum import StrEnum
from typing import TypeVar

W = TypeVar("W", bound=StrEnum)


class InvalidValueError(ValueError):
    """A value that cannot be used. Its message is a sentence for the user."""


def quoted(text: object) -> str:
    """User input as it appears in a message: in quotes, and never long."""
    shown = str(text)
    return repr(shown if len(shown) <= 60 else shown[:57] + "...")


def listed(words: Iterable[str], conjunction: str = "or") -> str:
    *most, last = words
    return f"{', '.join(most)} {conjunction} {last}" if most else last


def counted(number: int, one: str, many: str) -> str:
    return f"{number:,} {one if number == 1 else many}"


def parse_word(text: str, words: type[W]) -> W:
    try:
        return words(text.lower())
    except ValueError:
        raise InvalidValueError(f"{quoted(text)} is not one of {listed(words)}.") from None


def parse_yes_no(text: str) -> bool:
    if text.lower() not in ("yes", "no"):
        raise InvalidValueError(f"{quoted(text)} is not yes or no.")
    return text.lower() == "yes"


def format_yes_no(value: bool) -> str:
    return "yes" if value else "no"


def parse_whole_number(text: str, lowest: int, highest: int) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19 and lowest <= int(text) <= highest):
        raise InvalidValueError(f"{quoted(text)} is not a whole number from {lowest} to {highest}.")
    return int(text)
