"""Planning the deliveries whose volume depends on other deliveries, or on aFRR."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from activation.models import ActivatedPoint, Activation, ActivationRequest
from activation.queries import accepted
from activation.rules.messages import NotificationType
from registration.rules.regimes import Regime
from settlement.queries import series, terms
from settlement.queries.calculation import Basis
from settlement.rules import allocation, deliveries
from settlement.rules.allocation import Call, Claim
from settlement.rules.deliveries import TERMS
from settlement.rules.words import NO_LINE, SampleKind
from toe.market.quantities import Integers, pack, unpack
from toe.market.time import DAY, Month, day_start
from toe.market.words import Service

_POINTS_AT_ONCE = 500
_KEY = ["activation", "point"]


def _points(activations: Any) -> Integers:
    packed = activations.values_list("packed_points", flat=True)
    return np.unique(np.concatenate([np.empty(0, np.int64), *map(unpack, packed)]))


class Links:
    """The activations of a month that can bear on each other. Their points are planned anew in every run."""

    def __init__(self, month: Month, basis: Basis) -> None:
        self.month, self.basis = month, basis
        in_month = Activation.objects.filter(day__range=(month.first_day, month.last_day))
        self.points = _points(in_month.exclude(service=Service.DA_ID))
        self.combined: list[int] = []
        if len(self.points) and (days := [day for day in month.days if basis.parameters.on(day).combo_da_id_mfrr]):
            span = day_start(month.first_day), day_start(month.last_day + DAY)
            sharing = ActivatedPoint.objects.filter(point__any=self.points.tolist(), start_at__range=span)
            combined = in_month.filter(service=Service.DA_ID, day__in=days, pk__in=sharing.values("activation"))
            self.combined = list(combined.values_list("pk", flat=True))
            self.points = np.union1d(self.points, _points(combined))

    def plan(self, points: Integers | None = None) -> tuple[terms.Plan, list[dict[str, Any]]]:
        """With the terms that went into the allocation, for a run to record. `points` must include its own."""
        plan = terms.plan(self.month, self.basis.parameters, points, self.combined)
        if not len(self.points):
            return plan, []
        linked = plan.terms(self._linked(plan.rows.filter(pl.col("point").is_in(self.points.tolist()))))
        rows = plan.rows.update(allocate(linked, self.basis), on=_KEY)
        kept = rows.filter((pl.col("service") != Service.DA_ID.value) | (pl.col("regime") == Regime.TOE.value))
        as_text = linked.sort(_KEY).with_columns(pl.col(pl.Binary).bin.encode("hex"), pl.col("day").cast(pl.String))
        return replace(plan, rows=kept), as_text.to_dicts()

    def _linked(self, rows: pl.DataFrame) -> pl.DataFrame:
        month, basis = self.month, self.basis
        spans = rows.select(*_KEY, "day", "start", stop=pl.col("start") + pl.col("quarters"))
        shared = spans.join(spans, on=["point", "day"]).filter(
            pl.col("activation") != pl.col("activation_right"),
            pl.col("start") < pl.col("stop_right"),
            pl.col("start_right") < pl.col("stop"),
        )
        stored = series.latest_samples(month.first_day, month.last_day, basis.sample_watermark)
        with_afrr = set(stored.filter(kind=SampleKind.AFRR_DATA).values_list("point", "day"))
        pairs, overlapping = set(shared.select(_KEY).rows()), set(shared["activation"])

        def is_linked(activation: int, point: int, day: Any, service: str) -> bool:
            parameters = basis.parameters.on(day)
            if service == Service.DA_ID:
                return activation in overlapping if parameters.combo_da_id_mfrr else (activation, point) in pairs
            is_combined = deliveries.adds_afrr_back(service, parameters) and (point, day) in with_afrr
            return activation in overlapping or parameters.asymmetric_adjustment or is_combined

        return rows.filter(
            pl.Series([is_linked(*row) for row in rows.select(*_KEY, "day", "service").rows()], dtype=pl.Boolean)
        )


def recorded_terms(rows: list[dict[str, Any]]) -> pl.DataFrame:
    packed = [name for name, kind in TERMS.items() if kind == pl.Binary]
    table = pl.DataFrame(rows, dict(TERMS) | dict.fromkeys([*packed, "day"], pl.String))
    return table.with_columns(pl.col(packed).str.decode("hex"), pl.col("day").str.to_date())


def _calls(activations: list[int]) -> dict[int, tuple[list[Call], Any]]:
    """For each activation, a call for each quarter-hour, and when the request behind its baseline was made."""
    found = {}
    for first in accepted().filter(activation__any=activations, type=NotificationType.NOTIFICATION_0):
        pk, totals = first.activation_id or 0, first.volumes.watts.sum(axis=0).tolist()
        found[pk] = [Call(pk, Service.DA_ID, first.received_at, watts) for watts in totals], first.received_at
    for request in ActivationRequest.objects.filter(pk__any=activations).select_related("activation", "bid"):
        call = Call(request.pk, request.bid.product if request.bid else Service.SDR, request.requested_at, 0)
        found[request.pk] = [call] * request.activation.period.quarters, request.first_requested_at
    return found


def _claims(linked: pl.DataFrame, basis: Basis) -> Iterator[tuple[Any, int, Claim]]:
    calls, points = _calls(linked["activation"].unique().to_list()), np.unique(linked["point"].to_numpy())
    span = linked["day"].sort()[[0, -1]].to_list()
    for first in range(0, len(points), _POINTS_AT_ONCE):
        some = points[first : first + _POINTS_AT_ONCE]
        afrr = series.afrr(some, span[0], span[1], basis.sample_watermark)
        # As if under `toe`, so that the statuses tell the gaps.
        alone = linked.filter(pl.col("point").is_in(some.tolist())).with_columns(regime=pl.lit(Regime.TOE.value))
        for results in basis.calculate(alone):
            for index, row in enumerate(results.terms.iter_rows(named=True)):
                its_calls, requested_at = calls[row["activation"]]
                for place in np.flatnonzero(results.statuses[index] != NO_LINE).tolist():
                    subtracted = 0
                    if afrr and deliveries.adds_afrr_back(row["service"], basis.parameters.on(row["day"])):
                        column = row["start"] + place - afrr.timeline.first_quarter
                        subtracted = int(afrr.values[np.searchsorted(some, row["point"]), column])
                    call = replace(its_calls[place], asked=row["requested"] or its_calls[place].asked)
                    status, baseline, measured = (
                        int(one[index, place]) for one in (results.statuses, results.baseline, results.measured)
                    )
                    bounds = row["requested"], row["max_down"], row["max_up"]
                    claim = Claim(call, row["point"], status, baseline, measured, subtracted, *bounds, requested_at)
                    yield (row["day"], row["start"] + place), place, claim


def allocate(linked: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """The `allocation` for each `activation` and `point` of these terms that has one."""
    by_quarter: dict[Any, dict[Claim, int]] = defaultdict(dict)
    for when, place, claim in _claims(linked, basis) if len(linked) else ():
        by_quarter[when][claim] = place
    found = defaultdict(list)
    for (day, _), places in sorted(by_quarter.items()):
        for claim, share in allocation.allocate(list(places), basis.parameters.on(day)).items():
            if claim.afrr or share != allocation.total_of([claim]):
                found[claim.call.activation, claim.point].append([places[claim], *share])
    rows = [(*key, pack(np.array(shares))) for key, shares in found.items()]
    return pl.DataFrame(rows, {name: TERMS[name] for name in (*_KEY, "allocation")}, orient="row")
