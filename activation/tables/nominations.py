from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import partial

from activation.operations.nominations import receive_nomination
from activation.queries import nominations
from activation.rules.nominations import NominationMarket
from activation.tables.messages import MW, outcome_of
from toe.market.identifiers import parse_party_code
from toe.market.time import day_of, parse_instant, parse_quarter, quarter_start, quarters_of
from toe.market.values import parse_word
from toe.market.words import Role
from toe.parties.queries import codes
from toe.parties.tables import PartiesWithRole
from toe.tables.faults import FaultList
from toe.tables.kinds import Cell, Column, ExportKind, ImportKind, Loading, Outcome, Selection
from toe.tables.reading import read_rows

_COLUMNS = [
    Column("brp", parse_party_code),
    Column("market", partial(parse_word, words=NominationMarket)),
    Column("received_at", parse_instant),
    Column("start", parse_quarter),
    MW,
]


def _load(loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    brps = PartiesWithRole(Role.BRP, "brp", faults)
    sent: dict[tuple[datetime, str, str, date], dict[int, Decimal]] = defaultdict(dict)
    for line, row in read_rows(loading.source, _COLUMNS, faults):
        brps.check(row["brp"], line)
        cells = sent[row["received_at"], row["brp"], row["market"], day_of(quarter_start(row["start"]))]
        if cells.setdefault(row["start"], row["mw"]) != row["mw"]:
            faults.add(line, "mw", "The same nomination already gives another volume for this quarter-hour.")
    faults.raise_any()
    stored = []
    for (received_at, brp, market, day), cells in sorted(sent.items()):
        mw = [cells.get(quarter, Decimal(0)) for quarter in quarters_of(day)]
        stored.append(
            receive_nomination(brps[brp], market, day, mw, actor=loading.actor, received_at=received_at, once=True)
        )
    return outcome_of("nominations", stored, loading)


def _rows(selection: Selection) -> Iterator[list[Cell]]:
    month, names = selection.required_month(), codes()
    found = nominations.sums_by_day(month.first_day, month.last_day, selection.party and selection.party.pk)
    for code, day, brp in sorted((names[brp], day, brp) for brp, day in found):
        for row in nominations.quarter_hours(day, found[brp, day]):
            figures = [row.da_mw, row.id_mw, row.total_mw, row.notified_mw, row.position_mw, row.imbalance_mw]
            if any(figures):
                yield [code, row.start, *figures]


IMPORT = ImportKind("nominations", _COLUMNS, _load, permissions=["activation.add_nomination"])
EXPORT = ExportKind(
    "nominations", ["brp", "start", "da_mw", "id_mw", "total_mw", "notified_mw", "position_mw", "imbalance_mw"], _rows
)
