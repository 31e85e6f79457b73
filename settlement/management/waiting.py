"""Settling from a terminal: start a run, see that a worker takes it, and wait."""

import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import replace
from subprocess import Popen
from typing import TypeVar

from django import db
from django.core.management.base import CommandError
from django.utils import timezone
from kombu.exceptions import OperationalError
from redis import RedisError
from rich.console import Console
from rich.progress import Progress

from settlement import tasks
from settlement.models import Run
from settlement.operations import runs
from settlement.queries import runs as run_queries
from settlement.rules.words import RunStatus
from toe.core import jobs, services
from toe.core.actors import Actor
from toe.core.faults import RefusedError
from toe.local.home import Home
from toe.local.programs import running
from toe.market.time import Month
from toe.market.values import counted

T = TypeVar("T")

_POLL_SECONDS = 0.1
_RESTART_SECONDS = 120


def settle_and_wait(month: Month, console: Console, *, recalculate_all: bool = False) -> Run:
    services.require_broker()
    with ExitStack() as stack:
        waiter = _Waiter(console, stack)
        while True:
            try:
                run = runs.start(month, actor=Actor.at_terminal(), at=timezone.now(), recalculate_all=recalculate_all)
                break
            except RefusedError as refusal:
                console.print(f"{refusal} Waiting for it to end.")
                for earlier in run_queries.runs().filter(first_day=month.first_day, status=RunStatus.RUNNING):
                    waiter.wait_for(earlier)
        try:
            waiter.wait_for(run)
        except (KeyboardInterrupt, CommandError) as error:
            runs.fail(run.pk, str(error) or "The command that started it was interrupted.", at=timezone.now())
            raise
    if run.status == RunStatus.FAILED:
        raise CommandError(f"{run} failed, and none of it was kept: {run.failure}")
    return run


def _progress(run: Run) -> tuple[int, int]:
    run.refresh_from_db(fields=["status", "planned_at", "chunk_count"])
    return run_queries.progress(run)


def _patiently(read: Callable[[Run], T], run: Run) -> T:
    """The run outlasts a restart of the database, so waiting for it should too."""
    give_up_at = time.monotonic() + _RESTART_SECONDS
    while True:
        try:
            return read(run)
        except db.OperationalError:
            if time.monotonic() > give_up_at:
                raise
            db.connection.close()
            time.sleep(1)


class _Waiter:
    def __init__(self, console: Console, stack: ExitStack) -> None:
        self.console, self.stack = console, stack
        self.own_worker: Popen[bytes] | None = None

    def wait_for(self, run: Run) -> None:
        self._see_to_a_worker()
        with Progress(console=self.console, transient=True, disable=not self.console.is_terminal) as bar:
            task = bar.add_task(f"Settling {run}")
            seen, seen_at = None, time.monotonic()
            while run.status == RunStatus.RUNNING:
                done, steps = _patiently(_progress, run)
                bar.update(task, completed=done, total=steps if run.planned_at else None)
                if done != seen:
                    seen, seen_at = done, time.monotonic()
                elif time.monotonic() - seen_at > tasks.SWEEP_SECONDS:
                    # There may be no scheduler to do this.
                    with suppress(OperationalError, db.OperationalError, RedisError):
                        self._see_to_a_worker()
                        tasks.sweep_runs()
                    seen_at = time.monotonic()
                time.sleep(_POLL_SECONDS if run.status == RunStatus.RUNNING else 0)
        _patiently(Run.refresh_from_db, run)

    def _see_to_a_worker(self) -> None:
        home = Home.from_environment()
        if self.own_worker is None and not jobs.has_worker(jobs.Queue.SETTLEMENT):
            # When it is stopped our run is over, and any other run's step can be done again.
            worker = replace(services.worker(jobs.Queue.SETTLEMENT), patience=0)
            self.own_worker = self.stack.enter_context(running(home, [worker]))
        if self.own_worker and self.own_worker.poll() is not None:
            raise CommandError(f"The worker does not start. The logs in {home.path / 'logs'} say why.")


def summary(run: Run) -> str:
    deliveries = counted(run.counts.get("deliveries", 0), "delivery", "deliveries")
    lines = counted(run.counts.get("settled", 0), "settled line", "settled lines")
    gaps = f"Lines with gaps: {runs.describe_gaps(run)}." if run.gaps else "No gaps."
    return f"{run} ({run.status}): {deliveries}, {lines}. {gaps}"
