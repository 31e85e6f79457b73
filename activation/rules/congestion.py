"""What congestion in a zone means for the bids with a point in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

import numpy as np

from toe.market.quantities import Flags
from toe.market.time import QUARTER, quarter_number, quarter_start, quarters_of


class CongestionKind(StrEnum):
    RED = "red"
    MEDIUM_RISK = "medium_risk"
    HIGH_RISK = "high_risk"
    AFRR_OVERLOAD = "afrr_overload"


@dataclass(frozen=True)
class Spell:
    kind: str
    start: datetime
    end: datetime
    known_at: datetime

    def touches(self, start: datetime) -> bool:
        return self.start < start + QUARTER and start < self.end


def _starts(day: date) -> Iterable[datetime]:
    return map(quarter_start, quarters_of(day))


def red(spells: Sequence[Spell], day: date, at: datetime) -> Flags:
    known = [spell for spell in spells if spell.kind == CongestionKind.RED and spell.known_at <= at]
    return np.array([any(spell.touches(start) for spell in known) for start in _starts(day)])


def _overloads_at_risk(spells: Sequence[Spell], start: datetime) -> list[Spell]:
    touching = [spell for spell in spells if spell.touches(start)]
    at_risk = any(spell.kind in (CongestionKind.MEDIUM_RISK, CongestionKind.HIGH_RISK) for spell in touching)
    return [spell for spell in touching if at_risk and spell.kind == CongestionKind.AFRR_OVERLOAD]


def filtered(spells: Sequence[Spell], day: date) -> Flags:
    """The quarter-hours for which an overload was recorded before they began."""
    return np.array([any(one.known_at < start for one in _overloads_at_risk(spells, start)) for start in _starts(day)])


def real_time_filters(spells: Sequence[Spell], day: date) -> set[datetime]:
    """The instants at which an overload was recorded during a quarter-hour that it touches."""
    return {
        one.known_at
        for start in _starts(day)
        for one in _overloads_at_risk(spells, start)
        if quarter_number(one.known_at) == quarter_number(start)
    }
