"""Importing files: all of them or none."""

import hashlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from threading import Event

from django.db import connection

from toe.core.actors import Actor
from toe.core.database import Lock, lock, rehearsal
from toe.market.values import InvalidValueError, listed
from toe.tables import limits
from toe.tables.cells import key_of
from toe.tables.faults import FaultList
from toe.tables.kinds import ImportKind, Loading, Outcome, Report, Source, import_kinds
from toe.tables.models import Import
from toe.tables.options import COMMON, Options
from toe.tables.workbooks import Workbook, is_workbook

Batch = Sequence[tuple[ImportKind, Source]]


def _by_kind(sources: list[tuple[str, Source]], place: str) -> tuple[Batch, list[str]]:
    kinds = {key_of(name): kind for name, kind in import_kinds().items()}
    batch = [(kind, source) for key, kind in kinds.items() for name, source in sources if key_of(name) == key]
    if not batch:
        raise InvalidValueError(f"{place} named after a kind: {', '.join(import_kinds())}.")
    return batch, [source.name for name, source in sources if key_of(name) not in kinds]


def files_in(folder: Path) -> tuple[Batch, list[str]]:
    """The folder's files that are named after a kind, in dependency order, and the names of its other tables."""
    paths = sorted(path for path in folder.iterdir() if path.suffix.lower() in (".csv", ".xlsx", ".xml"))
    return _by_kind([(path.stem, Source(path, path.name)) for path in paths], f"{folder} holds no file")


def sheets_in(path: Path, name: str) -> tuple[Batch, list[str]]:
    """The same for the sheets of a workbook."""
    if not is_workbook(path):
        raise InvalidValueError(f"{name} is not a workbook with a sheet per kind, so its kind must be given.")
    sheets = Workbook(path, FaultList(name)).sheets
    sources = [(sheet, Source(path, f"{name} [{sheet}]", Options(sheet=sheet))) for sheet in sheets]
    return _by_kind(sources, f"{name} has no sheet")


def left_out(name: str) -> str:
    return f"{name} is not named after a kind, and is not imported."


def with_options(batch: Batch, options: Options) -> Batch:
    """An option that no file would heed is refused: the user counts on it."""
    heeded = {name for kind, _ in batch for name in (*COMMON, *kind.options)}
    if idle := [f"--{name}" for name in options.given if name not in heeded]:
        kinds = listed(dict.fromkeys(kind.name for kind, _ in batch))
        raise InvalidValueError(f"{listed(idle, 'and')} cannot be used with {kinds}.")
    return [(kind, replace(source, options=replace(options, **source.options.given))) for kind, source in batch]


def next_import_id() -> int:
    """The record is append-only and holds the outcome, so it is written after the rows that point to it."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT nextval(pg_get_serial_sequence(%s, 'id'))", [Import._meta.db_table])
        return cursor.fetchone()[0]


def import_files(
    batch: Batch, *, actor: Actor, at: datetime, dry_run: bool = False, progress: Callable[[float], None] | None = None
) -> list[Outcome]:
    """`progress` is told now and then which share of the work is done."""

    def report(index: int) -> Report:
        return Report(tell=lambda share: progress((index + share) / len(batch))) if progress else Report()

    for _, source in batch:
        if source.path.stat().st_size > limits.FILE_BYTES:
            raise FaultList(source.name).fatal(None, "", limits.too_large("The file", limits.FILE_BYTES))
        if source.path.is_fifo():
            raise FaultList(source.name).fatal(None, "", "A pipe cannot be read twice. Save it as a file first.")
    with rehearsal(undo=dry_run):
        # Imports take the other locks in the order of their files, so two must not interleave.
        lock(Lock.IMPORT)
        return [
            _import_file(kind, replace(source, kind=kind.name, report=report(index)), actor, at)
            for index, (kind, source) in enumerate(batch)
        ]


def _sha256(path: Path, abandoned: Event) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while not abandoned.is_set() and (data := file.read(4 * limits.MB)):
            digest.update(data)
    return digest.hexdigest()


def _import_file(kind: ImportKind, source: Source, actor: Actor, at: datetime) -> Outcome:
    actor = replace(actor, reason=actor.reason or f"Import of {source.name}")
    loading = Loading(source, actor, at, next_import_id())
    # Hashing a long file takes about as long as parsing it, so it goes on meanwhile.
    with ThreadPoolExecutor(1) as background:
        digest = background.submit(_sha256, source.path, abandoned := Event())
        try:
            outcome = kind.load(loading)
        except BaseException:
            abandoned.set()
            raise
    outcome.notes[:0], outcome.warnings[:0] = source.report.notes, source.report.warnings
    if outcome.stored_anything:
        Import.objects.create(
            id=loading.import_id,
            kind=kind.name,
            file_name=source.name,
            sha256=digest.result(),
            received_at=at,
            summary="\n".join([str(outcome), *outcome.notes, *outcome.warnings]),
            **actor.attribution(),
        )
    return outcome
