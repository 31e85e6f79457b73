"""Fuzzes the readers, which may refuse a file but never crash or hang. It needs atheris and no database.

python -m tests.files.fuzz -max_total_time=120 -timeout=10
"""

import io
import os
import sys
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

import atheris
import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
with atheris.instrument_imports(include=["toe.tables", "settlement.tables"]):
    django.setup()
    from tests.files import test_prices, test_reading
    from tests.files.readers import SAMPLES, Reader, workbook
    from tests.support.market import A
    from toe.tables import text
    from toe.tables.faults import FileRefusedError

FOLDER = Path(os.environ["TOE_HOME"])
READER = Reader(FOLDER)
#: The first byte of an input chooses among these.
TARGETS = [
    READER.metering,
    lambda content: READER.metering(content, ean=A, stamps="end", unit="kW"),
    READER.prices,
    lambda content: READER.rows(content, "pool"),
    lambda content: READER.rows(content, "notifications"),
    lambda content: READER.rows(test_reading.with_sheet(lambda xml: content), "pool"),
]
text.FIRST_PIECE_BYTES, text.PIECE_BYTES = 128, 1024


def read(data):
    if data:
        with suppress(FileRefusedError):
            TARGETS[data[0] % len(TARGETS)](data[1:])


def seeds():
    book = workbook(pool=[test_reading.HEADER, test_reading.ROW])
    for path in SAMPLES.glob("*/*.csv"):
        yield 0, path.read_bytes()[:700].rpartition(b"\n")[0]
    yield 1, b"Datum;Uur;Waarde\n" + b"".join(b"26/10/2025;%s;1\n" % t for t in (b"02:15", b"02:15", b"23:45", b"0:00"))
    yield 2, test_prices.a44(test_prices.time_series(test_prices.period({1: 5, 3: 7}))).encode()
    yield 2, (test_prices.OLD + "26.10.2025 02:00 - 26.10.2025 03:00,5,EUR\n" * 2).encode()
    yield 2, b"2025-03-19 10:00+01:00,5.5\n2025-03-19 11:00+01:00,7\n"
    yield 3, "\n".join(map(";".join, (test_reading.HEADER, test_reading.ROW))).encode()
    yield 3, book
    yield 4, f"activation,fsp,type,received_at,ean,start,mw\nA,F,0,19/3/2025 9:54,{A},2025-03-19T17:00Z,1".encode()
    yield 5, zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet1.xml")


if __name__ == "__main__":
    corpus = Path(tempfile.mkdtemp(dir=FOLDER))
    for number, (target, content) in enumerate(seeds()):
        (corpus / str(number)).write_bytes(bytes([target]) + content)
    atheris.Setup([*sys.argv, str(corpus)], read)
    atheris.Fuzz()
