"""What both readers of prices give."""

from typing import NamedTuple

from toe.market.values import quoted

#: The Belgian bidding zone, as its EIC.
BELGIUM = "10YBE----------2"


class Span(NamedTuple):
    line: int
    start: int
    #: In quarter-hours.
    length: int
    price: int


def other_zone(name: str) -> str:
    return f"These prices are for the bidding zone {quoted(name)}, not for Belgium (BZN|BE, {BELGIUM})."


def other_unit(name: str) -> str:
    return f"These prices are in another currency or unit than EUR/MWh: {quoted(name)}."
