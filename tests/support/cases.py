"""Comparing exports with a case's expected files. Only expected cells count, and an empty one matches anything."""

import csv
from datetime import datetime
from decimal import Decimal

_KEY = ("activation", "ean", "brp", "role", "supplier", "fsp", "type", "due_at", "received_at", "start", "day")
_SUMS = ("perimeter-corrections", "transfer-volumes", "nominations")


def _value(name, text):
    if text and (name == "start" or name.endswith("_at")):
        return datetime.fromisoformat(text)
    return Decimal(text) if text and name.endswith(("mw", "mwh", "percent")) else text


def _by_key(kind, rows, names):
    rows = [{name: _value(name, row[name]) for name in names} for row in rows]
    if kind in _SUMS:
        rows = [row for row in rows if any(row[name] for name in names if name.endswith("mw"))]
    keyed = {tuple(row[name] for name in _KEY if name in names): row for row in rows}
    assert len(keyed) == len(rows)
    return keyed


def assert_matches(expected_file, rows):
    with expected_file.open() as file:
        reader = csv.DictReader(file)
        expected = _by_key(expected_file.stem, list(reader), reader.fieldnames)
    actual = _by_key(expected_file.stem, rows, reader.fieldnames)
    assert expected
    assert actual.keys() == expected.keys()
    for key, row in expected.items():
        given = {name: cell for name, cell in row.items() if cell != ""}
        assert {name: actual[key][name] for name in given} == given
