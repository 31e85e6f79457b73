"""Deadlines live in PostgreSQL. A sweep does what is due, however late it comes and however often it runs."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet

from activation.models import Activation, Deadline, Duty
from activation.operations import findings, tables
from toe.core.database import Lock, lock

# A message that arrived just in time may still be on its way into the database. For a table, which is
# urgent, a recheck mends that. An accusation can wait.
TABLE_GRACE = timedelta(milliseconds=300)
INSPECTION_GRACE = timedelta(seconds=10)

_AT_ONCE = 500


def schedule(
    activation: Activation, duties: Iterable[tuple[Duty, datetime, str]], history_until: datetime | None
) -> None:
    """Each duty comes with its moment, and the type of notification if it is to inspect one."""
    Deadline.objects.bulk_create(
        Deadline(
            activation=activation,
            duty=duty,
            due_at=due_at,
            type=kind,
            is_history=bool(history_until and due_at <= history_until),
        )
        for duty, due_at, kind in duties
    )


def overdue(now: datetime) -> QuerySet[Deadline]:
    return Deadline.objects.filter(done_at=None, due_at__lte=now)


def due_tables(now: datetime) -> QuerySet[Deadline]:
    return overdue(now - TABLE_GRACE).exclude(duty=Duty.INSPECT)


def due_inspections(now: datetime) -> QuerySet[Deadline]:
    return overdue(now - INSPECTION_GRACE).filter(duty=Duty.INSPECT)


def make_tables(now: datetime, wait: bool = True) -> None:
    """Without `wait`, it leaves the work to another sweep that is at it."""
    _work_off(due_tables(now), tables.make, Lock.TABLES, now, wait)


def inspect(now: datetime, wait: bool = True) -> None:
    _work_off(due_inspections(now), findings.inspect, Lock.FINDINGS, now, wait)


def sweep(now: datetime) -> None:
    make_tables(now)
    inspect(now)


def _work_off(
    due: QuerySet[Deadline], work: Callable[[list[Deadline], datetime], None], turn: Lock, now: datetime, wait: bool
) -> None:
    while due.exists():
        with transaction.atomic():
            # What is due live takes its turn between two batches of an import's history.
            if not lock(turn, wait=wait or due.filter(is_history=False, duty=Duty.TABLE).exists()):
                return
            batch = list(due.select_related("activation").order_by("is_history", "due_at", "pk")[:_AT_ONCE])
            work(batch, now)
            Deadline.objects.filter(pk__any=[deadline.pk for deadline in batch]).update(done_at=now)
