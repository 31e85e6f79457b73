"""Uploads on Celery. Any task may be lost or arrive twice."""

from django.utils import timezone

from toe.core.jobs import Queue, app, every, queued, wake
from toe.tables import uploads
from toe.tables.models import Upload

SWEEP_SECONDS = 10


@app.task
def advance_upload(upload_id: int) -> None:
    uploads.advance(upload_id, at=timezone.now())


@app.task
def sweep_uploads() -> None:
    """Wake uploads whose task may have been lost. While the queue holds work, none is starving."""
    uploads.discard_forgotten(at=timezone.now())
    busy = list(Upload.objects.filter(status__in=Upload.BUSY).values_list("pk", flat=True))
    if busy and not queued(Queue.SETTLEMENT):
        for upload_id in busy:
            wake(advance_upload.name, upload_id)


every(SWEEP_SECONDS, sweep_uploads, expires=SWEEP_SECONDS)

BACKLOG = {"upload": lambda now: (Upload.objects.filter(status__in=Upload.BUSY), "received_at")}
