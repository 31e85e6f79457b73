"""Why a delivery differs between two states of the data."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from settlement.rules.words import Cause, ExclusionReason, Verdict
from toe.market.time import DAY, day_of, quarter_start

Terms = Mapping[str, Any]

SENTENCES = {
    Cause.ADDED: "It was not settled before: its regime, pool entry or notified volume changed, or it is new.",
    Cause.REMOVED: "It is no longer settled: its regime, pool entry or notified volume changed.",
    Cause.NOTIFICATION: "Another version of the notification is effective.",
    Cause.SUPPLY: "The supplier or the source BRP changed.",
    Cause.BRP_FSP: "The FSP's BRP changed.",
    Cause.MAXIMUM: "A maximum changed.",
    Cause.BASELINE_OPTIONS: "A baseline option changed.",
    Cause.EXCLUSION: "An exclusion changed.",
    Cause.METERING: "Metering changed on a day that it depends on.",
    Cause.PRICES: "Day-ahead prices changed for a price exclusion.",
    Cause.PARAMETERS: "A rule parameter changed.",
    Cause.CALCULATION: "A new release of the product calculates it differently.",
    Cause.REGIME: "The point's regime changed.",
    Cause.REQUEST: "The provider refused some of the request.",
    Cause.ALLOCATION: "Its share changed: through another activation or point, or through aFRR.",
}

_TERMS = {
    Cause.NOTIFICATION: ("notification",),
    Cause.SUPPLY: ("supplier", "brp_source"),
    Cause.BRP_FSP: ("brp_fsp",),
    Cause.MAXIMUM: ("max_up", "max_down"),
    Cause.BASELINE_OPTIONS: ("baseline_method", "monday_category", "adjustment"),
    Cause.REGIME: ("regime",),
    Cause.REQUEST: ("requested",),
    Cause.ALLOCATION: ("allocation", "turn"),
}
_READ = {verdict.code for verdict in (Verdict.REFERENCE, Verdict.DROPPED, Verdict.TOO_FEW, Verdict.LACKS_READING)}


@dataclass(frozen=True)
class Changes:
    """What differs between the two states, other than the deliveries' own terms."""

    metered_days: Mapping[int, Collection[date]]
    priced_days: Collection[date]
    parameter_days: Collection[date]
    engine: bool


def backs_read(verdicts: bytes) -> list[int]:
    """How far before A the days lie whose readings were used, or would have been had they been there."""
    return [back for back, code in enumerate(verdicts, start=1) if code in _READ]


def days_read(delivery: Terms) -> set[date]:
    day = delivery["day"]
    days = {day, *(day - DAY * back for back in backs_read(delivery["verdicts"]))}
    if delivery["request_quarter"]:
        # The window ends at the request, which can be on an earlier day, and the ranking can pass midnight.
        ahead = (day - day_of(quarter_start(delivery["request_quarter"]))).days
        return {one + DAY * shift for one in days for shift in (-ahead - 1, -ahead, 0, int(one < day))}
    return days | {one - DAY for one in days} if delivery["adjustment"] else days


def causes(before: Terms | None, after: Terms | None, changes: Changes) -> list[Cause]:
    """`before` is a stored delivery. Of `after`, only the terms are read."""
    if before is None or after is None:
        return [Cause.ADDED if before is None else Cause.REMOVED]
    day, considered = before["day"], len(before["verdicts"])
    old, new = (terms["claims"][:considered].rstrip(b"\0") for terms in (before, after))
    priced = {day - DAY * back for back, bits in enumerate(old, start=1) if bits & ExclusionReason.PRICE.bit}
    found = {cause: any(before[name] != after[name] for name in names) for cause, names in _TERMS.items()} | {
        Cause.EXCLUSION: old != new,
        Cause.METERING: not days_read(before).isdisjoint(changes.metered_days.get(before["point"], ())),
        Cause.PRICES: bool(priced) and not (priced | {day}).isdisjoint(changes.priced_days),
        Cause.PARAMETERS: day in changes.parameter_days,
        Cause.CALCULATION: changes.engine,
    }
    return [cause for cause, holds in found.items() if holds]
