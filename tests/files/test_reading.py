"""The reader that all kinds share, and its limits."""

import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest

from tests.files.readers import real, refusal, wall, workbook
from tests.support.market import A, at
from toe.market.quantities import parse_decimal
from toe.market.time import parse_instant
from toe.tables import limits
from toe.tables.kinds import Column

HEADER = ["EAN-code", "FSP", "Dienst", "Max up (MW)", "Max down (MW)", "Baseline", "Monday category", "Ajustement"]
HEADER += ["Begindatum", "Date de fin", "Opmerking"]
ROW = [f"'{A}", "FSP-A", "DA/ID", "1 200,5", "n.v.t.", "High X of Y*", "Ja", "non", "1/02/2025", "", "Société"]
POOL = {
    "ean": A, "fsp": "FSP-A", "service": "da_id", "max_up_mw": Decimal("1200.5"), "max_down_mw": None,
    "baseline": "high_x_of_y_star", "monday_category": True, "adjustment": False, "first_day": date(2025, 2, 1),
    "last_day": None,
}  # fmt: skip
PARTIES = "code,name,roles\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize(("top", "delimiter", "end"), [("Pool;;", ";", "\r\n"), ("", "\t", "\r"), ("sep=^", "^", "\n")])
def test_a_list_as_excel_saves_it(read, encoding, top, delimiter, end):
    text = end.join([top, "", delimiter.join(HEADER), delimiter.join(ROW), delimiter * 10])
    assert read.rows(text.encode(encoding), "pool") == {4: POOL}


def test_a_list_in_a_workbook(read):
    row = [A, "FSP-A", "da_id", 1200.5, "N/A", "high_x_of_y_star", True, False, wall("2025-02-01")]
    assert read.rows(workbook(Uitleg=[["Lees mij"]], Blad1=[[], ["", *HEADER], ["", *row]]), "pool") == {3: POOL}


@pytest.mark.parametrize(
    ("place", "cell", "said"),
    [
        (0, float(A), "turned into a number"),
        (0, A[:15] + "000", "turned into a number"),
        (6, "misschien", "not yes or no"),
        (8, "2025-02-01 10:00", "whole days"),
        (9, ("=A99", "#REF!"), "spreadsheet error"),
        (9, 45000, "is a number, not a date"),
    ],
)
def test_cells_that_a_spreadsheet_spoilt_are_refused(read, place, cell, said):
    row = [*ROW[:place], cell, *ROW[place + 1 :]]
    found = refusal(read.rows, workbook(pool=[HEADER, row]), "pool")
    assert found.startswith("line 2, column ")
    assert said in found


def test_of_two_fitting_sheets_one_must_be_chosen(read):
    content = workbook(Oud=[HEADER], Nieuw=[HEADER, ROW])
    assert "Give --sheet" in refusal(read.rows, content, "pool")
    assert read.rows(content, "pool", sheet="nieuw") == {2: POOL}


def test_times_without_an_offset_are_brussels_time(read):
    columns = [Column("received_at", parse_instant)]
    assert read.rows("Ontvangen (datum);Ontvangen (uur)\n19 mrt 2025;16u54", columns) == {
        2: {"received_at": at("2025-03-19T15:54Z")}
    }
    assert "could be either" in refusal(read.rows, "received_at\n26/10/2025 02:30", columns)


def test_a_kind_can_name_aliases_and_ignore_other_columns(read):
    columns = [
        Column("start", parse_instant, aliases=["DateTime"]),
        Column("si", parse_decimal, aliases=["System imbalance"]),
    ]
    path = real("imbalance/*")
    assert "'Quality status' is unknown" in refusal(read.rows, path, columns)
    assert read.rows(path, columns, ignore_unknown=True)[2] == {
        "start": at("2023-05-23T05:15"),
        "si": Decimal("71.283"),
    }


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "line 1: The file is empty."),
        (b"code,name\n", "line 1: The header lacks roles."),
        (b"code,name,naam,roles\n", "line 1: The columns 'name' and 'naam' could each be name."),
        (b"code,name,roles\nA,a\0b,fsp\n", "line 2: The line holds a NUL byte"),
        (b"code,name,roles\nA,\x81,fsp\n", "line 2: The line is not Windows-1252 text"),
        (b"code,name,roles\nA,\xc3\xa9,fsp\nB,\xe9,fsp\n", "line 3: The line is not UTF-8 text"),
        (b"code,name,roles\nA,\xe9,fsp\nB,\xc3\xa9,fsp\n", "line 3: The line is not Windows-1252 text"),
        (PARTIES.encode("utf-16") + b"\x00\xd8", "line 2: The line holds a character that cannot be decoded"),
        (b'code,name,roles\nA,"open,fsp\nB,b,fsp\n', "line 2: A cell is too long, or its quotes do not close"),
        (b"\xd0\xcf\x11\xe0....", "The file is an old or password-protected Excel workbook"),
        (b"PK\x03\x04....", "The workbook is damaged"),
    ],
)
def test_what_is_no_table_is_a_fault(read, content, said):
    assert refusal(read.rows, content, "parties").startswith(said)


@pytest.mark.parametrize(
    "odd", ["", ",,", "X,short", "X,a,fsp,long", 'X,"two\nlines",fsp', 'X,"a,fsp"', 'X,"a ""b""",fsp']
)
def test_a_long_file_is_read_like_a_short_one(read, request, odd):
    def result():
        try:
            return read.rows(text, "parties")
        except Exception as error:
            return str(error)

    text = PARTIES + ('P,"Société",fsp\n' * 25 + f"{odd}\n") * 3
    as_short = result()
    request.getfixturevalue("small_pieces")
    assert result() == as_short


@pytest.mark.parametrize(
    ("limit", "said"),
    [("LINES", "limit of 10 lines"), ("LISTED_ROWS", "limit of 10 rows")],
)
def test_too_many_rows_are_refused(read, monkeypatch, limit, said):
    monkeypatch.setattr(limits, limit, 10)
    assert said in refusal(read.rows, PARTIES + "A,a,fsp\n" * 11, "parties")


def test_a_line_past_the_limit_is_refused(read):
    said = refusal(read.rows, PARTIES + "x" * (limits.LINE_BYTES + 1), "parties")
    assert said == "line 2: The line is larger than the limit of 1 MB."


def with_sheet(change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(pool=[HEADER, ROW]))) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/" in name else old.read(name))
    return out.getvalue()


def test_workbooks_past_the_limits_are_refused_unread(read, monkeypatch):
    far_corner = with_sheet(lambda xml: xml.replace(b'r="K2"', b'r="XFD1048576"'))
    assert "spans more than the limit" in refusal(read.rows, far_corner, "pool")
    entities = with_sheet(lambda xml: xml.replace(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'))
    assert "XML entities" in refusal(read.rows, entities, "pool")
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 1000)
    assert "The unpacked workbook is larger" in refusal(read.rows, workbook(pool=[HEADER]), "pool")
