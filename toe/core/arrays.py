"""Reading query results as arrays of integers.

PostgreSQL packs each result into one value, so no Python object is made per row or cell, and the
cost is small for one row and for a million.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.db.models import QuerySet

from toe.core.database import fetch_binary, sql_of
from toe.market.quantities import MISSING, Integers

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


def _packing(rows: QuerySet[Any], names: Sequence[str]) -> str:
    columns = [f"c{index}" for index in range(len(names))]
    numbers = (_as_integer(rows.model._meta.get_field(name), c) for name, c in zip(names, columns, strict=True))
    row = " || ".join(f"int8send(coalesce(({number})::int8, '{MISSING}'))" for number in numbers)
    query = sql_of(rows.order_by().values_list(*names))
    return f"(SELECT coalesce(string_agg({row}, ''), '') FROM ({query}) AS found({', '.join(columns)}))"


def integer_tables(*wanted: tuple[QuerySet[Any], Sequence[str]]) -> list[Table]:
    """The named fields of each query, all in one statement and so from one state of the database.

    A relation comes as its id, a date as days since 1970, the start of a quarter-hour as its number, a
    decimal as millionths, a word as its position among the field's choices, and null as MISSING.
    """
    (packed,) = fetch_binary("SELECT " + ", ".join(_packing(rows, names) for rows, names in wanted))
    return [
        dict(zip(names, np.frombuffer(data, ">i8").reshape(-1, len(names)).T.astype(np.int64, order="C"), strict=True))
        for data, (_, names) in zip(packed, wanted, strict=True)
    ]
