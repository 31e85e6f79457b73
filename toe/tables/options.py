"""What the user can say about a file that the file itself leaves open."""

import re
from dataclasses import dataclass, field, fields
from datetime import timedelta, timezone, tzinfo
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from toe.market.identifiers import parse_ean
from toe.market.time import BRUSSELS
from toe.market.values import InvalidValueError, listed, quoted

#: The average power, in watts, of one unit in a quarter-hour.
WATTS = {"W": 1, "kW": 1_000, "MW": 1_000_000, "Wh": 4, "kWh": 4_000, "MWh": 4_000_000}
#: The options that every kind takes.
COMMON = ("timezone", "decimal", "sheet")


@lru_cache
def parse_zone(text: str) -> tzinfo:
    if fixed := re.fullmatch(r"(?:UTC|GMT)?([+-])(0?[0-9]|1[0-4])(?::?(00|15|30|45))?", text.upper()):
        offset = timedelta(hours=int(fixed[2]), minutes=int(fixed[3] or 0))
        return timezone(offset if fixed[1] == "+" else -offset)
    if text == BRUSSELS.key:
        return BRUSSELS
    for name in available_timezones():
        if name.lower() == text.lower():
            return ZoneInfo(name)
    raise InvalidValueError(f"{quoted(text)} is not a time zone such as Europe/Brussels, UTC or +01:00.")


def _option(explanation: str, *choices: str) -> Any:
    return field(default="", metadata={"help": explanation, "choices": choices})


@dataclass(frozen=True)
class Options:
    """The command's options and the upload form's fields are both made from these. Empty means not given."""

    ean: str = _option("The point of all readings, if the file names none or holds a placeholder.")
    unit: str = _option("The unit of the readings, if the file names none. Energy is per quarter-hour.", *WATTS)
    stamps: str = _option("Whether a time marks the start or the end of its interval.", "start", "end")
    timezone: str = _option("The zone of times without an offset, such as UTC or +01:00. Otherwise Brussels time.")
    decimal: str = _option("The decimal mark, if the numbers leave it open.", "comma", "point")
    column: str = _option("The header of the column with the values, if several could be.")
    sheet: str = _option("The sheet of a workbook, if several could be.")

    @classmethod
    def parse(cls, given: dict[str, Any]) -> "Options":
        texts = {option.name: (given.get(option.name) or "").strip() for option in fields(cls)}
        for option in fields(cls):
            if (text := texts[option.name]) and (choices := option.metadata["choices"]):
                texts[option.name] = next((choice for choice in choices if choice.lower() == text.lower()), "")
                if not texts[option.name]:
                    raise InvalidValueError(f"--{option.name} is {listed(choices)}, not {quoted(text)}.")
        if texts["ean"]:
            texts["ean"] = parse_ean("".join(texts["ean"].split()))
        if texts["timezone"]:
            parse_zone(texts["timezone"])
        return cls(**texts)

    @property
    def given(self) -> dict[str, str]:
        return {name: text for name, text in vars(self).items() if text}
