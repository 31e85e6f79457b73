"""The few things that we ask of PostgreSQL beyond the ORM: locks, snapshots and COPY."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from typing import Any

import psycopg
from django.db import connection, models, transaction
from django.db.models.expressions import RawSQL

from toe.core.faults import RefusedError
from toe.core.requests import current_request
from toe.market.errors import ErrorCode


class Lock(IntEnum):
    """Advisory locks. A transaction that needs several takes them in this order."""

    MIGRATIONS = 1
    IDEMPOTENCY_KEY = 2
    TABLES = 3
    IMPORT = 5
    REGISTER = 10
    PRICES = 30
    METERING = 40
    FINDINGS = 44
    MESSAGES_OF_PARTY = 47
    MONTH = 50
    EVENTS_OF_PARTY = 60


_NAMESPACE = 0x746F6500
_HELD_BY_IMPORTS = (Lock.IMPORT, Lock.REGISTER, Lock.PRICES, Lock.METERING)
_PATIENCE_SECONDS = 3


def lock(kind: Lock, key: int = 0, wait: bool = True) -> bool:
    """Take the lock and hold it until the transaction ends. Without `wait`, False says that another has it."""
    assert connection.in_atomic_block
    if wait and kind in _HELD_BY_IMPORTS and current_request.get():
        # Requests that wait for a long import would soon take every thread that notifications need.
        give_up_at = time.monotonic() + _PATIENCE_SECONDS
        while not lock(kind, key, wait=False):
            if time.monotonic() > give_up_at:
                raise RefusedError.because(
                    "A long import or change is under way. Try again shortly.", code=ErrorCode.BUSY
                )
            time.sleep(0.05)
        return True
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT pg_{'' if wait else 'try_'}advisory_xact_lock(%s, %s)", [_NAMESPACE + kind, key])
        return cursor.fetchone()[0] is not False


@contextmanager
def session_lock(kind: Lock) -> Iterator[None]:
    """For work that spans transactions."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s, 0)", [_NAMESPACE + kind])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s, 0)", [_NAMESPACE + kind])


@contextmanager
def snapshot() -> Iterator[None]:
    """A transaction in which every query sees one state of the database, whatever commits meanwhile."""
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


@contextmanager
def rehearsal(undo: bool = True) -> Iterator[None]:
    """A transaction whose changes are undone at the end, so that a dry run takes the real path."""
    with transaction.atomic():
        yield
        if undo:
            transaction.set_rollback(True)


_TYPE_NAMES = {"double precision": "float8", "timestamp with time zone": "timestamptz"}


def copy_in(model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert rows with binary COPY. It sends no signals, so it is for append-only tables."""
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    columns = ", ".join(connection.ops.quote_name(field.column) for field in fields)
    types = [field.cast_db_type(connection).partition("(")[0] for field in fields]
    statement = f"COPY {model._meta.db_table} ({columns}) FROM STDIN (FORMAT BINARY)"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        copy.set_types([_TYPE_NAMES.get(name, name) for name in types])
        for row in rows:
            copy.write_row(row)


def placeholder(number: int) -> RawSQL:
    """Stands for one of the parameters of `fetch_binary`, in a statement that is built once and used often."""
    return RawSQL(f"${number}", ())


def sql_of(rows: models.QuerySet[Any, Any]) -> str:
    query, parameters = rows.query.sql_with_params()
    connection.ensure_connection()
    return psycopg.ClientCursor(connection.connection).mogrify(query, parameters)


def fetch_binary(rows: models.QuerySet[Any, Any] | str, *parameters: Any) -> list[tuple[Any, ...]]:
    """The rows of a `values_list` or of SQL. Django's own cursor would fetch packed series as hexadecimal text."""
    query = rows if isinstance(rows, str) else sql_of(rows)
    with psycopg.RawCursor(connection.connection) as binary:
        binary.format = psycopg.pq.Format.BINARY
        # Django's wrapper translates errors, and counts the query like any other.
        wrap: Any = connection.make_debug_cursor if connection.queries_logged else connection.make_cursor
        cursor = wrap(binary)
        cursor.execute(query, parameters or None)
        return cursor.fetchall()


class _AnyOf(models.Lookup):
    """`field__any=values` is `__in` with one array parameter, which stays quick for 100,000 values."""

    lookup_name = "any"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        column, parameters = self.process_lhs(compiler, connection)
        array_type = self.lhs.output_field.cast_db_type(connection).partition("(")[0]
        if isinstance(self.rhs, RawSQL):
            return f"{column} = ANY({self.rhs.sql}::{array_type}[])", parameters
        return f"{column} = ANY(%s::{array_type}[])", (*parameters, list(self.rhs))


models.Field.register_lookup(_AnyOf)
models.ForeignObject.register_lookup(_AnyOf)
