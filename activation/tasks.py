"""The sweeps that keep deadlines. Any of them may be lost or arrive twice."""

from django.utils import timezone

from activation.operations import bids, deadlines, justifications
from toe.core.jobs import app, every

SWEEP_SECONDS = 0.5


@app.task
def sweep_tables() -> None:
    deadlines.make_tables(timezone.now(), wait=False)


@app.task
def sweep_findings() -> None:
    deadlines.inspect(timezone.now(), wait=False)
    justifications.close_unanswered(timezone.now())


@app.task
def sweep_bids() -> None:
    bids.report_shortfalls(timezone.now())


every(60, sweep_bids, expires=60)
every(SWEEP_SECONDS, sweep_tables, expires=5)
every(5, sweep_findings, expires=5)

BACKLOG = {
    "table": lambda now: (deadlines.due_tables(now), "due_at"),
    "inspection": lambda now: (deadlines.due_inspections(now), "due_at"),
}
