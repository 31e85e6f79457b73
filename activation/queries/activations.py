"""The effective volumes of activations."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

import numpy as np
import polars as pl
from django.db.models import QuerySet

from activation.models import Activation, Notification
from toe.market.quantities import Integers
from toe.market.time import quarter_number


def accepted(until: datetime | None = None) -> QuerySet[Notification]:
    versions = Notification.objects.filter(version__isnull=False).select_related("activation")
    return versions.filter(received_at__lte=until) if until else versions


def effective_versions(
    activations: Iterable[Activation] | QuerySet[Activation], until: datetime | None = None
) -> QuerySet[Notification]:
    """The last accepted version of each activation. The time of receipt decides, not the order of storing."""
    versions = accepted(until).filter(activation__in=activations)
    return versions.order_by("activation_id", "-received_at", "-version").distinct("activation_id")


def effective(activation: Activation, until: datetime | None = None) -> Notification | None:
    return effective_versions([activation], until).first()


_LISTED = {
    "activation": pl.Int64,
    "notification": pl.Int64,
    "sender": pl.Int64,
    "service": pl.String,
    "day": pl.Date,
    "start": pl.Int64,
    "quarters": pl.Int64,
}


def listed_volumes(versions: Iterable[Notification], only: Integers | None = None) -> tuple[pl.DataFrame, np.ndarray]:
    """A row for each point of each version, and all their watts in one array.

    A row's watts are the `quarters` values from its `offset`. `start` is a quarter number, and `is_active`
    says whether any of them is not 0. `only` has the points to keep, ascending.
    """
    heads, points, watts = [], [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    for version in versions:
        activation, volumes = version.activation, version.volumes
        assert activation is not None
        period = volumes.period
        head = (activation.pk, version.pk, activation.fsp_id, activation.service, activation.day)
        heads.append((*head, quarter_number(period.start), period.quarters))
        kept: Any = slice(None) if only is None else np.isin(volumes.points, only, assume_unique=True)
        points.append(volumes.points[kept])
        watts.append(volumes.watts[kept].ravel())
    repeats = np.repeat(np.arange(len(heads)), [len(listed) for listed in points[1:]])
    table = pl.DataFrame(heads, schema=_LISTED, orient="row")[repeats]
    flat = np.concatenate(watts)
    offsets = (table["quarters"].cum_sum() - table["quarters"]).to_numpy()
    is_active = np.logical_or.reduceat(flat != 0, offsets) if len(flat) else np.empty(0, bool)
    return table.with_columns(point=np.concatenate(points), offset=offsets, is_active=is_active), flat
