"""Runs, and the results that belong to each."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import polars as pl
from django.db.models import Exists, OuterRef, Q, QuerySet

from settlement.models import Delivery, PerimeterCorrection, Replacement, Run, TransferVolume
from settlement.rules import totals
from settlement.rules.deliveries import TERMS, Results, code_matrix, matrix
from settlement.rules.words import RunStatus
from toe.core.database import fetch_binary
from toe.core.faults import RefusedError
from toe.core.frames import frame, quarter_numbers
from toe.market.errors import ErrorCode
from toe.market.time import Month

FINISHED = (RunStatus.DRAFT, RunStatus.PUBLISHED)


def runs() -> QuerySet[Run]:
    return Run.objects.defer(*Run.BULKY)


def published() -> QuerySet[Run]:
    return runs().filter(status=RunStatus.PUBLISHED)


def finished() -> QuerySet[Run]:
    return runs().filter(status__in=FINISHED)


def latest(month: Month) -> Run | None:
    return finished().filter(first_day=month.first_day).order_by("number").last()


def last_with(status: RunStatus) -> QuerySet[Run]:
    """The runs with this status that are their month's last."""
    return runs().filter(
        ~Exists(Run.objects.filter(first_day=OuterRef("first_day"), number__gt=OuterRef("number"))), status=status
    )


def finished_run(month: Month, number: int | None = None) -> Run:
    """The run with this number, or the month's latest."""
    run = runs().filter(first_day=month.first_day, number=number).first() if number else latest(month)
    if run is None:
        message = f"{month} has no run {number}." if number else f"{month} is not settled yet. Run: toe settle {month}"
        raise RefusedError.because(message, code=ErrorCode.NOT_FOUND)
    if run.status not in FINISHED:
        raise RefusedError.because(f"{run} has no results: its status is {run.status}.", code=ErrorCode.NOT_FOUND)
    return run


def previous(run: Run, published_only: bool = False) -> Run | None:
    """What a run is compared with: the last published one before it, or else the last draft."""
    earlier = runs().filter(first_day=run.first_day, number__lt=run.number).order_by("number")
    return earlier.filter(status=RunStatus.PUBLISHED).last() or (
        None if published_only else earlier.filter(status=RunStatus.DRAFT).last()
    )


def published_run(month: Month, number: int | None = None) -> Run:
    """For a party: the published run with this number, or the month's latest."""
    found = published().filter(first_day=month.first_day, **({} if number is None else {"number": number}))
    if (run := found.order_by("number").last()) is None:
        raise RefusedError.because(f"{month} has no such published run.", code=ErrorCode.NOT_FOUND)
    return run


def latest_published(first_day: date, last_day: date) -> list[Run]:
    """One for each month that has one and shares a day with the range."""
    months = published().filter(first_day__range=(first_day.replace(day=1), last_day))
    return list(months.order_by("first_day", "-number").distinct("first_day"))


def in_runs(chosen: Iterable[Run]) -> Q:
    """The deliveries of finished runs of different months: calculated up to then, and not replaced up to then."""
    up_to = Q(pk__in=[])
    for run in chosen:
        up_to |= Q(first_day=run.first_day, number__lte=run.number)
    ids = list(Run.objects.filter(up_to).values_list("pk", flat=True))
    return Q(~Exists(Replacement.objects.filter(delivery=OuterRef("pk"), run__in=ids)), run__in=ids)


def deliveries_of(run: Run) -> QuerySet[Delivery]:
    return Delivery.objects.filter(in_runs([run]))


_SERIES = ("baseline", "measured", "delivered")
_CODES = ("statuses", "qualities", "verdicts")
_STORED: dict[str, Any] = (
    {"id": pl.Int64, "start_at": pl.Datetime("us", "UTC")}
    | {name: kind for name, kind in TERMS.items() if name not in ("start", "quarters")}
    | dict.fromkeys(_SERIES + _CODES, pl.Binary)
    | {"needs_justification": pl.Boolean}
)


def stored(deliveries: QuerySet[Delivery]) -> pl.DataFrame:
    """Deliveries with their `id`, their terms and their packed results."""
    rows = fetch_binary(deliveries.values_list(*_STORED))
    columns: Any = zip(*rows, strict=True) if rows else [()] * len(_STORED)
    table = pl.DataFrame(
        [pl.Series(name, values, kind) for (name, kind), values in zip(_STORED.items(), columns, strict=True)]
    )
    return table.with_columns(start=quarter_numbers("start_at"), quarters=pl.col("statuses").bin.size().cast(pl.Int64))


def as_results(table: pl.DataFrame) -> list[Results]:
    """Unpacks what `stored` gives."""
    return [
        Results(
            batch,
            needs_justification=batch["needs_justification"].to_numpy(),
            **{name: matrix(batch[name].to_list()) for name in _SERIES},  # type: ignore[arg-type]
            **{name: code_matrix(batch[name].to_list()) for name in _CODES},  # type: ignore[arg-type]
        )
        for batch in table.partition_by("quarters")
    ]


def totals_of(run: Run) -> totals.Totals:
    def read(model: Any, schema: pl.Schema) -> pl.DataFrame:
        table = frame(model.objects.filter(run=run), *("start_at" if name == "start" else name for name in schema))
        return table.rename({"start_at": "start"})

    return totals.Totals(
        read(PerimeterCorrection, totals.CORRECTIONS), read(TransferVolume, totals.TRANSFERS), run.counts
    )


def requested(run: Run) -> totals.Totals:
    """The part of its totals that comes from no delivery."""
    return totals.of_requests(run.balancing.get("requests", ()))


def progress(run: Run) -> tuple[int, int]:
    """Steps done and steps in all: the planning, the chunks and the totals."""
    steps = run.chunk_count + 2
    if run.status != RunStatus.RUNNING:
        return steps, steps
    return bool(run.planned_at) + run.chunks.filter(packed_totals__isnull=False).count(), steps
