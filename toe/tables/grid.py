"""A table in a file, whatever its format: a header, and blocks of rows of text."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import polars as pl

from toe.market.quantities import Integers
from toe.tables import limits
from toe.tables.cells import shown
from toe.tables.faults import FaultList
from toe.tables.kinds import Source

Row = tuple[int, list[str]]
#: How well a row does as the header: 0 for not at all.
Score = Callable[[list[str]], int]

_BLOCK_CELLS = 500_000
_CELLS_SCORED = 80


@dataclass(frozen=True)
class Block:
    lines: Integers
    #: A column of text for each cell of the header. An empty cell is null or empty.
    frame: pl.DataFrame

    def cells(self, column: int) -> pl.Series:
        return self.frame.to_series(column)

    def distinct(self, columns: Sequence[int]) -> tuple[list[tuple[str, ...]], Integers]:
        """The different combinations of these columns' cells, and which one each row has.

        Points, times and words repeat, so reading each once is what makes a long file quick.
        """
        if not columns:
            return [()], np.zeros(len(self.lines), np.int64)
        cells = [self.cells(column).fill_null("") for column in columns]
        joined = cells[0] if len(cells) == 1 else pl.select(pl.concat_str(cells, separator="\0")).to_series()
        texts = joined.unique(maintain_order=True)
        places = joined.cast(pl.Enum(texts)).to_physical().to_numpy().astype(np.int64)
        return [tuple(text.split("\0")) for text in texts.to_list()], places


def best_header(rows: Iterable[Row], score: Score) -> tuple[int, Row]:
    """The first row with the highest score. Those above it are titles."""
    scored = [(score([shown(cell) for cell in row[1][:_CELLS_SCORED]]), row) for row in rows if is_filled(row[1])]
    return max(scored, key=lambda found: found[0], default=(-1, (1, [])))


def is_filled(cells: Iterable[str]) -> bool:
    return any(map(shown, cells))


class Table(ABC):
    #: Empty in a workbook.
    delimiter = ""

    def __init__(self, source: Source, faults: FaultList, header: Row, above: Iterable[Row]) -> None:
        self.source, self.faults = source, faults
        self.header_line = header[0]
        self.header = [shown(cell) for cell in header[1]]
        while self.header and not self.header[-1]:
            self.header.pop()
        if not self.header:
            raise faults.fatal(1, "", "The file is empty.")
        self.titles = [row for row in above if row[0] < self.header_line and is_filled(row[1])]
        #: Rows on later lines are data. A reader that finds no header moves it up.
        self.last_head_line = self.header_line
        #: A shorter row has lost a cell, and nobody can tell which.
        self.fewest_cells = len(self.header)
        self._misshapen: set[int] = set()

    @property
    @abstractmethod
    def form(self) -> str:
        """In words. Complete once all blocks are read."""

    @abstractmethod
    def blocks(self) -> Iterator[Block]:
        """The filled rows below the header. Each call starts at the top."""

    def rows(self) -> Iterator[tuple[int, tuple[str, ...]]]:
        count = 0
        for block in self.blocks():
            if (count := count + len(block.lines)) > limits.LISTED_ROWS:
                raise self.faults.fatal(None, "", f"The file has more than the limit of {limits.LISTED_ROWS:,} rows.")
            yield from zip(block.lines.tolist(), block.frame.fill_null("").iter_rows(), strict=True)

    def refuse_header(self, message: str) -> Exception:
        return self.faults.fatal(self.header_line, "", message)

    def report_form(self, layout: str = "") -> None:
        titles = f"title lines skipped: {len(self.titles)}" if self.titles else ""
        self.source.report.notes.insert(0, "Format: " + ", ".join(filter(None, (layout, self.form, titles))))

    def _as_blocks(self, rows: Iterable[Row]) -> Iterator[Block]:
        width = len(self.header)
        fitting = (row for row in rows if row[0] > self.last_head_line and is_filled(row[1]) and self._fits(*row))
        while batch := list(islice(fitting, _BLOCK_CELLS // width + 1)):
            padded = (cells if len(cells) == width else (cells + [""] * width)[:width] for _, cells in batch)
            columns = [pl.Series(str(n), cells, pl.String) for n, cells in enumerate(zip(*padded, strict=True))]
            yield Block(np.array([line for line, _ in batch], np.int64), pl.DataFrame(columns))

    def _fits(self, line: int, cells: list[str]) -> bool:
        width = len(self.header)
        if len(cells) >= self.fewest_cells and not is_filled(cells[width:]):
            # Downloads that were joined end to end repeat their header.
            is_header = shown(cells[0]) == self.header[0] and list(map(shown, cells[:width])) == self.header
            return not is_header or self.last_head_line < self.header_line
        if line not in self._misshapen:
            self._misshapen.add(line)
            is_split = self.delimiter == "," and len(cells) > width
            advice = " A cell with a comma in it, such as a decimal comma, needs quotes." if is_split else ""
            self.faults.add(line, "", f"The row has {len(cells)} cells and the header {width}.{advice}")
        return False
