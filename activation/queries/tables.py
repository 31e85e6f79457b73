"""What is activated in each source BRP's perimeter, at any moment."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date, datetime

import numpy as np
import polars as pl
from django.db.models import Exists, Max, OuterRef, QuerySet

from activation.models import Activation, BrpNotification, Notification
from activation.queries.activations import accepted
from activation.rules.tables import Listing
from registration import queries as register
from registration.models import PoolEntry, Supply
from toe.market.quantities import MISSING, Integers
from toe.market.time import quarter_number
from toe.market.words import Service


def latest_tables(tables: QuerySet[BrpNotification]) -> QuerySet[BrpNotification]:
    later = BrpNotification.objects.filter(
        brp=OuterRef("brp"), due_at=OuterRef("due_at"), version__gt=OuterRef("version")
    )
    return tables.filter(~Exists(later))


def last_pool_change(after: datetime, until: datetime) -> datetime | None:
    """When a supply period or pool entry was last recorded between these instants."""
    recorded = (model.history.filter(history_date__gt=after, history_date__lte=until) for model in (Supply, PoolEntry))
    return max(filter(None, (rows.aggregate(last=Max("history_date"))["last"] for rows in recorded)), default=None)


class Perimeters:
    """The activations of some days, with all their versions."""

    def __init__(self, days: Collection[date], known_at: datetime | None = None) -> None:
        self._by_day: dict[date, list[Activation]] = defaultdict(list)
        activations = list(Activation.objects.filter(day__any=days))
        self._versions: dict[int, list[Notification]] = defaultdict(list)
        for version in (
            accepted()
            .select_related(None)
            .filter(activation__any=[a.pk for a in activations])
            .order_by("received_at", "version")
        ):
            self._versions[version.activation_id or 0].append(version)

        sizes = [len(activation.points) for activation in activations]
        asked = pl.DataFrame(
            [(a.day, a.service) for a in activations], {"day": pl.Date, "service": pl.String}, orient="row"
        )
        points = np.concatenate([np.empty(0, np.int64), *(activation.points for activation in activations)])
        standings = register.standings(
            asked[np.repeat(np.arange(len(sizes)), sizes)].with_columns(point=points), known_at
        )
        terms = standings.select("brp_source", "max_down", "max_up").to_numpy()
        #: For each activation and source BRP: the positions of that BRP's points, and their two maxima.
        self._shares: dict[int, dict[int, tuple[Integers, Integers, Integers]]] = {}
        for activation, its in zip(activations, np.split(terms, np.cumsum(sizes)[:-1]), strict=False):
            self._by_day[activation.day].append(activation)
            places = {brp: np.flatnonzero(its[:, 0] == brp) for brp in np.unique(its[:, 0]).tolist() if brp != MISSING}
            self._shares[activation.pk] = {brp: (rows, its[rows, 1], its[rows, 2]) for brp, rows in places.items()}

    def brps_of(self, activation: int) -> Collection[int]:
        return self._shares.get(activation, {}).keys()

    def listings(self, brp: int, days: Collection[date], instant: datetime) -> Iterator[Listing]:
        """From the messages accepted up to and including the instant."""
        for activation in (activation for day in days for activation in self._by_day[day]):
            if activation.created_at <= instant and brp in self._shares[activation.pk]:
                rows, max_down, max_up = self._shares[activation.pk][brp]
                known = [version for version in self._versions[activation.pk] if version.received_at <= instant]
                watts = activation.watts_of(known[-1] if known else None)[rows]
                yield Listing(
                    quarter_number(activation.start_at),
                    activation.points[rows],
                    watts,
                    max_down,
                    max_up,
                    activation.service == Service.DA_ID,
                )
