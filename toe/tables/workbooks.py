"""Excel workbooks. They are surveyed before the library unpacks them, since it would take any amount of memory."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from toe.market.values import InvalidValueError, listed, quoted
from toe.tables import limits
from toe.tables.cells import BROKEN, NUMERIC, key_of
from toe.tables.faults import FaultList
from toe.tables.grid import Block, Row, Score, Table, best_header
from toe.tables.kinds import Source

_DAMAGED = "The workbook is damaged. Open it in Excel and save it again as .xlsx."
#: What the library makes of the time 24:00.
_ONE_WHOLE_DAY = date(1900, 1, 1)
_REFERENCE = re.compile(r"([A-Za-z]{1,3})([0-9]{1,7})")


def is_workbook(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


@lru_cache(1000)
def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("@")) * 26**place for place, letter in enumerate(reversed(letters.upper())))


@dataclass
class _Survey:
    """What one XML part of a workbook holds."""

    #: The cells that the library gives as empty although they are not: errors, and formulas never calculated.
    suspect: set[tuple[int, int]] = field(default_factory=set)
    #: Sheets' names to the ids of relations, and those to the names of parts.
    links: dict[str, str] = field(default_factory=dict)
    row: int = 0
    column: int = 0
    height: int = 0
    width: int = 0
    cell_type: str = ""

    def read(self, part: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = self._refuse_entities
        parser.StartElementHandler = self._element
        parser.ParseFile(part)

    def _refuse_entities(self, *_: object) -> None:
        raise InvalidValueError("The workbook declares XML entities or a document type, which are not accepted.")

    def _element(self, name: str, attributes: dict[str, str]) -> None:
        match name.rpartition(":")[2]:
            case "c":
                self.cell_type = attributes.get("t", "")
                if "r" not in attributes:
                    self.column += 1
                elif found := _REFERENCE.fullmatch(attributes["r"]):
                    self.row, self.column = int(found[2]), _column_number(found[1])
                else:
                    raise InvalidValueError(_DAMAGED)
            case "v" | "is" | "f" as tag:
                if self.cell_type == "e" or (tag == "f" and self.cell_type != "str"):
                    self.suspect.add((self.row, self.column))
                self.height, self.width = max(self.height, self.row), max(self.width, self.column)
                self._check_cells(self.height * self.width)
            case "row":
                self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            case "sst":
                self._check_cells(int(attributes.get("uniqueCount", 0)))
            case "sheet":
                ids = [value for key, value in attributes.items() if key.endswith(":id")]
                self.links[attributes.get("name", "")] = "".join(ids)
            case "Relationship":
                self.links[attributes.get("Id", "")] = PurePosixPath(attributes.get("Target", "")).name

    def _check_cells(self, count: int) -> None:
        if count > limits.SHEET_CELLS:
            raise InvalidValueError(f"A sheet spans more than the limit of {limits.SHEET_CELLS:,} cells.")


@contextmanager
def _refusing(faults: FaultList) -> Iterator[None]:
    try:
        yield
    except InvalidValueError as error:
        raise faults.fatal(None, "", str(error)) from None
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, CalamineError):
        raise faults.fatal(None, "", _DAMAGED) from None
    except (ValueError, LookupError, OverflowError, EOFError, OSError, RuntimeError):
        # What zipfile and expat raise for impossible offsets, methods and encodings.
        raise faults.fatal(None, "", _DAMAGED) from None
    except BaseException as error:
        # A panic of the Rust library, whose class cannot be imported.
        if type(error).__name__ != "PanicException":
            raise
        raise faults.fatal(None, "", _DAMAGED) from None


def _survey(path: Path) -> dict[str, set[tuple[int, int]]]:
    """The suspect cells of each sheet."""
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InvalidValueError("The file is an archive but no .xlsx workbook. Unpack it, or save it as .xlsx.")
        # zipfile stops at the declared size and then checks the sum, so a part cannot lie about its size.
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            raise InvalidValueError(limits.too_large("The unpacked workbook", limits.UNPACKED_WORKBOOK_BYTES))
        surveys: dict[str, _Survey] = {}
        for part in archive.infolist():
            with archive.open(part) as content:
                if part.filename.lower().endswith((".xml", ".rels")):
                    surveys.setdefault(part.filename, _Survey()).read(content)
    parts = {PurePosixPath(name).name: survey for name, survey in surveys.items()}
    targets = surveys["xl/_rels/workbook.xml.rels"].links
    return {name: parts[targets[link]].suspect for name, link in surveys["xl/workbook.xml"].links.items()}


def _text(value: Any) -> str:
    match value:
        case str():
            return value.replace("\0", "").replace(NUMERIC, "").replace("\r\n", "\n")
        case bool():
            return str(value).lower()
        case int() | float():
            # Excel shows 15 digits. What lies beyond is the noise of binary fractions.
            return f"{NUMERIC}{value:.15g}"
        case datetime() if 1901 < value.year < 9999:
            # A time is stored as a fraction of a day, and a filled series drifts by milliseconds.
            return str((value + timedelta(seconds=0.5)).replace(microsecond=0))
        case date() if value == _ONE_WHOLE_DAY:
            return "24:00:00"
        case date():
            return f"{value:%Y-%m-%d} 00:00:00"
        case time():
            value = datetime.combine(date.min, value) - datetime.combine(date.min, time.min)
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


class Workbook:
    def __init__(self, path: Path, faults: FaultList) -> None:
        self.faults = faults
        with _refusing(faults), path.open("rb") as file:
            self._suspect = _survey(path)
            self._book = CalamineWorkbook.from_filelike(file)
        self.sheets = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
        self._sheet = lru_cache(1)(self._book.get_sheet_by_name)

    def height(self, name: str) -> int:
        with _refusing(self.faults):
            return (self._sheet(name).end or (-1, 0))[0] + 1

    def rows(self, name: str) -> Iterator[Row]:
        with _refusing(self.faults):
            sheet, suspect = self._sheet(name), self._suspect.get(name)
            if sheet.start is None:
                return
            # The library gives the empty rows above the first cell, but not the empty columns before it.
            for line, values in enumerate(sheet.iter_rows(), 1):
                cells = list(map(_text, values))
                if suspect:
                    numbered = enumerate(cells, sheet.start[1] + 1)
                    cells = [BROKEN if not cell and (line, n) in suspect else cell for n, cell in numbered]
                yield line, cells


class SheetTable(Table):
    def __init__(self, source: Source, faults: FaultList, score: Score) -> None:
        self.book = Workbook(source.path, faults)
        sheets = self.book.sheets
        named = [name for name in sheets if key_of(name) == key_of(source.options.sheet or source.kind)]
        if not sheets or (source.options.sheet and not named):
            message = f"The workbook has no such sheet. Its visible sheets are: {', '.join(sheets) or 'none'}."
            raise faults.fatal(None, "", message)
        heads = {name: list(islice(self.book.rows(name), limits.HEAD_LINES)) for name in named or sheets}
        best = {name: best_header(head, score) for name, head in heads.items()}
        self.sheet = max(best, key=lambda name: best[name][0])
        if len(fitting := [name for name in best if best[name][0] >= 2]) > 1:
            message = f"The sheets {listed(map(quoted, fitting), 'and')} could each hold the data. Give --sheet."
            raise faults.fatal(None, "", message)
        super().__init__(source, faults, best[self.sheet][1], heads[self.sheet])

    @property
    def form(self) -> str:
        return f"sheet {quoted(self.sheet)} of a workbook"

    def blocks(self) -> Iterator[Block]:
        for block in self._as_blocks(self.book.rows(self.sheet)):
            yield block
            self.source.report.progress(int(block.lines[-1]) / self.book.height(self.sheet))
