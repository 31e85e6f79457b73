"""Reading query results into data frames, for work on many rows at once."""

import io
from typing import Any

import polars as pl
from django.db import connection
from django.db.models import QuerySet

from toe.core.database import sql_of

_TYPES: dict[str, Any] = {
    "BooleanField": pl.Boolean,
    "CharField": pl.String,
    "TextField": pl.String,
    "DateField": pl.Date,
    "DateTimeField": pl.Datetime("us", "UTC"),
    "DecimalField": pl.Decimal(18, 6),
}


def frame(rows: QuerySet[Any], *names: str) -> pl.DataFrame:
    """The named fields. Relations come as ids, and decimals as whole millionths."""
    fields = [rows.model._meta.get_field(name) for name in names]
    schema = {name: _TYPES.get(field.get_internal_type(), pl.Int64) for name, field in zip(names, fields, strict=True)}
    query = sql_of(rows.order_by().values_list(*names))
    text = io.BytesIO()
    with connection.cursor() as cursor, connection.wrap_database_errors:  # noqa: SIM117
        with cursor.copy(f"COPY ({query}) TO STDOUT (FORMAT CSV, HEADER)") as copy:
            for block in copy:
                text.write(block)
    flags = [name for name, kind in schema.items() if kind == pl.Boolean]
    table = pl.read_csv(text.getvalue(), schema=schema | dict.fromkeys(flags, pl.String))
    return table.with_columns(pl.col(flags) == "t", pl.selectors.decimal().to_physical().cast(pl.Int64))


def quarter_numbers(column: str) -> pl.Expr:
    return pl.col(column).dt.epoch("s") // 900


def quarter_starts(column: str) -> pl.Expr:
    return (pl.col(column) * 900_000_000).cast(pl.Datetime("us", "UTC"))


def to_bytes(table: pl.DataFrame) -> bytes:
    """For handing a frame from one task to another. It is no format to keep data in."""
    return table.write_ipc(None, compression="lz4").getvalue()


def from_bytes(packed: bytes | memoryview) -> pl.DataFrame:
    return pl.read_ipc(io.BytesIO(packed))
