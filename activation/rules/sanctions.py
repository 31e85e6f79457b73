"""Which findings about a point are a ground for suspension."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from registration.rules.words import Ground
from toe.market.parameters import Parameters
from toe.market.quantities import Flags, Integers
from toe.market.time import months_later


@dataclass(frozen=True)
class Finding:
    #: Names it for good, so that it counts once.
    key: str
    day: date
    text: str


def missing_grounds(
    uncounted: Sequence[Finding], earlier_first_days: Sequence[date], parameters: Parameters
) -> list[tuple[Ground, list[Finding]]]:
    """The grounds among a point's missing notifications that have not counted yet, which must be in time order.

    `earlier_first_days` has, for each earlier occurrence of the ground, the day of its first missing notification.
    """
    first_days, found = list(earlier_first_days), []
    recent: list[Finding] = []
    for finding in uncounted:
        recent = [
            one for one in [*recent, finding] if (finding.day - one.day).days <= parameters.missing_notifications_days
        ]
        if len(recent) == parameters.missing_notifications_count:
            within = [day for day in first_days if finding.day <= months_later(day, parameters.missing_repeats_months)]
            is_repeat = len(within) >= parameters.missing_repeats_count
            found.append((Ground.REPEATED_MISSING_NOTIFICATIONS if is_repeat else Ground.MISSING_NOTIFICATIONS, recent))
            first_days.append(recent[0].day)
            recent = []
    return found


def combo_ground(day: date, earlier_first_days: Sequence[date], parameters: Parameters) -> Ground:
    """`earlier_first_days` has the days of the point's other forbidden combos."""
    is_repeat = any(
        first <= day <= months_later(first, parameters.combo_repeats_months) for first in earlier_first_days
    )
    return Ground.REPEATED_COMBO if is_repeat else Ground.COMBO


def differs_much(earlier: Integers, final: Integers, parameters: Parameters) -> Flags:
    """For each point: whether it drops to 0, or its total moves by more than the limit."""
    drops_to_zero = earlier.any(axis=1) & ~final.any(axis=1)
    before, after = earlier.sum(axis=1), final.sum(axis=1)
    return drops_to_zero | (100 * np.abs(after - before) > parameters.deviation_percent * np.abs(before))
