"""Reading any table into typed rows. A cell is brought into its plain form before its column parses it."""

from collections.abc import Callable, Iterator, Sequence
from datetime import tzinfo
from functools import lru_cache, partial
from typing import Any

from toe.market.identifiers import parse_ean, parse_gln
from toe.market.quantities import parse_decimal, parse_millionths
from toe.market.time import format_instant, parse_day, parse_instant, parse_quarter
from toe.market.values import InvalidValueError, listed, parse_word, parse_yes_no, quoted
from toe.market.words import label
from toe.tables import cells, headers, stamps
from toe.tables.delimited import DelimitedTable
from toe.tables.faults import FaultList
from toe.tables.grid import Score, Table
from toe.tables.kinds import REQUIRED, Column, Source
from toe.tables.numbers import DecimalMark, decimal_mark
from toe.tables.workbooks import SheetTable, is_workbook

_NUMBERS = (parse_decimal, parse_millionths)
_TIMES = (parse_instant, parse_quarter)

Places = tuple[int, ...]


def open_table(source: Source, faults: FaultList, score: Score) -> Table:
    """The format is recognised from the content, whatever the file is called."""
    return (SheetTable if is_workbook(source.path) else DelimitedTable)(source, faults, score)


def read_rows(
    source: Source, columns: Sequence[Column], faults: FaultList, *, ignore_unknown: bool = False
) -> Iterator[tuple[int, dict[str, Any]]]:
    """The line and the values of each good row. Bad rows go to `faults`.

    An unknown column is refused unless the kind says otherwise, since it may be an optional one misspelt.
    """
    table = open_table(source, faults, lambda row: sum(map(bool, _find(columns, row))))
    present = _present(table, columns, ignore_unknown)
    mark = decimal_mark(table, [places[0] for column, places in present if column.type in _NUMBERS])
    times = [table.header[place] for column, places in present if column.type in _TIMES for place in places]
    zone = zone_in(table, times)
    readers = [(column, places, lru_cache(100_000)(partial(_read, column, mark, zone))) for column, places in present]
    for line, row in table.rows():
        values = {}
        for column, places, read in readers:
            try:
                values[column.name] = read(*(row[place] for place in places))
            except InvalidValueError as error:
                faults.add(line, column.name, str(error))
        if len(values) == len(readers):
            yield line, values
    table.report_form()
    if times:
        source.report.notes.append(f"Times: in {zone} where they have no offset")


def zone_in(table: Table, times: Sequence[str]) -> tzinfo:
    try:
        return stamps.zone_of(times, table.source.options.timezone)
    except InvalidValueError as error:
        raise table.refuse_header(str(error)) from None


def only_one(table: Table, name: str, found: Sequence[Places]) -> Places:
    """The one place of a column, or none."""
    if len(found) > 1:
        names = listed([quoted(table.header[places[0]]) for places in found], "and")
        raise table.refuse_header(f"The columns {names} could each be {name}. Remove or rename all but one.")
    return found[0] if found else ()


def _find(columns: Sequence[Column], header: Sequence[str]) -> list[list[Places]]:
    """For each column, where it could be. A header that is one column's own name is no other's alias."""
    own = {cells.key_of(column.name) for column in columns}
    keys = [cells.key_of(cell) for cell in header]
    found = []
    for column in columns:
        others = own - {cells.key_of(column.name)}
        free = ["" if key in others else cell for key, cell in zip(keys, header, strict=True)]
        if column.type in _TIMES:
            places = headers.find_times(column.name, free, column.aliases)
        else:
            places = [(place,) for place in headers.find(column.name, free, column.aliases)]
        found.append(places)
    return found


def _present(table: Table, columns: Sequence[Column], ignore_unknown: bool) -> list[tuple[Column, Places]]:
    found = list(zip(columns, _find(columns, table.header), strict=True))
    if lacking := [column.name for column, places in found if not places and not column.optional]:
        has = quoted(", ".join(table.header))
        raise table.refuse_header(f"The header lacks {listed(lacking, 'and')}. It has {has}.")
    present = [(column, only_one(table, column.name, places)) for column, places in found if places]
    used = {place for _, places in present for place in places} | set(headers.find("remark", table.header))
    unknown = [quoted(name) for place, name in enumerate(table.header) if name and place not in used]
    if unknown and not ignore_unknown:
        known = listed([column.name for column in columns], "and")
        raise table.refuse_header(f"The column {unknown[0]} is unknown. Remove or rename it: the columns are {known}.")
    return present


def _read(column: Column, mark: DecimalMark, zone: tzinfo, *given: str) -> Any:
    text = " ".join(map(cells.clean, given)).strip()
    may_be_empty = column.empty is not REQUIRED
    if not text and not may_be_empty:
        raise InvalidValueError("The cell is empty.")
    if not text or (may_be_empty and _says_nothing(column, text)):
        return column.empty
    if column.type in _TIMES:
        return column.parse(format_instant(stamps.read_instant(*given, zone=zone)))
    if column.type in _NUMBERS:
        return column.parse(mark.plain(given[0]))
    return column.parse(_plain(column.type, given[0], text))


def _says_nothing(column: Column, text: str) -> bool:
    # NA could be a code or a name, but not a number.
    return column.type is not str and (
        cells.is_not_applicable(text) or (column.type in _NUMBERS and text.upper() == "NA")
    )


def _plain(parse: Callable[[str], Any], cell: str, text: str) -> str:
    if parse is parse_day:
        return stamps.read_day(cell).isoformat()
    if parse is parse_ean:
        return cells.read_ean(cell)
    if parse is parse_gln:
        return cells.plain_digits(text)
    if parse is parse_yes_no:
        return cells.plain_yes_no(text)
    if isinstance(parse, partial) and parse.func is parse_word:
        return next((word for word in parse.keywords["words"] if label(word).lower() == text.lower()), text)
    return text
