"""What capacity units are checked on, by the data of now. A run records it.

Each row holds from the quarter number `first` up to `stop`, and its quantities are in millionths.
"""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from activation.models import Activation
from activation.queries import effective_versions
from settlement import models
from settlement.queries import imbalance
from settlement.queries.calculation import Basis
from settlement.rules.words import CapacityEventKind, CapacityMarket
from toe.core.models import touching
from toe.market.identifiers import format_ean
from toe.market.quantities import to_millionths
from toe.market.time import days_between, quarter_number, quarters_of
from toe.market.words import Service

Row = dict[str, Any]
Record = dict[str, list[Row]]


def _rows(facts: QuerySet[Any], first_day: date, last_day: date, *names: str) -> list[Row]:
    facts = facts.filter(touching(facts.model, first_day, last_day))
    found = []
    for fact in facts.order_by("pk"):
        if hasattr(fact, "start_at"):
            first, stop = quarter_number(fact.start_at), quarter_number(fact.end_at)
        else:
            days = (fact.day, fact.day) if hasattr(fact, "day") else (fact.first_day, fact.last_day or last_day)
            first, stop = quarters_of(days[0]).start, quarters_of(days[1]).stop
        stored = map(fact.serializable_value, names)
        values = (to_millionths(value) if isinstance(value, Decimal) else value for value in stored)
        found.append({"first": first, "stop": stop, **dict(zip(names, values, strict=True))})
    return found


def on_record(
    first_day: date, last_day: date, basis: Basis, provider: int | None = None, point: int | None = None
) -> Record:
    span = basis.days_needed(days_between(first_day, last_day))
    only = {name: value for name, value in (("provider", provider), ("point", point)) if value}
    entries = models.CapacityPoint.objects.filter(**only).select_related("point")
    names = "cmu", "provider", "point", "nrp_mw", "unsheddable_mw", "baseline", "monday_category", "injects"
    if not (points := _rows(entries, first_day, last_day, *names)):
        return {}
    ids = sorted({row["point"] for row in points})
    memberships = _rows(models.CapacityPoint.objects.filter(point__any=ids), *span, "cmu", "point")
    units = {"cmu__in": {row["cmu"] for row in memberships}}
    prices = _rows(models.DeclaredPrice.objects.filter(**units), *span, "cmu", "market", "mw", "price_eur_mwh")
    markets = {row["market"] for row in prices}
    events = _rows(models.CapacityEvent.objects.filter(point__any=ids), *span, "point", "kind", "mw", "correction_mw")
    adjustments = models.CapacityAdjustment.objects.filter(point__any=ids)
    declared = models.DeclaredBaseline.objects.filter(ean__in=list(map(format_ean, ids)), code="").defer("packed_watts")
    return {
        "points": points,
        "memberships": memberships,
        "prices": prices,
        "unavailable": _rows(models.Unavailability.objects.filter(**units), first_day, last_day, "cmu", "mw"),
        "events": events + _own_activations(ids, *span),
        "exclusions": _rows(models.CapacityExclusion.objects.filter(point__any=ids), *span, "point"),
        "adjustments": _rows(adjustments, first_day, last_day, "point", "provider", "slot"),
        "intraday": _rows(models.IntradayPrice.objects.all(), *span, "eur_mwh") if CapacityMarket.ID in markets else [],
        "imbalance": _imbalance_prices(*span, basis) if CapacityMarket.IMBALANCE in markets else [],
        "declared": _rows(declared, first_day, last_day, "id", "ean", "provider"),
    }


def _imbalance_prices(first_day: date, last_day: date, basis: Basis) -> list[Row]:
    """They rest on the parameters of earlier months too, which a run does not record."""
    return [
        {"first": quarter, "stop": quarter + 1, "eur_mwh": to_millionths(price.for_valuing)}
        for quarter, price in imbalance.prices(first_day, last_day, basis).items()
        if price.for_valuing is not None
    ]


def _own_activations(points: list[int], first_day: date, last_day: date) -> list[Row]:
    requested, found = Activation.objects.filter(day__range=(first_day, last_day)).exclude(service=Service.DA_ID), []
    wanted = set(points)
    for version in effective_versions(requested):
        volumes = version.volumes
        for point, series in zip(volumes.points.tolist(), volumes.watts.tolist(), strict=True):
            head = {"point": point, "kind": CapacityEventKind.ANCILLARY.value, "correction_mw": 0}
            quarters = enumerate(series if point in wanted else (), start=quarter_number(volumes.period.start))
            found += [
                head | {"first": quarter, "stop": quarter + 1, "mw": watts} for quarter, watts in quarters if watts
            ]
    return found
