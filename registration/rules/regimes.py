"""A point's regime on a day. It is derived, never typed in."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any

import numpy as np

from toe.market.quantities import MISSING, Flags, Integers


class Regime(StrEnum):
    IMPLICIT_OPT_OUT = "implicit_opt_out"
    PASS_THROUGH = "pass_through"
    EXPLICIT_OPT_OUT = "explicit_opt_out"
    TOE = "toe"


class Condition(StrEnum):
    IN_POOL = "in_pool"
    HAS_AGREEMENT = "has_agreement"
    HAS_SUPPLY = "has_supply"
    ONE_PARTY = "one_party"
    HAS_PASS_THROUGH = "has_pass_through"
    HAS_OPT_OUT = "has_opt_out"
    MEDIUM_OR_HIGH_VOLTAGE = "medium_or_high_voltage"
    NET_CONSUMER = "net_consumer"
    HAS_TRANSFER_PRICE = "has_transfer_price"
    NOT_BARRED_BY_AFRR = "not_barred_by_afrr"


#: Every regime is about four parties, so they must be known.
PARTIES_KNOWN = (Condition.IN_POOL, Condition.HAS_AGREEMENT, Condition.HAS_SUPPLY)

#: The first match wins.
NEEDS = {
    Regime.IMPLICIT_OPT_OUT: (Condition.ONE_PARTY,),
    Regime.PASS_THROUGH: (Condition.HAS_PASS_THROUGH,),
    Regime.EXPLICIT_OPT_OUT: (Condition.HAS_OPT_OUT,),
    Regime.TOE: (
        Condition.MEDIUM_OR_HIGH_VOLTAGE,
        Condition.NET_CONSUMER,
        Condition.HAS_TRANSFER_PRICE,
        Condition.NOT_BARRED_BY_AFRR,
    ),
}

#: For each condition, what to say when it holds and when it fails.
SENTENCES = {
    Condition.IN_POOL: ("The point is in a pool.", "The point is in no pool."),
    Condition.HAS_AGREEMENT: ("The FSP has an agreement and a BRP.", "The FSP has no agreement in force."),
    Condition.HAS_SUPPLY: ("The point has a supplier and a source BRP.", "The point has no supplier on record."),
    Condition.ONE_PARTY: (
        "FSP, BRPfsp, supplier and source BRP are one party.",
        "FSP, BRPfsp, supplier and source BRP are not one party.",
    ),
    Condition.HAS_PASS_THROUGH: (
        "The supplier has declared a pass-through contract.",
        "The supplier has declared no pass-through contract.",
    ),
    Condition.HAS_OPT_OUT: ("The four parties have an opt-out.", "The four parties have no opt-out."),
    Condition.MEDIUM_OR_HIGH_VOLTAGE: ("The point is on medium or high voltage.", "The point is on low voltage."),
    Condition.NET_CONSUMER: (
        "The point is a net consumer over the year.",
        "The point is not a net consumer over the year.",
    ),
    Condition.HAS_TRANSFER_PRICE: (
        "FSP and supplier have a transfer price.",
        "FSP and supplier have no transfer price.",
    ),
    Condition.NOT_BARRED_BY_AFRR: (
        "No aFRR entry bars Transfer of Energy.",
        "The point has an aFRR entry, and aFRR has no Transfer of Energy.",
    ),
}


def conditions(
    *,
    fsp: Integers,
    brp_fsp: Integers,
    supplier: Integers,
    brp_source: Integers,
    has_pass_through: Flags,
    has_opt_out: Flags,
    has_transfer_price: Flags,
    is_low_voltage: Flags,
    is_net_consumer: Flags,
    in_afrr: Flags,
    toe_for_afrr: Flags,
) -> dict[Condition, Flags]:
    """From what the register holds about points on days. A party that is not on record is MISSING."""
    return {
        Condition.IN_POOL: fsp != MISSING,
        Condition.HAS_AGREEMENT: brp_fsp != MISSING,
        Condition.HAS_SUPPLY: supplier != MISSING,
        Condition.ONE_PARTY: (fsp == brp_fsp) & (fsp == supplier) & (fsp == brp_source),
        Condition.HAS_PASS_THROUGH: has_pass_through,
        Condition.HAS_OPT_OUT: has_opt_out,
        Condition.MEDIUM_OR_HIGH_VOLTAGE: ~is_low_voltage,
        Condition.NET_CONSUMER: is_net_consumer,
        Condition.HAS_TRANSFER_PRICE: has_transfer_price,
        Condition.NOT_BARRED_BY_AFRR: ~in_afrr | toe_for_afrr,
    }


def regimes(holding: Mapping[Condition, Flags]) -> Integers:
    """Each regime as its position in `NEEDS`, or MISSING where none holds."""
    matches = [np.logical_and.reduce([holding[need] for need in PARTIES_KNOWN + needs]) for needs in NEEDS.values()]
    return np.select(matches, list(range(len(NEEDS))), MISSING)


def lacking(standing: Mapping[str, Any]) -> list[Condition]:
    """What keeps a point without a regime from Transfer of Energy. Empty if it has a regime."""
    if standing["regime"]:
        return []
    if not standing[Condition.IN_POOL]:
        return [Condition.IN_POOL]
    unknown = [condition for condition in PARTIES_KNOWN if not standing[condition]]
    return unknown or [condition for condition in NEEDS[Regime.TOE] if not standing[condition]]


def explain(standing: Mapping[str, Any]) -> str:
    """Why the point has its regime, or why it has none."""
    if standing["regime"]:
        return " ".join(SENTENCES[condition][0] for condition in NEEDS[standing["regime"]])
    return " ".join(SENTENCES[condition][1] for condition in lacking(standing))
