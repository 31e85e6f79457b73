"""Celery. Redis only carries wake-ups: what is to be done lives in PostgreSQL, and periodic sweeps find it."""

import logging
import os
from enum import StrEnum
from typing import Any

from celery import Celery
from celery.signals import setup_logging, task_prerun
from django.db import close_old_connections, transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


LIVE_THREADS = 48


class Queue(StrEnum):
    """Separate queues with separate workers, so that a long run never delays a deadline."""

    LIVE = "live"
    SETTLEMENT = "settlement"


# A worker would otherwise run Django's checks, which load the routes and the schema that it never uses.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "toe.settings")

app = Celery("toe")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@setup_logging.connect
def _keep_logging(**_: Any) -> None:
    """With a receiver for this signal, Celery leaves the logging of the settings alone."""


@task_prerun.connect
def _check_connection(**_: Any) -> None:
    """Tasks reuse their connection as requests do, and likewise replace one that has broken."""
    close_old_connections()


def every(schedule: Any, task: Any, expires: float) -> None:
    """Have the scheduler wake a task. A wake-up that waited longer than `expires` seconds is dropped."""
    app.add_periodic_task(schedule, task.s(), name=task.name, expires=expires)


def wake(task: str, *arguments: object) -> None:
    """Send a task once the transaction commits. Losing it does no harm, since a sweep sends it again.

    It goes by its name, because operations stand below the tasks that call them.
    """

    def send() -> None:
        try:
            app.send_task(task, arguments, retry=False)
        except OperationalError as error:
            logger.warning("The broker did not take %s: %s", task, error)

    transaction.on_commit(send)


def has_worker(queue: Queue, host: str = "") -> bool:
    """On any machine, or on the one with this name."""
    # A worker that is expected gets more time, and its answer ends the wait.
    expected = {"pattern": f"{queue}-*@{host}", "matcher": "glob", "limit": 1, "timeout": 10} if host else {}
    answers = app.control.inspect(**{"timeout": 0.3} | expected).active_queues() or {}
    return any(served["name"] == queue for queues in answers.values() for served in queues)


def queued(queue: Queue) -> int:
    """How many tasks wait for a worker."""
    with app.connection_for_write() as broker:
        return broker.default_channel.queue_declare(queue.value).message_count
