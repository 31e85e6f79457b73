"""What staff should mend, derived from the register."""

from datetime import date, timedelta
from typing import Any

import polars as pl
from django.db.models import DateField, Exists, ExpressionWrapper, F, OuterRef, Q, QuerySet

from registration import models
from registration.queries.standings import standings
from registration.rules import documents
from registration.rules.words import Meter
from toe.core.frames import frame
from toe.core.models import during
from toe.market.words import Service

NOTICE = timedelta(days=30)


def without_supplier(entries: QuerySet[models.PoolEntry], today: date) -> QuerySet[models.PoolEntry]:
    return entries.filter(during(today), ~Exists(models.Supply.objects.filter(during(today), point=OuterRef("point"))))


def without_regime(today: date) -> list[int]:
    """The ids of today's pool entries. FCR needs no regime."""
    entries = frame(
        models.PoolEntry.objects.filter(during(today)).exclude(service=Service.FCR), "id", "point", "service"
    )
    return standings(entries.with_columns(day=pl.lit(today))).filter(pl.col("regime").is_null())["id"].to_list()


def missing_documents(entries: QuerySet[models.PoolEntry], today: date) -> QuerySet[models.PoolEntry]:
    def lacks(kind: str) -> Q:
        return ~Q(Exists(models.Document.objects.filter(point=OuterRef("point"), fsp=OuterRef("fsp"), kind=kind)))

    incomplete = Q(pk__in=[])
    for grid, kind in documents.FOR_GRID.items():
        incomplete |= Q(point__grid=grid) & lacks(kind)
    for kind in documents.FOR_SUBMETER:
        incomplete |= Q(point__meter=Meter.SUB) & lacks(kind)
    return entries.filter(during(today, date.max), incomplete, documents_elsewhere=False)


def about_to_end(rows: QuerySet[Any], today: date) -> QuerySet[Any]:
    """Dated facts that end soon, with nothing of the same key after them."""
    same = {name: OuterRef(name) for name in rows.model.KEY}
    successors = rows.model.objects.filter(first_day=OuterRef("day_after"), **same)
    ending = rows.filter(last_day__range=(today, today + NOTICE))
    return ending.alias(day_after=ExpressionWrapper(F("last_day") + 1, DateField())).filter(~Exists(successors))
