"""Random series, written in random forms, come back exactly."""

import csv
import io
import random
from decimal import Decimal

import pytest

from settlement.tables.metering import spool
from tests.files.readers import workbook
from tests.support.market import BRUSSELS, QUARTER, A, B, C, iso, quarter_hours
from toe.tables import text

#: Watts for one of each: power is four times the energy of a quarter-hour.
UNITS = {"W": 1, "kW": 1000, "MW": 10**6, "Wh": 4, "kWh": 4000, "MWh": 4 * 10**6}
DAYS = [("2025-10-26", "2025-10-26"), ("2025-03-30", "2025-03-30"), ("2024-12-31", "2025-01-01")]
NAMES = [("EAN", "Start", "End", "Power", "date", "time"), ("ean-code", "Van", "Tot", "Vermogen", "datum", "tijdstip")]
NAMES += [(" Code EAN", "DÉBUT", "Fin", "Puissance", "date", "heure")]


class Form:
    def __init__(self, chance):
        self.chance = pick = chance
        self.is_workbook, self.is_wide, self.ends, self.has_offset, self.is_split = (
            pick.random() < p for p in (0.2, 0.3, 0.4, 0.4, 0.3)
        )
        self.unit, self.names = pick.choice(list(UNITS)), pick.choice(NAMES)
        self.date = pick.choice(["%Y-%m-%d", "%d/%m/%Y", "%d-%m-%Y", "%d.%m.%Y"])
        self.clock = pick.choice(["%H:%M", "%H:%M:%S"]) + "%z" * self.has_offset
        self.mark, self.grouping = pick.choice([(".", ""), (",", ""), (".", ","), (",", "."), (",", "\u00a0")])
        self.ean = pick.choice(["{}", '="{}"', "={}", "'{}"] if not self.is_workbook else ["{}", " {} "])

    def number(self, watts):
        if watts is None:
            return ""
        value = Decimal(watts) / UNITS[self.unit]
        if self.is_workbook:
            return float(value)
        return f"{value:,f}".translate({ord(","): self.grouping, ord("."): self.mark})

    def time(self, start):
        local = (start + QUARTER * self.ends).astimezone(BRUSSELS)
        if self.is_workbook and not self.has_offset:
            return [local.date(), local.time()] if self.is_split else [local.replace(tzinfo=None)]
        cells = [local.strftime(self.date), local.strftime(self.clock)]
        return cells if self.is_split else [" ".join(cells)]

    def table(self, readings, eans, starts):
        ean, start, end, power, date, clock = self.names
        name = end if self.ends else start
        times = [f"{name} ({date})", f"{name} ({clock})"] if self.is_split else [name]
        if self.is_wide:
            header = [*times, *(f"{code} [{self.unit}]" for code in eans)]
            rows = [[*self.time(s), *(self.number(readings[code, s]) for code in eans)] for s in starts]
        else:
            header = [ean, *times, f"{power} ({self.unit})"]
            keys = sorted(readings, key=self.chance.choice([lambda key: key, lambda key: key[::-1]]))
            rows = [[self.ean.format(code), *self.time(s), self.number(readings[code, s])] for code, s in keys]
        if self.has_offset:
            rows += self.chance.sample(rows, 3)
            self.chance.shuffle(rows)
        order = self.chance.sample(range(len(header)), len(header))
        titles = self.chance.choice([[], [["Relevé, mars; 2025"], []]])
        return titles + [[row[place] for place in order] for row in (header, *rows)]

    def file(self, rows):
        if self.is_workbook:
            return workbook(Blad1=rows)
        pick, out = self.chance.choice, io.StringIO()
        quoting = pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(out, delimiter=pick(",;\t"), lineterminator=pick(["\n", "\r\n", "\r"]), quoting=quoting).writerows(
            rows
        )
        return out.getvalue().encode(pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(80))
def test_a_random_series_in_a_random_form_comes_back_exactly(read, monkeypatch, seed):
    chance = random.Random(seed)
    if seed % 2:
        monkeypatch.setattr(text, "FIRST_PIECE_BYTES", chance.randrange(20, 200))
        monkeypatch.setattr(text, "PIECE_BYTES", chance.randrange(1000, 5000))
        monkeypatch.setattr(spool, "GROUP_ROWS", 150)
    eans, starts = [A, B, C][: chance.randint(1, 3)], quarter_hours(*chance.choice(DAYS))
    readings = {
        (ean, start): None if chance.random() < 0.03 else chance.randint(-(10**9), 10**9) // 10 ** chance.randrange(9)
        for ean in eans
        for start in starts
    }
    form = Form(chance)
    # Whole watts have no decimals that would show which mark groups thousands.
    options = {"decimal": "comma" if form.mark == "," else "point"} if form.unit == "W" and form.grouping else {}
    found = read.metering(form.file(form.table(readings, eans, starts)), **options)
    assert found == {(ean, iso(start)): watts for (ean, start), watts in readings.items()}
