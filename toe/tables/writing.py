"""Writing rows as CSV, JSON or a workbook. Text that users typed never becomes a formula."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any

from toe.market.quantities import format_decimal
from toe.market.time import format_instant
from toe.market.values import format_yes_no
from toe.tables.kinds import Cell

Rows = Iterable[Sequence[Cell]]

_SHEET_ROWS = 1_048_575
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(text: str) -> str:
    """A spreadsheet that opens a CSV file shows a cell with a leading apostrophe as text."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def as_text(cell: Cell) -> str:
    match cell:
        case None:
            return ""
        case Decimal():
            return format_decimal(cell)
        case datetime():
            return format_instant(cell)
        case bool():
            return format_yes_no(cell)
    return str(cell)


def _write_csv(out: IO[bytes], columns: Sequence[str], rows: Rows) -> None:
    text = io.TextIOWrapper(out, encoding="utf-8", newline="")
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([guard(cell) if isinstance(cell, str) else as_text(cell) for cell in row] for row in rows)
    text.detach()


def _write_json(out: IO[bytes], columns: Sequence[str], rows: Rows) -> None:
    out.write(b"[")
    for index, row in enumerate(rows):
        cells = (as_text(cell) if isinstance(cell, Decimal | date) else cell for cell in row)
        line = json.dumps(dict(zip(columns, cells, strict=True)), ensure_ascii=False)
        out.write(f"{',' if index else ''}\n{line}".encode())
    out.write(b"\n]\n")


def new_workbook(out: IO[bytes], **options: bool) -> Any:
    import xlsxwriter

    return xlsxwriter.Workbook(out, {"strings_to_formulas": False, "strings_to_urls": False, **options})


def write_cell(sheet: Any, row: int, column: int, cell: Cell, style: Any = None) -> None:
    """Numbers as numbers. EANs and times stay text, because Excel keeps 15 digits and no offset."""
    if isinstance(cell, Decimal | int) and not isinstance(cell, bool):
        sheet.write_number(row, column, cell, style)
    elif cell not in (None, ""):
        sheet.write_string(row, column, as_text(cell), style)


def _write_xlsx(out: IO[bytes], columns: Sequence[str], rows: Rows) -> None:
    with new_workbook(out, constant_memory=True) as workbook:
        bold = workbook.add_format({"bold": True})

        def new_sheet() -> Any:
            sheet = workbook.add_worksheet()
            sheet.set_column(0, len(columns) - 1, 24)
            sheet.freeze_panes(1, 0)
            sheet.write_row(0, 0, columns, bold)
            return sheet

        sheet = new_sheet()
        for index, row in enumerate(rows):
            if index and index % _SHEET_ROWS == 0:
                sheet = new_sheet()
            for column, cell in enumerate(row):
                write_cell(sheet, index % _SHEET_ROWS + 1, column, cell)


WRITERS: dict[str, Callable[[IO[bytes], Sequence[str], Rows], None]] = {
    "csv": _write_csv,
    "xlsx": _write_xlsx,
    "json": _write_json,
}
