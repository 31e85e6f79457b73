"""4-second data in files."""

from collections import Counter
from datetime import date, timedelta
from functools import partial

import numpy as np

from registration.models import DeliveryPoint
from settlement.operations.balancing import store_samples
from settlement.rules.samples import PER_QUARTER, SECONDS
from settlement.rules.words import SampleKind
from toe.market.identifiers import parse_ean, parse_party_code
from toe.market.quantities import MISSING, Integers, parse_millionths
from toe.market.time import day_of, day_start, parse_instant, quarters_of
from toe.market.values import parse_yes_no
from toe.market.words import Role
from toe.parties.tables import PartiesWithRole
from toe.tables.facts import not_registered
from toe.tables.faults import FaultList
from toe.tables.kinds import Column, ImportKind, Loading, Outcome
from toe.tables.reading import read_rows

_TIME = Column("time", parse_instant)
_DATA = [
    Column("ean", parse_ean),
    _TIME,
    Column("baseline_mw", parse_millionths),
    Column("measured_mw", parse_millionths),
    Column("participating", parse_yes_no),
]
_REQUESTS = [Column("fsp", parse_party_code), _TIME, Column("mw", parse_millionths)]

#: A day is held unpacked until the file has been read: half a megabyte for a point.
_MOST_DAYS = 1000


def _load(kind: SampleKind, columns: list[Column], loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    fsps = PartiesWithRole(Role.FSP, "fsp", faults)
    whose, _, *figures = (column.name for column in columns)
    days: dict[tuple[str, date], Integers] = {}
    for line, row in read_rows(loading.source, columns, faults):
        day = day_of(row["time"])
        place, rest = divmod(row["time"] - day_start(day), timedelta(seconds=SECONDS))
        if (row[whose], day) not in days:
            if whose == "fsp":
                fsps.check(row[whose], line)
            elif not DeliveryPoint.objects.filter(pk=int(row[whose])).exists():
                faults.add(line, whose, not_registered(DeliveryPoint, row[whose]))
            if len(days) == _MOST_DAYS:
                faults.add(
                    line, "", f"A file holds at most {_MOST_DAYS:,} days of one point or provider each. Split it."
                )
                break
            days[row[whose], day] = np.full((len(figures), len(quarters_of(day)) * PER_QUARTER), MISSING)
        cell, values = days[row[whose], day][:, place], [int(row[name]) for name in figures]
        if rest:
            faults.add(line, "time", f"It must be a whole multiple of {SECONDS} seconds past the minute.")
        elif cell[0] != MISSING and cell.tolist() != values:
            faults.add(line, "time", "An earlier row gives other values for this time.")
        else:
            cell[:] = values
    faults.raise_any()
    counts = Counter(dict.fromkeys(("new", "changed", "unchanged"), 0))
    for (code, day), given in days.items():
        owner = {"fsp_id": fsps[code].pk} if whose == "fsp" else {"point_id": int(code)}
        counts[store_samples(kind, owner, day, given, loading.import_id)] += 1
    return Outcome("days", dict(counts))


def _kind(kind: SampleKind) -> ImportKind:
    columns = _DATA if kind.endswith("data") else _REQUESTS
    return ImportKind(
        kind.replace("_", "-"), columns, partial(_load, kind, columns), permissions=["settlement.add_sampleday"]
    )


IMPORTS = list(map(_kind, SampleKind))
