"""Backups: a ZIP file with `manifest.json` and each table in PostgreSQL's binary COPY format.

Not pg_dump, whose output does not load into an earlier PostgreSQL and which cannot read a later one. The
tables come from the migrations, so a backup moves between any servers that Django supports.
"""

import io
import json
import zipfile
import zlib
from collections.abc import Iterable
from datetime import datetime
from importlib.metadata import version
from typing import IO, Any

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from toe.core.database import Lock, lock, snapshot
from toe.core.faults import RefusedError

FORMAT = "toe-backup"
FORMAT_VERSION = 1

_MANIFEST = "manifest.json"
_BLOCK = 2**20
_SEQUENCE = "pg_get_serial_sequence(%s, %s)"

Migration = tuple[str, str]


def _models(migrations: Iterable[Migration]) -> dict[str, type[Model]]:
    """By their tables, as they are after these migrations."""
    loader, migrations = MigrationLoader(None), list(migrations)
    if any(name not in loader.graph.nodes for name in migrations):
        raise RefusedError.because("This data is from a later release of toe. Upgrade toe first.")
    found = loader.project_state(migrations).apps.get_models(include_auto_created=True) if migrations else []
    return {model._meta.db_table: model for model in found if model._meta.managed and not model._meta.proxy}


def _applied() -> list[Migration]:
    ours = MigrationLoader(None).migrated_apps
    return [name for name in MigrationRecorder(connection).applied_migrations() if name[0] in ours]


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def _copy(table: str, columns: list[str], way: str) -> str:
    return f"COPY {_quoted([table])} ({_quoted(columns)}) {way} (FORMAT BINARY)"


def write(file: IO[bytes], *, at: datetime) -> int:
    """One consistent state, while everything else goes on. Gives the number of rows."""
    with snapshot(), connection.cursor() as cursor, connection.wrap_database_errors:
        if not (migrations := _applied()):
            raise RefusedError.because("The database is empty, so there is nothing to back up.")
        tables: dict[str, dict[str, Any]] = {}
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for table, model in _models(migrations).items():
                columns = [str(field.column) for field in model._meta.local_concrete_fields if not field.generated]
                entry: Any = archive.open(f"tables/{table}", "w", force_zip64=True)
                with io.BufferedWriter(entry, _BLOCK) as out, cursor.copy(_copy(table, columns, "TO STDOUT")) as copy:
                    out.writelines(copy)
                tables[table] = {"columns": columns, "rows": cursor.rowcount, "last_ids": {}}
                # Not the highest id that is left: a new row would take a deleted one's id, and with it its history.
                for sequence in connection.introspection.get_sequences(cursor, table):
                    cursor.execute(f"SELECT pg_sequence_last_value({_SEQUENCE})", [table, sequence["column"]])
                    tables[table]["last_ids"][sequence["column"]] = cursor.fetchone()[0]
            head = {"format": FORMAT, "version": FORMAT_VERSION, "release": version("toe"), "made_at": at.isoformat()}
            archive.writestr(_MANIFEST, json.dumps(head | {"migrations": migrations, "tables": tables}, indent=1))
    return sum(table["rows"] for table in tables.values())


def restore(file: IO[bytes]) -> int:
    """Into a database without data, whole or not at all. One from an earlier release is migrated. Gives the rows."""
    try:
        with zipfile.ZipFile(file) as archive, transaction.atomic():
            manifest = json.loads(archive.read(_MANIFEST))
            if manifest["format"] != FORMAT:
                raise KeyError
            if manifest["version"] > FORMAT_VERSION:
                raise RefusedError.because("This backup is from a later release of toe. Upgrade toe first.")
            migrations = [(app, name) for app, name in manifest["migrations"]]
            models = _models(migrations)
            lock(Lock.MIGRATIONS)
            _drop_empty_tables()
            MigrationExecutor(connection).migrate(_last_of_each_app(migrations))
            _load(archive, models, manifest["tables"])
            call_command("migrate", verbosity=0, skip_checks=True)
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        TypeError,
        ValueError,
        DataError,
        IntegrityError,
    ) as error:
        raise RefusedError.because("The file is damaged, or is no backup of toe. Nothing was restored.") from error
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE {_quoted(connection.introspection.django_table_names(only_existing=True))}")
    return sum(table["rows"] for table in manifest["tables"].values())


def _last_of_each_app(migrations: list[Migration]) -> list[Migration]:
    """Given an earlier one too, the executor would go back to it."""
    nodes = MigrationLoader(None).graph.node_map
    return [
        name for name in migrations if not any(c.key in migrations and c[0] == name[0] for c in nodes[name].children)
    ]


def _drop_empty_tables() -> None:
    """Any earlier command has made the tables, and perhaps those of another release than the backup's."""
    if not (models := _models(applied := _applied())):
        return
    ours = {app.label for app in apps.get_app_configs() if app.name in settings.TOE_APPS}
    with connection.cursor() as cursor:
        cursor.execute(f"LOCK {_quoted(models)}")
        if any(model._base_manager.exists() for model in models.values() if model._meta.app_label in ours):
            raise RefusedError.because(
                "The database holds data or a login. Restore into an empty one, such as a new TOE_HOME."
            )
        cursor.execute(f"DROP TABLE {_quoted(models)}")
    MigrationRecorder(connection).migration_qs.filter(app__in={app for app, _ in applied}).delete()


def _load(archive: zipfile.ZipFile, models: dict[str, type[Model]], tables: dict[str, Any]) -> None:
    with connection.cursor() as cursor, connection.wrap_database_errors:

        def switch_triggers(verb: str) -> None:
            cursor.execute(";".join(f"ALTER TABLE {_quoted([table])} {verb} TRIGGER USER" for table in models))

        # Ours would refuse rows for a published run. Foreign keys and other constraints are still checked.
        switch_triggers("DISABLE")
        cursor.execute(f"TRUNCATE {_quoted(models)}")
        for table, model in models.items():
            columns = tables[table]["columns"]
            if not set(columns) <= {field.column for field in model._meta.local_concrete_fields}:
                raise KeyError(table)
            with archive.open(f"tables/{table}") as entry, cursor.copy(_copy(table, columns, "FROM STDIN")) as copy:
                while block := entry.read(_BLOCK):
                    copy.write(block)
            if cursor.rowcount != tables[table]["rows"]:
                raise KeyError(table)
            for column, last in tables[table]["last_ids"].items():
                cursor.execute(f"SELECT setval({_SEQUENCE}, %s, %s)", [table, column, last or 1, last is not None])
        connection.check_constraints()
        switch_triggers("ENABLE")
