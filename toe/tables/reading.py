"""Reading a CSV file into typed rows."""

import csv
import io
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from toe.market.values import InvalidValueError, listed, quoted
from toe.tables.faults import FaultList
from toe.tables.kinds import REQUIRED, Column, Source
from toe.tables.writing import unguard


def read_rows(source: Source, columns: Sequence[Column], faults: FaultList) -> Iterator[tuple[int, dict[str, Any]]]:
    """The line and the values of each good row. Bad rows go to `faults`."""
    data = source.path.read_bytes()
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise faults.fatal(data.count(b"\n", 0, error.start) + 1, "", "The file is not UTF-8 text.") from None
    reader = csv.reader(io.StringIO(text, newline=""), strict=True)
    try:
        header = [name.strip().lower() for name in next(reader, [])]
        by_name = {column.name: column for column in columns}
        if lacking := [column.name for column in columns if not column.optional and column.name not in header]:
            raise faults.fatal(1, "", f"The header lacks {listed(lacking, 'and')}.")
        for name in header:
            if name not in by_name or header.count(name) > 1:
                raise faults.fatal(1, "", f"The column {quoted(name)} is unknown or stands twice.")
        present = [(by_name[name], lru_cache(100_000)(by_name[name].parse)) for name in header]
        for cells in reader:
            if not any(cells):
                continue
            if len(cells) != len(header):
                faults.add(reader.line_num, "", f"The row has {len(cells)} cells and the header {len(header)}.")
                continue
            row = {}
            for (column, parse), cell in zip(present, cells, strict=True):
                try:
                    if cell := unguard(cell.strip()):
                        row[column.name] = parse(cell)
                    elif column.empty is REQUIRED:
                        raise InvalidValueError("The cell is empty.")
                    else:
                        row[column.name] = column.empty
                except InvalidValueError as error:
                    faults.add(reader.line_num, column.name, str(error))
            if len(row) == len(header):
                yield reader.line_num, row
    except csv.Error as error:
        raise faults.fatal(reader.line_num, "", f"The line is not CSV ({error}).") from None
