"""What differs between two runs of a month."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from settlement.models import Delivery, Run
from settlement.models.results import Line
from settlement.queries import changes, runs
from settlement.queries.calculation import Basis
from settlement.rules.causes import causes
from settlement.rules.words import Cause


def of_totals(rows: QuerySet[Any], run: Run, since: Run | None, key: Sequence[str], values: Sequence[str]) -> list[Any]:
    """Unsaved rows with the run's totals minus the earlier run's, in the order of `key`, where they differ."""
    sums: dict[tuple[Any, ...], list[int]] = {}
    for sign, one in ((1, run), (-1, since)):
        for row in rows.filter(run=one).values_list(*key, *values) if one else ():
            before = sums.get(row[: len(key)], [0] * len(values))
            sums[row[: len(key)]] = [total + sign * value for total, value in zip(before, row[len(key) :], strict=True)]
    names = [*key, *values]
    return [
        rows.model(run=run, **dict(zip(names, (*its, *watts), strict=True)))
        for its, watts in sorted(sums.items())
        if any(watts)
    ]


TRANSFERS = ("start_at", "supplier_id", "fsp_id"), ("up", "down", "up_injection", "down_injection")
CORRECTIONS = ("start_at", "brp_id", "role"), ("watts",)

_FIGURES = ("supplier", "brp_source", "brp_fsp", "baseline", "measured", "delivered", "statuses", "qualities")


def changed_deliveries(rows: QuerySet[Delivery], run: Run, since: Run | None) -> QuerySet[Delivery]:
    """The run's deliveries that are new or have other figures or parties, and the earlier run's that are gone."""
    in_new, in_old = runs.in_runs([run]), runs.in_runs([since] if since else [])
    same = {name: OuterRef(name) for name in ("point", "day", "activation")}
    twin = Delivery.objects.filter(in_old, **same, **{name: OuterRef(name) for name in _FIGURES})
    calculated_since = Q(run__number__gt=since.number if since else 0)
    gone = Q(in_old, ~Exists(Delivery.objects.filter(in_new, **same)), replacement__isnull=False)
    return rows.filter(Q(in_new, calculated_since, ~Exists(twin)) | gone)


@dataclass(frozen=True)
class LineDifference:
    start: datetime
    before: Line | None
    after: Line | None

    @property
    def delivered_mw(self) -> Decimal:
        """What is settled now, minus what was."""
        old, new = ((line and line.delivered_mw) or Decimal(0) for line in (self.before, self.after))
        return new - old


@dataclass(frozen=True)
class DeliveryDifference:
    before: Delivery | None
    after: Delivery | None
    causes: list[Cause]

    @property
    def either(self) -> Delivery:
        found = self.after or self.before
        assert found is not None
        return found

    def lines(self) -> Iterator[LineDifference]:
        old, new = ({line.start: line for line in one.lines()} if one else {} for one in (self.before, self.after))
        return (LineDifference(start, old.get(start), new.get(start)) for start in sorted(old.keys() | new.keys()))


def pair_up(changed: Sequence[Delivery], run: Run, since: Run | None) -> list[DeliveryDifference]:
    """For some of `changed_deliveries`: both sides, and why they differ."""
    points = {delivery.point_id for delivery in changed}
    if since is None:
        return [DeliveryDifference(None, delivery, [Cause.ADDED]) for delivery in changed]
    earlier = runs.deliveries_of(since).filter(point__any=points)
    old = {(delivery.point_id, delivery.activation_id): delivery for delivery in earlier}
    found = changes.between(run.month, Basis.of(since), Basis.of(run), points)
    pairs = []
    for delivery in changed:
        before = old.get((delivery.point_id, delivery.activation_id))
        after = None if before == delivery else delivery
        pairs.append(
            DeliveryDifference(
                before, after, causes(before.terms if before else None, after.terms if after else None, found)
            )
        )
    return pairs
