"""The steps of an upload. `advance` may be called at any time, by any number of workers."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import astuple
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO, Any

from django.contrib.auth import get_user_model
from django.db import DEFAULT_DB_ALIAS, InterfaceError, OperationalError, connections, transaction

from toe.core.actors import Actor, Door
from toe.core.database import fetch_binary
from toe.core.faults import RefusedError
from toe.core.jobs import wake
from toe.market.values import InvalidValueError
from toe.tables import limits
from toe.tables.faults import FileFault, FileRefusedError
from toe.tables.importing import Batch, import_files, left_out, sheets_in, with_options
from toe.tables.kinds import ImportKind, Source, import_kinds, named
from toe.tables.models import Upload, UploadPart, UploadStatus
from toe.tables.options import Options

logger = logging.getLogger(__name__)

PERMISSION = "tables.add_upload"
KEPT_UNCONFIRMED = timedelta(days=7)
#: Up to this size the answer comes quicker from the request itself than from a worker that may be settling.
SHORT_BYTES = 500_000
_PART_BYTES = 4 * limits.MB
_MOST_ATTEMPTS = 3


def may_import(user: Any, kind: ImportKind) -> bool:
    return user.has_perms([PERMISSION, *kind.permissions])


def receive(
    file: IO[bytes], name: str, size: int, kind: str, options: Options, *, actor: Actor, at: datetime
) -> Upload:
    if size > limits.UPLOAD_BYTES:
        raise RefusedError.because(f"{limits.too_large('The file', limits.UPLOAD_BYTES)} Use toe import.", "file")
    assert actor.user_id is not None
    with transaction.atomic():
        upload = Upload.objects.create(
            kind=kind,
            file_name=name,
            size=size,
            options=options.given,
            reason=actor.reason,
            user_id=actor.user_id,
            received_at=at,
            **actor.attribution(),
        )
        for number in count():
            UploadPart.objects.create(upload=upload, number=number, content=(content := file.read(_PART_BYTES)))
            if len(content) < _PART_BYTES:
                break
    _start(upload, at)
    return upload


def confirm(upload: Upload, *, actor: Actor, at: datetime) -> None:
    _decide(upload, actor, UploadStatus.IMPORTING)
    _start(upload, at)


@transaction.atomic
def discard(upload: Upload, *, actor: Actor) -> None:
    _decide(upload, actor, UploadStatus.DISCARDED)
    upload.parts.all().delete()


@transaction.atomic
def discard_forgotten(*, at: datetime) -> None:
    forgotten = Upload.objects.filter(status=UploadStatus.TO_CONFIRM, received_at__lt=at - KEPT_UNCONFIRMED)
    if forgotten.update(status=UploadStatus.DISCARDED):
        UploadPart.objects.filter(upload__status=UploadStatus.DISCARDED).delete()


def _decide(upload: Upload, actor: Actor, status: UploadStatus) -> None:
    if actor.user_id != upload.user_id:
        raise RefusedError.because(f"Only {upload.actor}, who sent the file, can decide on it.")
    waiting = Upload.objects.filter(pk=upload.pk, status=UploadStatus.TO_CONFIRM)
    if not waiting.update(status=status, percent_done=0, attempts=0):
        raise RefusedError.because("The upload does not wait for confirmation.")


def _start(upload: Upload, at: datetime) -> None:
    # Imports take turns, and a request must not wait for a long one.
    if upload.size <= SHORT_BYTES and not Upload.objects.filter(status__in=Upload.BUSY).exclude(pk=upload.pk).exists():
        advance(upload.pk, at=at)
    else:
        wake("toe.tables.tasks.advance_upload", upload.pk)


@transaction.atomic
def advance(upload_id: int, *, at: datetime) -> None:
    """Check or import the file, if it waits for that and nobody else is at it."""
    # The lock is on the first part, so that the upload's own row stays free for reports of progress.
    first_part = UploadPart.objects.filter(upload=upload_id, number=0).select_for_update(skip_locked=True)
    if not first_part.values_list("pk"):
        return
    upload = Upload.objects.get(pk=upload_id)
    if upload.status not in Upload.BUSY:
        return
    upload.faults = [astuple(fault) for fault in _faults_of_step(upload, at)]
    if upload.faults:
        upload.status, upload.outcomes = UploadStatus.REFUSED, []
    else:
        upload.status = UploadStatus.TO_CONFIRM if upload.status == UploadStatus.CHECKING else UploadStatus.IMPORTED
    upload.save(update_fields=["status", "outcomes", "faults"])
    if upload.status != UploadStatus.TO_CONFIRM:
        upload.parts.all().delete()


def _faults_of_step(upload: Upload, at: datetime) -> list[FileFault]:
    try:
        if upload.attempts >= _MOST_ATTEMPTS:
            raise InvalidValueError(f"The work on this file was cut off {_MOST_ATTEMPTS} times. Try toe import.")
        with transaction.atomic(), _reporting(upload) as progress:
            _step(upload, at, progress)
    except FileRefusedError as refusal:
        return refusal.file_faults
    except (RefusedError, InvalidValueError) as error:
        return [FileFault(upload.file_name, None, "", str(error))]
    except (OperationalError, InterfaceError):
        # A lost connection leaves the step to the next sweep. Any other error would only come again.
        raise
    except Exception as error:
        logger.exception("Upload %s failed", upload.pk)
        return [FileFault(upload.file_name, None, "", f"An unexpected {type(error).__name__} stopped the import.")]
    return []


def _step(upload: Upload, at: datetime, progress: Callable[[float], None]) -> None:
    actor = Actor(upload.actor, Door(upload.door), upload.reason, upload.user_id, request_id=upload.request_id)
    with NamedTemporaryFile(prefix="toe-upload-") as file:
        for part in upload.parts.order_by("number").values_list("pk", flat=True):
            file.write(fetch_binary(UploadPart.objects.filter(pk=part).values_list("content"))[0][0])
        file.flush()
        batch, others = _batch(upload, Path(file.name))
        dry_run = upload.status == UploadStatus.CHECKING
        outcomes = import_files(batch, actor=actor, at=at, dry_run=dry_run, progress=progress)
    outcomes[0].warnings += others
    upload.outcomes = [
        {"name": source.name, "summary": str(outcome), "notes": outcome.notes, "warnings": outcome.warnings}
        for (_, source), outcome in zip(batch, outcomes, strict=True)
    ]


def _batch(upload: Upload, path: Path) -> tuple[Batch, list[str]]:
    batch: Batch
    if upload.kind:
        batch, others = [(named(upload.kind, import_kinds()), Source(path, upload.file_name))], list[str]()
    else:
        batch, others = sheets_in(path, upload.file_name)
    user = get_user_model().objects.filter(pk=upload.user_id).first()
    for kind, _ in batch:
        if user is None or not may_import(user, kind):
            raise InvalidValueError(f"{upload.actor} has no permission to import {kind.name}.")
    return with_options(batch, Options(**upload.options)), [left_out(name) for name in others]


@contextmanager
def _reporting(upload: Upload) -> Iterator[Callable[[float], None]]:
    """Attempts and progress go over a connection of their own, as the import's shows nothing before it commits."""
    outside = connections.create_connection(DEFAULT_DB_ALIAS)
    last = time.monotonic()

    def record(share: float) -> None:
        with outside.cursor() as cursor:
            statement = f"UPDATE {Upload._meta.db_table} SET percent_done = %s, attempts = %s WHERE id = %s"
            cursor.execute(statement, [int(share * 100), upload.attempts + 1, upload.pk])

    def progress(share: float) -> None:
        nonlocal last
        if time.monotonic() - last > 0.5:
            record(share)
            last = time.monotonic()

    try:
        record(0)
        yield progress
    finally:
        outside.close()
