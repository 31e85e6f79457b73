"""CSV with any delimiter. polars reads long regular stretches, and Python's reader all others."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import polars as pl

from toe.tables import limits
from toe.tables.ahead import ahead
from toe.tables.faults import FaultList
from toe.tables.grid import Block, Row, Score, Table, best_header
from toe.tables.kinds import Source
from toe.tables.text import Piece, Text

_DELIMITERS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars"}


def _lines(piece: Piece) -> list[str]:
    return piece.data.decode().split("\n")[:-1]


def _head(text: Text) -> list[str]:
    head: list[str] = []
    for piece in text.pieces():
        head += [line.decode() for line in piece.data.split(b"\n", limits.HEAD_LINES)[:-1]]
        if len(head) >= limits.HEAD_LINES:
            break
    return head[: limits.HEAD_LINES]


def _head_rows(head: list[str], delimiter: str) -> list[Row]:
    """Each row under the last of its lines. An open quote in a title must not hide the header."""
    rows, start = [], 0
    while start < len(head):
        reader = csv.reader((f"{line}\n" for line in head[start:]), delimiter=delimiter, skipinitialspace=True)
        cells = []
        with suppress(csv.Error):
            cells = next(reader)
        is_left_open = reader.line_num > 1 and start + reader.line_num == len(head)
        start += 1 if is_left_open else reader.line_num
        rows.append((start, [] if is_left_open else cells))
    return rows


class DelimitedTable(Table):
    def __init__(self, source: Source, faults: FaultList, score: Score) -> None:
        self.text = Text(source.path, faults)
        head = _head(self.text)
        delimiters = list(_DELIMITERS)
        if head and (named := re.fullmatch(r'"?sep=([^\w"])"?[;,\t ]*', head[0], re.IGNORECASE | re.ASCII)):
            delimiters, head[0] = [named[1]] if named[1].isascii() else delimiters, ""
        rows = {delimiter: _head_rows(head, delimiter) for delimiter in delimiters}
        best = {delimiter: best_header(found, score) for delimiter, found in rows.items()}
        self.delimiter = max(best, key=lambda found: (best[found][0], len(best[found][1][1]) > 1))
        super().__init__(source, faults, best[self.delimiter][1], rows[self.delimiter])

    @property
    def form(self) -> str:
        return f"CSV with {_DELIMITERS.get(self.delimiter, repr(self.delimiter))} in {self.text.encoding or 'UTF-8'}"

    def blocks(self) -> Iterator[Block]:
        parsed = ahead((piece, self._regular_block(piece)) for piece in self.text.pieces())
        done, size = 0, self.source.path.stat().st_size
        for piece, block in parsed:
            if block:
                yield block
            else:
                yield from self._as_blocks(self._any_rows(piece, (later for later, _ in parsed)))
            done += len(piece.data)
            self.source.report.progress(min(done / size, 1))

    def _regular_block(self, piece: Piece) -> Block | None:
        """None unless every line is one row with all its cells, and quotes only stand around whole cells."""
        data, width, delimiter = piece.data, len(self.header), self.delimiter.encode()
        cells = data.count(delimiter, 0, data.index(b"\n")) + 1
        if piece.first_line <= self.last_head_line or not self.fewest_cells <= cells <= width + 100:
            return None
        schema = dict.fromkeys(map(str, range(cells)), pl.String)
        try:
            frame = pl.read_csv(data, has_header=False, separator=self.delimiter, quote_char=None, schema=schema)
        except pl.exceptions.PolarsError:
            return None
        if frame.height != piece.lines or any(extra.count() for extra in frame.get_columns()[width:]):
            return None
        # polars fills a short row up with nulls.
        if frame.to_series(cells - 1).has_nulls() and data.count(delimiter) != piece.lines * (cells - 1):
            return None
        if b'"' in data:
            is_open = pl.all().str.contains('^ *"') & ~pl.all().str.contains('^"[^"]*"$')
            if frame.select(pl.any_horizontal(is_open.any())).item():
                return None
            frame = frame.select(pl.all().str.replace('^"(.*)"$', "$1").replace("", None))
        frame = frame.with_columns(pl.lit(None, pl.String).alias(str(n)) for n in range(cells, width))[:, :width]
        has_empty_rows = (
            frame.to_series(0).has_nulls() and frame.select(pl.all_horizontal(pl.all().is_null()).any())[0, 0]
        )
        if has_empty_rows or frame.to_series(width - 1).eq(self.header[-1]).any():
            return None
        return Block(np.arange(piece.first_line, piece.first_line + piece.lines), frame)

    def _any_rows(self, piece: Piece, later: Iterator[Piece]) -> Iterator[Row]:
        """The rows of a piece, and of later ones as long as a quoted cell runs on into them."""
        skipped = max(self.last_head_line + 1 - piece.first_line, 0)
        waiting = deque(_lines(piece)[skipped:])

        def lines() -> Iterator[str]:
            while waiting or (following := next(later, None)):
                if not waiting and following:
                    waiting.extend(_lines(following))
                yield waiting.popleft() + "\n"

        reader = csv.reader(lines(), delimiter=self.delimiter, skipinitialspace=True, strict=True)
        while waiting:
            line = piece.first_line + skipped + reader.line_num
            try:
                yield line, next(reader)
            except csv.Error as error:
                message = f"A cell is too long, or its quotes do not close where it ends ({error})."
                raise self.faults.fatal(line, "", message) from None
