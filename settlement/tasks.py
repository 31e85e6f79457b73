"""Settlement on Celery. Any task may be lost or arrive twice."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import InterfaceError, OperationalError
from django.utils import timezone

from settlement.models import AdjustmentTest, Run
from settlement.operations import adjustments, declared, runs, steps, upkeep
from settlement.rules.words import RunStatus
from toe.core.jobs import Queue, app, every, queued, wake

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 5


@contextmanager
def _failing(run_id: int) -> Iterator[None]:
    """A lost connection leaves the step to the next sweep. Any other error would only come again."""
    try:
        yield
    except (OperationalError, InterfaceError):
        raise
    except Exception as error:
        logger.exception("Run %s failed", run_id)
        runs.fail(run_id, f"{type(error).__name__}: {error}"[:1000], at=timezone.now())


@app.task
def advance_run(run_id: int) -> None:
    """Do or hand out whatever the run needs next."""
    with _failing(run_id):
        steps.plan(run_id, at=timezone.now())
        for chunk_id in steps.waiting_chunks(run_id):
            wake(settle_chunk.name, run_id, chunk_id)
        steps.finish(run_id, at=timezone.now())


@app.task
def settle_chunk(run_id: int, chunk_id: int) -> None:
    with _failing(run_id):
        steps.settle_chunk(chunk_id)
        steps.finish(run_id, at=timezone.now())


@app.task
def run_adjustment_test(test_id: int) -> None:
    adjustments.run_test(test_id, at=timezone.now())


@app.task
def check_months() -> None:
    """Also the sweep for adjustment tests, which can wait a minute."""
    upkeep.check_months(timezone.now())
    for test_id in AdjustmentTest.objects.filter(calculated_at=None).values_list("pk", flat=True):
        wake(run_adjustment_test.name, test_id)


@app.task
def sweep_runs() -> None:
    """Wake unfinished runs whose tasks may have been lost. While the queue holds work, none is starving."""
    running = list(Run.objects.filter(status=RunStatus.RUNNING).values_list("pk", flat=True))
    if running and not queued(Queue.SETTLEMENT):
        for run_id in running:
            wake(advance_run.name, run_id)


@app.task
def check_baseline_quality() -> None:
    declared.warn_of_low_quality(timezone.now())


every(900, check_baseline_quality, expires=900)
every(SWEEP_SECONDS, sweep_runs, expires=SWEEP_SECONDS)
every(60, check_months, expires=60)

BACKLOG = {
    "run": lambda now: (Run.objects.filter(status=RunStatus.RUNNING), "started_at"),
    "adjustment_test": lambda now: (AdjustmentTest.objects.filter(calculated_at=None), "request__submitted_at"),
}
