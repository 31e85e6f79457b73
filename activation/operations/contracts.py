"""Recording obligations, plants, zones and congestion."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from activation.models import Obligation, ObligationTransfer, PlantConfiguration, PlantStart
from activation.queries.bids import obligations
from toe.core import facts
from toe.core.actors import Actor
from toe.core.faults import Fault
from toe.market.time import QUARTER, day_of, days_between, quarter_number, quarter_start
from toe.parties.operations.parties import missing_roles

_POSITIVE = ("mw", "pmax_mw")
_NOT_NEGATIVE = ("price_eur_mw_h", "fixed_cost_eur", "start_fuel_gj", "co2_cost_eur")


def ends_later(rows: Sequence[Any]) -> Iterator[Fault]:
    for row in rows:
        if hasattr(row, "end_at") and row.end_at <= row.start_at:
            yield Fault("The end must be after the start.", "end_at", subject=row)


def on_quarter_hours(rows: Sequence[Any]) -> Iterator[Fault]:
    for row in rows:
        for name in ("start_at", "end_at"):
            if hasattr(row, name) and quarter_start(quarter_number(getattr(row, name))) != getattr(row, name):
                yield Fault("It must be the start of a quarter-hour.", name, subject=row)


def _by_itself(rows: Sequence[Any]) -> Iterator[Fault]:
    for row in rows:
        yield from (Fault("It must be more than 0.", n, subject=row) for n in _POSITIVE if getattr(row, n, 1) <= 0)
        yield from (
            Fault("It cannot be negative.", n, subject=row) for n in _NOT_NEGATIVE if (getattr(row, n, 0) or 0) < 0
        )
        if isinstance(row, ObligationTransfer):
            if row.from_fsp_id == row.to_fsp_id:
                yield Fault("A transfer is between two providers.", "to_fsp", subject=row)
            yield from on_quarter_hours([row])
        if isinstance(row, PlantStart):
            known = PlantConfiguration.objects.filter(fsp=row.fsp_id, name=row.configuration)
            if not known.exists():
                yield Fault("None of the provider's plants has this configuration.", "configuration", subject=row)


def _nothing_given_twice(rows: Sequence[Any]) -> Iterator[Fault]:
    for row in rows:
        if isinstance(row, Obligation | ObligationTransfer):
            giver = row.fsp_id if isinstance(row, Obligation) else row.from_fsp_id
            given = ObligationTransfer.objects.filter(from_fsp=giver, product=row.product, for_plants=row.for_plants)
            spans = [row] if isinstance(row, ObligationTransfer) else list(given)
            days = {day for one in spans for day in days_between(day_of(one.start_at), day_of(one.end_at - QUARTER))}
            contract: Any = (giver, row.product, row.for_plants)
            if short := next((day for day in sorted(days) if (obligations(day)[contract].watts < 0).any()), None):
                yield Fault(f"On {short} the provider would transfer more than its obligation.", "mw", subject=row)


def save(rows: Sequence[Any], *, actor: Actor, at: datetime) -> facts.Saved:
    return facts.save(
        rows, actor=actor, at=at, before=[missing_roles, ends_later, _by_itself], after=[_nothing_given_twice]
    )
