"""The life of a run: started, and then finished, failed or published."""

from datetime import datetime

from django.db import transaction
from django.db.models import Max

from settlement.models import Chunk, Delivery, Replacement, Run
from settlement.operations.balancing import propose_after_failures
from settlement.queries import runs
from settlement.rules.words import RunStatus
from toe.api.keys import node_id
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.faults import RefusedError
from toe.core.jobs import wake
from toe.market.errors import ErrorCode
from toe.market.time import Month
from toe.market.values import listed
from toe.parties.models import EventType
from toe.parties.operations.events import emit
from toe.parties.queries import codes

_GAP_NAMES = {
    "no_baseline": "without a baseline",
    "missing_metering": "with missing metering",
    "provisional": "provisional",
}


def _lock_month(month: Month) -> None:
    lock(Lock.MONTH, month.first_day.toordinal())


@transaction.atomic
def start(month: Month, *, actor: Actor, at: datetime, recalculate_all: bool = False) -> Run:
    """Workers do the rest."""
    _lock_month(month)
    of_month = runs.runs().filter(first_day=month.first_day)
    if running := of_month.filter(status=RunStatus.RUNNING).first():
        raise RefusedError.because(f"{running} is still running.", code=ErrorCode.CONFLICT)
    run = Run.objects.create(
        first_day=month.first_day,
        number=of_month.aggregate(last=Max("number", default=0))["last"] + 1,
        base=runs.latest(month),
        recalculate_all=recalculate_all,
        started_at=at,
        **actor.attribution(),
    )
    wake("settlement.tasks.advance_run", run.pk)
    return run


@transaction.atomic
def fail(run_id: int, why: str, *, at: datetime) -> None:
    """End a run that is still running, and take back all that it wrote."""
    running = Run.objects.filter(pk=run_id, status=RunStatus.RUNNING)
    if running.select_for_update(no_key=True).values("pk").first():
        # The chunks go first: deleting one waits for the task that is working on it.
        for model in (Chunk, Replacement, Delivery):
            model.objects.filter(run=run_id)._raw_delete("default")
        running.update(status=RunStatus.FAILED, failure=why, finished_at=at)


def describe_gaps(run: Run) -> str:
    return listed([f"{count:,} {_GAP_NAMES[name]}" for name, count in run.gaps.items()], "and") if run.gaps else ""


@transaction.atomic
def publish(run: Run, *, accept_gaps: bool, actor: Actor, at: datetime) -> None:
    _lock_month(run.month)
    run.refresh_from_db(fields=["status", "counts"])
    if run.status != RunStatus.DRAFT:
        raise RefusedError.because(
            f"Only a draft can be published, and {run} is {run.status}.", code=ErrorCode.CONFLICT
        )
    if later := runs.published().filter(first_day=run.first_day, number__gt=run.number).first():
        raise RefusedError.because(f"{later} is already published, and is newer.", code=ErrorCode.CONFLICT)
    if run.gaps and not accept_gaps:
        message = f"{run} has lines with gaps: {describe_gaps(run)}. It stays a draft unless you accept them."
        raise RefusedError.because(message, "accept_gaps")
    run.status, run.published_at, run.published_by, run.gaps_accepted = (
        RunStatus.PUBLISHED,
        at,
        actor.name,
        bool(run.gaps),
    )
    run.save(update_fields=["status", "published_at", "published_by", "gaps_accepted"])
    propose_after_failures(run, actor=actor, at=at)
    # Every party is told alike, so that the event says nothing about who has a part in it.
    told = {"id": node_id("Run", run.first_day, run.number), "month": str(run.month), "number": run.number}
    emit(EventType.RUN_PUBLISHED, ((party, told) for party in codes()), at=at)
