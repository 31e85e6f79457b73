"""Whether a run still matches the data. It is derived by comparing, so no door can forget to mark a month."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import polars as pl
from django.db.models import Count, Max

from activation.models import Bid
from activation.queries import requests
from registration.rules.words import PriceBasis
from settlement.models import (
    DeclaredBaseline,
    ImbalanceDay,
    MeteringDay,
    PerimeterCorrection,
    PriceDay,
    Run,
    SampleDay,
    TransferVolume,
)
from settlement.queries import balancing, controls, imbalance, runs, series, tariffs
from settlement.queries.calculation import ENGINE_VERSION, Basis
from settlement.queries.capacity import availability, record
from settlement.queries.changes import Outlook
from settlement.queries.marks import Marks
from settlement.rules import causes, totals
from settlement.rules.words import Cause
from toe.market.identifiers import format_ean
from toe.market.time import quarter_start

_POINTS_AT_ONCE = 2000
_PARTIES = ("fsp", "brp_fsp", "supplier", "brp_source")


def stamp(run: Run) -> str:
    """Changes whenever anything changes that `compare` reads, and is cheaper."""
    days = Basis.of(run).days_needed(run.month.days)
    marks = Marks.now(*days)
    lasts = [
        series.versions(model.objects.filter(pk__gt=seen), *days).aggregate(last=Max("pk"))["last"]
        for model, seen in (
            (MeteringDay, run.metering_watermark),
            (PriceDay, run.price_watermark),
            (SampleDay, run.sample_watermark),
            (ImbalanceDay, run.imbalance_watermark),
        )
    ]
    in_month = run.month.first_day, run.month.last_day
    refused = {"count": Count("pk"), "refused": Count("refusal")}
    lasts += [
        *(model.objects.filter(day__range=in_month).count() for model in (Bid, DeclaredBaseline)),
        *requests.between(*in_month).aggregate(**refused).values(),
    ]
    return repr([ENGINE_VERSION, *marks.histories.values(), len(marks.versions), *lasts])


def compare(run: Run) -> tuple[list[str], set[int]]:
    """Sentences that say what changed since the run was planned, and the parties whose part that may change."""
    outlook = Outlook.of(run.month, run)
    changes = outlook.changes
    assert changes is not None
    examples: dict[Cause, list[tuple[int, Any]]] = defaultdict(list)
    parties: set[int] = set()
    for before, after in _suspects(run, outlook):
        either = before or after
        for cause in causes.causes(before, after, changes):
            examples[cause].append((either["point"], either["day"]))
            parties.update(side[name] for side in (before, after) if side for name in _PARTIES)
    reasons = [
        f"{causes.SENTENCES[cause]} Deliveries: {len(found):,}, such as {format_ean(min(found)[0])} on {min(found)[1]}."
        for cause, found in sorted(examples.items())
    ]
    if repriced := _repriced(run, changes):
        reasons.append("A transfer price changed, or a price or parameter behind the default one.")
    if rebalanced := _rebalanced(run, outlook.basis):
        reasons.append("A request, or something behind a balancing control, payment or penalty, changed.")
    units = record.on_record(run.month.first_day, run.month.last_day, outlook.basis)
    if providers := availability.differing(run, availability.lines(run, units, outlook.basis)):
        reasons.append("Something behind a capacity unit's availability changed.")
    if revalued := _revalued(run, outlook.basis):
        reasons.append("An imbalance price behind the indicative value of a correction changed.")
    return reasons, parties | repriced | rebalanced | providers | revalued


def _revalued(run: Run, basis: Basis) -> set[int]:
    then, now = (
        {
            (quarter, price.for_valuing)
            for quarter, price in imbalance.prices(run.first_day, run.month.last_day, one).items()
        }
        for one in (Basis.of(run), basis)
    )
    starts = [quarter_start(quarter) for quarter, price in then ^ now if price is not None]
    return set(PerimeterCorrection.objects.filter(run=run, start_at__in=starts).values_list("brp", flat=True))


def _rebalanced(run: Run, basis: Basis) -> set[int]:
    now = balancing.on_record(run.month)
    moved = totals.add([totals.of_requests(now.get("requests", ())), -runs.requested(run)])
    return controls.differing(run, controls.lines(run, now, basis)) | set(moved.corrections["brp"])


def _suspects(run: Run, outlook: Outlook) -> Iterator[tuple[Any, Any]]:
    """Each delivery of the points for which anything may differ: as the run has it, and as it would be planned now."""
    points, planned = outlook.points, outlook.plan
    for first in range(0, len(points), _POINTS_AT_ONCE):
        some = points[first : first + _POINTS_AT_ONCE].tolist()
        tables = (
            runs.stored(runs.deliveries_of(run).filter(point__any=some)),
            planned.rows.filter(pl.col("point").is_in(some)),
        )
        before, after = (
            {(row["point"], row["activation"]): row for row in table.iter_rows(named=True)} for table in tables
        )
        yield from ((before.get(key), after.get(key)) for key in before.keys() | after.keys())


def _repriced(run: Run, changes: causes.Changes) -> set[int]:
    now = tariffs.on_record(run.month)
    in_month = any(day >= run.first_day for day in changes.priced_days)
    default_moved = in_month or changes.parameter_days or now["futures"] != run.tariffs["futures"]
    old, new = run.tariffs["transfer_prices"], now["transfer_prices"]
    pairs = {
        (price["fsp"], price["supplier"])
        for price in (*old, *new)
        if price not in old or price not in new or (default_moved and price["basis"] == PriceBasis.DEFAULT)
    }
    with_volumes = TransferVolume.objects.filter(run=run).values_list("fsp", "supplier").distinct() if pairs else ()
    return {party for pair in with_volumes if pair in pairs for party in pair}
