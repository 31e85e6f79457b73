"""Which points can have other terms than when a run was planned, without planning the month again.

A run notes how far each fact's history went, and which versions of notifications existed. Facts are written
by one transaction at a time, so a history's ids rise in the order of commits.
"""

from dataclasses import dataclass
from datetime import date
from typing import Any, Self

import numpy as np
from django.apps import apps
from django.db import connection

from activation.models import Activation
from activation.queries import accepted
from registration.models import DeliveryPoint, FspAgreement, OptOut, RuleParameter, TransferPrice
from settlement.models import Run
from toe.core.arrays import integer_tables
from toe.core.models import Fact
from toe.market.quantities import Integers, unpack

_ABOUT_EVERY_POINT = (FspAgreement, OptOut, RuleParameter, TransferPrice)


def _point_field(model: Any) -> str:
    return "id" if model is DeliveryPoint else "point" if "point" in model.KEY else ""


@dataclass(frozen=True)
class Marks:
    histories: dict[str, int]
    #: The ids of the accepted notifications, ascending.
    versions: Integers

    @classmethod
    def now(cls, first_day: date, last_day: date) -> Self:
        facts: list[Any] = [model for model in apps.get_models() if issubclass(model, Fact)]
        lasts = (f"(SELECT coalesce(max(history_id), 0) FROM {model.history.model._meta.db_table})" for model in facts)
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {', '.join(lasts)}")
            histories = {model._meta.label: last for model, last in zip(facts, cursor.fetchone(), strict=True)}
        (versions,) = integer_tables((accepted().filter(activation__day__range=(first_day, last_day)), ["id"]))
        return cls(histories, np.sort(versions["id"]))

    @classmethod
    def of(cls, run: Run) -> Self:
        return cls(run.history_marks, unpack(run.packed_versions))

    def points_touched_since(self, earlier: Self) -> Integers | None:
        """None if any point can be."""
        moved: list[Any] = [
            apps.get_model(name) for name, last in self.histories.items() if last != earlier.histories.get(name, 0)
        ]
        if any(model in _ABOUT_EVERY_POINT for model in moved):
            return None
        # Every version of a changed row counts, since a correction can move a fact from one point to another.
        wanted = [
            (
                model.history.filter(
                    id__in=model.history.filter(history_id__gt=earlier.histories.get(model._meta.label, 0)).values("id")
                ),
                [name],
            )
            for model in moved
            if (name := _point_field(model))
        ]
        found = [points for table in (integer_tables(*wanted) if wanted else ()) for points in table.values()]
        notified = accepted().filter(pk__any=np.setxor1d(self.versions, earlier.versions).tolist()).values("activation")
        found += [activation.points for activation in Activation.objects.filter(pk__in=notified)]
        return np.unique(np.concatenate([np.empty(0, np.int64), *found]))
