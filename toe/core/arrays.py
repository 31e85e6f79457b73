"""Reading and writing rows as arrays.

No Python object is made per row or cell, so the cost is small for one row and for a million.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import Model, QuerySet

from toe.core.database import fetch_binary, sql_of
from toe.market.quantities import MISSING, Codes, Integers

Table = dict[str, Integers]

_AS_INTEGER = {
    "BooleanField": "{}::int",
    "DateField": "{} - DATE '1970-01-01'",
    "DateTimeField": "date_part('epoch', {}) / 900",
    "DecimalField": "{} * 1000000",
}


def words_of(field: Any) -> list[str]:
    return [value for value, _ in field.choices]


def _as_integer(field: Any, column: str) -> str:
    if field.choices:
        words = ", ".join(f"'{word}'" for word in words_of(field))
        return f"array_position(ARRAY[{words}], {column}::text) - 1"
    return _AS_INTEGER.get(field.get_internal_type(), "{}").format(column)


def _packing(rows: QuerySet[Any], names: Sequence[str], packed: Sequence[str] = ()) -> str:
    columns = [f"c{index}" for index in range(len(names))]
    numbers = (_as_integer(rows.model._meta.get_field(name), c) for name, c in zip(names, columns, strict=True))
    row = " || ".join(f"int8send(coalesce(({number})::int8, '{MISSING}'))" for number in numbers)
    query = sql_of(rows.order_by().values_list(*names, *packed))
    values = [row + "".join(f" || int8send(length({name})::int8)" for name in packed), *packed]
    joined = ", ".join(f"coalesce(string_agg({value}, ''), '')" for value in values)
    return f"SELECT {joined} FROM ({query}) AS found({', '.join([*columns, *packed])})"


def _unpacked(data: bytes, names: Sequence[str]) -> Table:
    return dict(
        zip(names, np.frombuffer(data, ">i8").reshape(-1, len(names)).T.astype(np.int64, order="C"), strict=True)
    )


def packed_table(rows: QuerySet[Any], names: Sequence[str], packed: Sequence[str]) -> tuple[Table, list[bytes]]:
    """As `integer_tables`, with each packed field's length in the table, and its values joined in the same order."""
    ((numbers, *joined),) = fetch_binary(_packing(rows, names, packed))
    return _unpacked(numbers, [*names, *packed]), joined


def integer_tables(*wanted: tuple[QuerySet[Any], Sequence[str]]) -> list[Table]:
    """The named fields of each query, all in one statement and so from one state of the database.

    A relation comes as its id, a date as days since 1970, the start of a quarter-hour as its number, a
    decimal as millionths, a word as its position among the field's choices, and null as MISSING.
    """
    return reader(*wanted)()


def reader(*wanted: tuple[QuerySet[Any], Sequence[str]]) -> Callable[..., list[Table]]:
    """`integer_tables` as a function of the queries' placeholders."""
    statement = "SELECT " + ", ".join(f"({_packing(rows, names)})" for rows, names in wanted)

    def read(*parameters: Any) -> list[Table]:
        (packed,) = fetch_binary(statement, *parameters)
        return [_unpacked(data, names) for data, (_, names) in zip(packed, wanted, strict=True)]

    return read


_HEADER, _TRAILER = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"
_DAYS_TO_2000 = 10_957
_BINARY = {"bigint": ">i8", "integer": ">i4", "smallint": ">i2", "boolean": "u1"}


@dataclass(frozen=True)
class Ragged:
    """Bytes of varying length: the start of each row."""

    rows: Codes
    lengths: Integers

    @classmethod
    def trimmed(cls, rows: Codes) -> "Ragged":
        """Each row without the zeros at its end."""
        lengths = ((rows != 0) * np.arange(1, rows.shape[1] + 1, dtype=np.int16)).max(axis=1, initial=0)
        return cls(rows[:, : lengths.max(initial=0)], lengths.astype(np.int64))


def _cells(field: Any, values: Any) -> tuple[Codes, Integers | int]:
    """A row of bytes for each value, and how many of them count."""
    if isinstance(values, Ragged):
        return values.rows, values.lengths
    kind = field.cast_db_type(connection)
    if kind == "date":
        values = (values - _DAYS_TO_2000).astype(">i4")
    elif kind == "timestamp with time zone":
        values = ((values * 900 - _DAYS_TO_2000 * 86_400) * 1_000_000).astype(">i8")
    else:
        values = values.astype(_BINARY.get(kind) or values.dtype.newbyteorder("<"))
    cells = np.ascontiguousarray(values).view(np.uint8).reshape(len(values), -1)
    return cells, cells.shape[1]


def copy_arrays(model: type[Model], columns: Mapping[str, Any]) -> None:
    """Insert rows with a binary COPY that NumPy lays out. No value can be null.

    Dates and quarter-hours are numbers, as `integer_tables` gives them. A packed field takes a matrix with a
    row for each, and text or bytes of varying length take a `Ragged`.
    """
    fields: list[Any] = [model._meta.get_field(name) for name in columns]
    if not (count := len(next(iter(columns.values())))):
        return
    parts: list[tuple[Codes, Integers | int]] = [(np.full((count, 1), len(fields), ">i2").view(np.uint8), 2)]
    for field, values in zip(fields, columns.values(), strict=True):
        cells, lengths = _cells(field, values)
        parts += [(np.broadcast_to(lengths, count).astype(">i4").view(np.uint8).reshape(count, 4), 4), (cells, lengths)]
    kept = np.hstack(
        [np.broadcast_to(np.arange(cells.shape[1]) < np.reshape(n, (-1, 1)), cells.shape) for cells, n in parts]
    )
    data = np.hstack([cells for cells, _ in parts])[kept]
    names = ", ".join(connection.ops.quote_name(field.column) for field in fields)
    statement = f"COPY {model._meta.db_table} ({names}) FROM STDIN (FORMAT BINARY)"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        for block in (_HEADER, data.data, _TRAILER):
            copy.write(block)
