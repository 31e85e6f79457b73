"""aFRR and FCR, which are measured every 4 seconds.

A point's day has three rows of samples: its declared baseline, its measured power, and 1 while it participates.
A provider's day has one row: the watts requested. An absent sample is MISSING.
"""

from collections.abc import Iterable
from datetime import datetime, timedelta

import numpy as np

from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, Integers, divide_rounded
from toe.market.time import QUARTER, quarter_number, quarter_start

SECONDS = 4
PER_QUARTER = 900 // SECONDS


def power(samples: Integers) -> Integers:
    """A point's power, with a row for each quarter-hour. One in which it participated must have all its samples."""
    baseline, measured, flags = samples.reshape(3, -1, PER_QUARTER)
    watts = np.where(flags == 1, baseline - measured, 0)
    watts[(flags == 1).any(axis=1) & (flags == MISSING).any(axis=1)] = MISSING
    return watts


def total(parts: Iterable[Integers]) -> Integers:
    """Of the points' power in one quarter-hour."""
    rows = np.array([np.zeros(PER_QUARTER, np.int64), *parts])
    return np.full(PER_QUARTER, MISSING) if (rows == MISSING).any() else rows.sum(axis=0)


def means(watts: Integers) -> Integers:
    """To the watt, along the last axis."""
    is_whole = (watts != MISSING).all(axis=-1)
    return np.where(is_whole, divide_rounded(np.where(watts == MISSING, 0, watts).sum(axis=-1), PER_QUARTER), MISSING)


def split(
    fcr_request: Integers, fcr_only: Integers, shared: Integers, afrr_only: Integers
) -> tuple[Integers, Integers]:
    """The FCR and the aFRR supplied. Shared points first fill what the FCR-only points left of the FCR request."""
    fcr_is_known = (fcr_only != MISSING) & (shared != MISSING) & ((fcr_request != MISSING) | (shared == 0))
    sign = np.sign(fcr_request)
    filling = sign * np.clip(sign * shared, 0, np.maximum(sign * (fcr_request - fcr_only), 0))
    afrr_is_known = (afrr_only != MISSING) & (fcr_is_known | (shared == 0))
    return np.where(fcr_is_known, fcr_only + filling, MISSING), np.where(
        afrr_is_known, afrr_only + shared - filling, MISSING
    )


def effect_of_filters(instants: Iterable[datetime], parameters: Parameters) -> tuple[set[int], set[int]]:
    """The quarter-hours whose control real-time filters waive, and those whose aFRR request they set to 0."""
    waived, zeroed = set(), set()
    for instant in instants:
        quarter = quarter_number(instant)
        is_late = quarter_start(quarter) + QUARTER - instant <= timedelta(minutes=parameters.afrr_filter_carry_minutes)
        waived.add(quarter)
        zeroed |= {quarter, quarter + is_late}
    return waived, zeroed
