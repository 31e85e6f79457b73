"""Empty files to fill in."""

from collections.abc import Iterable
from typing import IO

from toe.market.quantities import parse_decimal, parse_millionths
from toe.market.time import parse_day
from toe.tables.kinds import ImportKind
from toe.tables.writing import new_workbook

_FORMATS: dict[object, str] = {parse_decimal: "General", parse_millionths: "General", parse_day: "yyyy-mm-dd"}
_TEXT = "@"


def write_blank_workbook(out: IO[bytes], kinds: Iterable[ImportKind]) -> None:
    """A sheet per kind. Columns are formatted as text, so that Excel leaves EANs and offsets as they are typed."""
    with new_workbook(out) as workbook:
        bold = workbook.add_format({"bold": True})
        for kind in kinds:
            sheet = workbook.add_worksheet(kind.name)
            sheet.freeze_panes(1, 0)
            for place, column in enumerate(kind.columns):
                style = workbook.add_format({"num_format": _FORMATS.get(column.type, _TEXT)})
                sheet.set_column(place, place, 26, style)
                sheet.write_string(0, place, column.name, bold)
