"""Numbers with a decimal comma or point. One mark holds for a whole file, and is never guessed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from toe.market.values import InvalidValueError, quoted
from toe.tables.cells import NUMERIC, clean, shown
from toe.tables.grid import Table

_NAMES = {",": "comma", ".": "point"}
_SPACES = " \u00a0\u202f\u2009'\u2019"
#: A decimal and a whole number with grouped thousands look the same in this form alone.
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = f"[0-9]*|[1-9][0-9]{{0,2}}([{grouping}{_SPACES}])[0-9]{{3}}(?:\\1[0-9]{{3}})*"
    return re.compile(f"[+-]?(?=[{mark}]?[0-9])(?:{whole})(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?")


_WRITTEN_WITH = {",": _pattern(",", "."), ".": _pattern(".", ",")}


def _with_plain_sign(text: str) -> str:
    return text.removeprefix("'").replace("\N{MINUS SIGN}", "-")


def _marks_of(text: str) -> list[str]:
    """The decimal marks with which this is a number."""
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(text)]


@dataclass(frozen=True)
class DecimalMark:
    mark: str
    #: Why it is this one.
    because: str = ""
    #: Between semicolons a comma is decimal, so 1,234 is not taken for a thousand on other numbers' word.
    doubts_grouping: bool = False

    def plain(self, cell: str) -> str:
        """With a decimal point and without grouping. What is no number comes back as it is."""
        text = _with_plain_sign(clean(cell))
        if cell.startswith(NUMERIC) or not (marks := _marks_of(text)):
            return text
        if self.mark not in marks:
            raise InvalidValueError(
                f"{quoted(text)} has a decimal {_NAMES[marks[0]]}, but {self.because}. Use one mark throughout."
            )
        if self.doubts_grouping and "," in text and _EITHER.fullmatch(text):
            raise InvalidValueError(_could_be_either(text))
        return "".join(letter for letter in text if letter == self.mark or letter not in f".,{_SPACES}").replace(
            ",", "."
        )


def _could_be_either(text: str) -> str:
    return (
        f"{quoted(text)} could be {text.replace(',', '.')} as a decimal or {re.sub('[.,]', '', text)} with grouped "
        "thousands. Give --decimal comma or --decimal point."
    )


def decimal_mark(table: Table, columns: Sequence[int]) -> DecimalMark:
    """As the option says, or the first number that can be read in one way only, or else the delimiter."""
    found = _find_mark(table, columns) if columns else None
    if found:
        table.source.report.notes.append(f"Numbers: decimal {_NAMES[found.mark]}")
    return found or DecimalMark(".", "the numbers before it have none")


def _find_mark(table: Table, columns: Sequence[int]) -> DecimalMark | None:
    if chosen := table.source.options.decimal:
        return DecimalMark("," if chosen == "comma" else ".", f"--decimal says {chosen}")
    usual = {";": ",", ",": "."}.get(table.delimiter, "")
    doubtful: dict[str, tuple[int, int, str]] = {}
    for block in table.blocks():
        for column in columns:
            cells = block.cells(column)
            marked = pl.DataFrame({"line": block.lines, "cell": cells}).filter(
                cells.str.contains("[.,]") & ~cells.str.starts_with(NUMERIC)
            )
            # One doubtful number for each mark is enough, and a long file may hold no others.
            either_mark = pl.col("cell").str.extract(f"^{_EITHER.pattern}$")
            for line, cell in marked.filter(either_mark.is_null() | either_mark.is_first_distinct()).iter_rows():
                text = _with_plain_sign(shown(cell).removeprefix("=").strip('"'))
                if either := _EITHER.fullmatch(text):
                    doubtful.setdefault(either[1], (line, column, text))
                elif len(marks := _marks_of(text)) == 1:
                    doubts = marks[0] == "." and usual == "," and "," not in text
                    return DecimalMark(marks[0], f"line {line} has {quoted(text)}", doubts)
    for mark, (line, column, text) in doubtful.items():
        if mark != usual:
            raise table.faults.fatal(line, table.header[column], _could_be_either(text))
    return DecimalMark(usual, f"the other numbers have a {_NAMES[usual]}") if doubtful else None
