"""Data frames, for work on many rows at once."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from django.db.models import QuerySet

from toe.core.arrays import Ragged, integer_tables, words_of
from toe.market.quantities import MISSING, Integers, unpack_codes


def words(codes: Integers, listed: Sequence[str]) -> pl.Series:
    """Positions in a list of words as those words. MISSING gives null."""
    return pl.Series([*map(str, listed), None], dtype=pl.String).gather(np.where(codes == MISSING, len(listed), codes))


def frame(rows: QuerySet[Any], *names: str) -> pl.DataFrame:
    """The named fields as `integer_tables` reads them, with dates and words turned back into such."""

    def column(name: str, values: Integers) -> pl.Series:
        field = rows.model._meta.get_field(name)
        if field.choices:
            return words(values, words_of(field))
        return pl.Series(values).cast(pl.Date if field.get_internal_type() == "DateField" else pl.Int64)

    (table,) = integer_tables((rows, names))
    return pl.DataFrame({name: column(name, values) for name, values in table.items()})


def quarter_numbers(column: str) -> pl.Expr:
    return pl.col(column).dt.epoch("s") // 900


def as_columns(table: pl.DataFrame) -> dict[str, Any]:
    """For `copy_arrays`."""

    def convert(column: pl.Series) -> Any:
        if column.dtype not in (pl.String, pl.Binary):
            return column.to_physical().to_numpy().astype(np.int64)
        distinct = column.unique()
        texts = distinct.cast(pl.Binary).to_list()
        width = max(map(len, texts), default=0)
        rows = unpack_codes(b"".join(text.ljust(width, b"\0") for text in texts)).reshape(len(texts), width)
        places = np.zeros(len(column), np.int64)
        if len(texts) > 1:
            places = column.replace_strict(distinct, range(len(texts)), return_dtype=pl.Int64).to_numpy()
        return Ragged(rows[places], np.array(list(map(len, texts)), np.int64)[places])

    return {column.name: convert(column) for column in table}


def to_bytes(table: pl.DataFrame) -> bytes:
    """For handing a frame from one task to another. It is no format to keep data in."""
    return table.write_ipc(None, compression="lz4").getvalue()


def from_bytes(packed: bytes | memoryview) -> pl.DataFrame:
    return pl.read_ipc(io.BytesIO(packed))
