"""The readers without a database, and files to feed them."""

import io
from datetime import datetime
from pathlib import Path

import pytest
import xlsxwriter

from settlement.rules.words import Quality
from settlement.tables.metering.loading import read_metering
from settlement.tables.prices.loading import read_prices
from tests.support.market import SHARED, A, B, C, iso
from toe.market.quantities import MISSING
from toe.market.time import quarter_start
from toe.tables.faults import FaultList, FileRefusedError
from toe.tables.kinds import Source, import_kinds
from toe.tables.options import Options
from toe.tables.reading import read_rows

SAMPLES = Path(__file__).parent / "samples"
REGISTERED = {int(A), int(B), int(C)}


def real(name):
    if not (SHARED / "data").is_dir():
        pytest.skip("Other publishers' files are not part of the project, and ../shared/data is absent.")
    (path,) = (SHARED / "data").glob(name)
    return path


def workbook(**sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                for place, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write_formula(line, place, cell[0], None, cell[1])
                    else:
                        sheet.write(line, place, cell)
    return out.getvalue()


def wall(text):
    return datetime.fromisoformat(text)


class Reader:
    """Each method takes a path, bytes or text, and the options."""

    def __init__(self, folder):
        self.folder = folder

    def _source(self, content, kind, options):
        if not isinstance(content, Path):
            (self.folder / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
            content = self.folder / "file"
        source = Source(content, "file", Options.parse(options), kind)
        self.notes, self.warnings = source.report.notes, source.report.warnings
        return source

    def metering(self, content, **options):
        """Watts by EAN and start. The qualities are left in `self.qualities`."""
        found, self.qualities = {}, {}

        def take(readings, lines):
            for point, quarter, watts, quality in zip(*(a.tolist() for a in vars(readings).values()), strict=True):
                key = str(point), iso(quarter_start(quarter))
                assert key not in found
                found[key], self.qualities[key] = None if watts == MISSING else watts, Quality.of(quality)

        read_metering(self._source(content, "metering", options), REGISTERED, take)
        return found

    def watts(self, content, **options):
        return list(self.metering(content, **options).values())

    def prices(self, content, **options):
        """In millionths, by start."""
        prices = read_prices(self._source(content, "day-ahead-prices", options))
        return {iso(quarter_start(q)): None if price == MISSING else price for q, price in sorted(prices.items())}

    def rows(self, content, kind, ignore_unknown=False, **options):
        columns = import_kinds()[kind].columns if isinstance(kind, str) else kind
        source, faults = self._source(content, str(kind), options), FaultList("file")
        rows = dict(read_rows(source, columns, faults, ignore_unknown=ignore_unknown))
        faults.raise_any()
        return rows


def refusal(read, *arguments, **options):
    """The first fault, as it is shown."""
    with pytest.raises(FileRefusedError) as refused:
        read(*arguments, **options)
    return str(refused.value.file_faults[0]).removeprefix("file").lstrip(",: ")
