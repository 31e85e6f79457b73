"""Delivering webhooks. Any task may be lost or arrive twice."""

import threading

from django.utils import timezone

from toe.core.jobs import LIVE_THREADS, app, every, wake
from toe.parties.operations import webhooks

SWEEP_SECONDS = 3

# However many receivers hang, some of the worker's threads stay free for deadlines.
_calls = threading.BoundedSemaphore(LIVE_THREADS - 8)


@app.task
def deliver_webhook(webhook_id: str) -> None:
    if not _calls.acquire(blocking=False):
        return  # The sweep comes back for it.
    try:
        # One at a time through the queue, so that a long backlog takes turns with other work.
        if webhooks.deliver_next(webhook_id, at=timezone.now()):
            wake(deliver_webhook.name, webhook_id)
    finally:
        _calls.release()


@app.task
def sweep_webhooks() -> None:
    for webhook_id in webhooks.due(timezone.now()).values_list("webhook", flat=True).distinct():
        wake(deliver_webhook.name, str(webhook_id))


every(SWEEP_SECONDS, sweep_webhooks, expires=SWEEP_SECONDS)

BACKLOG = {"webhook": lambda now: (webhooks.due(now), "next_attempt_at")}
