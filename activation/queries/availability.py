"""Which points an FSP can offer."""

from datetime import date

import polars as pl

from registration.models import FspAgreement
from registration.rules.regimes import explain
from toe.core.models import during
from toe.market.words import Service, label


def unavailable(fsp: int, service: str, day: date, standings: pl.DataFrame) -> dict[int, str]:
    """For each point that it cannot, why."""
    signed = FspAgreement.objects.filter(during(day), fsp=fsp, service=service).exists()
    found = {}
    for standing in standings.iter_rows(named=True):
        # One sentence for an unknown point and a competitor's, so that it tells the sender nothing.
        if not standing["has_entry"] or standing["fsp"] != fsp:
            found[standing["point"]] = f"The point is not in your {label(service)} pool on {day}."
        elif not signed:
            found[standing["point"]] = f"You have no {label(service)} agreement on {day}."
        elif standing["regime"] is None and service != Service.FCR:
            found[standing["point"]] = f"It has no regime. {explain(standing)}"
    return found
