"""Finding, for many keys and days at once, the dated fact that is in force."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from toe.market.quantities import MISSING, Integers

#: More than the number of any day since 1970 that we accept.
_DAYS = 2**17


@dataclass(frozen=True)
class Found:
    facts: Mapping[str, Integers]
    #: For each question, the row of its fact or -1.
    rows: Integers

    def __getitem__(self, name: str) -> Integers:
        """That column of each question's fact, or MISSING."""
        return np.append(self.facts[name], MISSING)[self.rows]


def in_force(facts: Mapping[str, Integers], key: Mapping[str, Integers], days: Integers) -> Found:
    """`facts` has the columns of `key` and `first_day`. Without `last_day`, a fact holds until the next.

    Where facts with one key overlap, the one that lasts longest is found.
    """
    first_days = facts["first_day"]
    if not len(first_days):
        return Found(facts, np.full(len(days), -1))
    # Give each distinct key a number. A question whose key no fact has may get another key's, so remember which.
    theirs, ours, exists = np.zeros_like(first_days), np.zeros_like(days), np.ones(len(days), bool)
    for name, asked in key.items():
        values, ranks = np.unique(facts[name], return_inverse=True)
        places = np.minimum(np.searchsorted(values, asked), len(values) - 1)
        exists &= values[places] == asked
        theirs, ours = theirs * len(values) + ranks, ours * len(values) + places

    last_days = facts.get("last_day", np.full_like(first_days, MISSING))
    order = np.lexsort((first_days, theirs))
    starts = (theirs * _DAYS + first_days)[order]
    ends = (theirs * _DAYS + np.where(last_days == MISSING, _DAYS - 1, last_days))[order]
    # Among the facts that have started, the one that ends last. Those of a lower key end before any day of ours.
    reach = np.maximum.accumulate(ends)
    longest = np.maximum.accumulate(np.where(ends == reach, np.arange(len(ends)), 0))
    moments = ours * _DAYS + days
    started = np.searchsorted(starts, moments, side="right") - 1
    holds = exists & (started >= 0) & (reach[started] >= moments)
    return Found(facts, np.where(holds, order[longest[started]], -1))
