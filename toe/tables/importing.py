"""Importing files: all of them or none."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from django.db import connection

from toe.core.actors import Actor
from toe.core.database import Lock, lock, rehearsal
from toe.market.values import InvalidValueError
from toe.tables.kinds import ImportKind, Loading, Outcome, Source, import_kinds
from toe.tables.models import Import

Batch = Sequence[tuple[ImportKind, Source]]


def files_in(folder: Path) -> tuple[Batch, list[str]]:
    """The folder's files that are named after a kind, in dependency order, and the names of its other tables."""
    paths = sorted(path for path in folder.iterdir() if path.suffix.lower() == ".csv")
    kinds = import_kinds()
    batch = [(kind, Source(p, p.name)) for kind in kinds.values() for p in paths if p.stem.lower() == kind.name]
    if not batch:
        raise InvalidValueError(f"{folder} holds no file named after a kind: {'.csv, '.join(kinds)}.csv.")
    return batch, [path.name for path in paths if path.stem.lower() not in kinds]


def next_import_id() -> int:
    """The record is append-only and holds the outcome, so it is written after the rows that point to it."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT nextval(pg_get_serial_sequence(%s, 'id'))", [Import._meta.db_table])
        return cursor.fetchone()[0]


def import_files(batch: Batch, *, actor: Actor, at: datetime, dry_run: bool = False) -> list[Outcome]:
    with rehearsal(undo=dry_run):
        # Imports take the other locks in the order of their files, so two must not interleave.
        lock(Lock.IMPORT)
        return [_import_file(kind, source, actor, at) for kind, source in batch]


def _import_file(kind: ImportKind, source: Source, actor: Actor, at: datetime) -> Outcome:
    with source.path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    actor = replace(actor, reason=actor.reason or f"Import of {source.name}")
    loading = Loading(source, actor, at, next_import_id())
    outcome = kind.load(loading)
    if outcome.stored_anything:
        Import.objects.create(
            id=loading.import_id,
            kind=kind.name,
            file_name=source.name,
            sha256=digest,
            received_at=at,
            summary="\n".join([str(outcome), *outcome.notes, *outcome.warnings]),
            **actor.attribution(),
        )
    return outcome
