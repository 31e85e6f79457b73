"""Prometheus metrics. They are read from PostgreSQL and Redis, so every web process gives the same.

Apps offer `BACKLOG` in their `tasks` module: for each kind of job, a function from the time to the rows
that wait and the field that says since when.
"""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import Count, Min
from prometheus_client import CollectorRegistry, Gauge, generate_latest

from toe.core import health, jobs
from toe.core.discovery import offered


def _backlogs(now: datetime) -> Iterator[tuple[str, int, float]]:
    for backlog in offered("tasks", "BACKLOG"):
        for kind, waiting in backlog.items():
            rows, since = waiting(now)
            found = rows.aggregate(jobs=Count("*"), oldest=Min(since))
            yield kind, found["jobs"], max((now - (found["oldest"] or now)).total_seconds(), 0)


def exposition(now: datetime) -> bytes:
    registry, parts = CollectorRegistry(), health.parts()

    def gauge(name: str, meaning: str, label: str) -> Gauge:
        return Gauge(name, meaning, [label], namespace="toe", registry=registry)

    up = gauge("up", "Whether a part answers.", "part")
    counts = gauge("overdue_jobs", "Jobs that are due and not done.", "kind")
    ages = gauge("oldest_overdue_job_age_seconds", "How long the oldest of them has been due.", "kind")
    lengths = gauge("queued_tasks", "Tasks that wait for a worker.", "queue")
    for part, answers in parts.items():
        up.labels(part).set(answers)
    for kind, count, age in _backlogs(now) if parts["database"] else ():
        counts.labels(kind).set(count)
        ages.labels(kind).set(age)
    for queue in jobs.Queue if parts["broker"] else ():
        lengths.labels(queue.value).set(jobs.queued(queue))
    return generate_latest(registry)
