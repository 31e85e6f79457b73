"""Notifications as history in a file, and the list of all messages with their outcome."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from functools import partial

from activation.models import Notification
from activation.operations.notifications import load_history
from activation.queries import visibility
from activation.rules.messages import Message, NotificationType
from activation.tables.messages import MW, outcome_of, parse_reference
from toe.market.identifiers import parse_ean, parse_party_code
from toe.market.time import DAY, day_start, parse_instant, parse_quarter, quarter_start
from toe.market.values import parse_word
from toe.market.words import Role
from toe.parties.tables import PartiesWithRole
from toe.tables.faults import FaultList
from toe.tables.kinds import Cell, Column, ExportKind, ImportKind, Loading, Outcome, Selection
from toe.tables.reading import read_rows

#: Two days. A message that spans more is a slip in a date, not an activation to judge.
_MOST_QUARTERS = 200


_COLUMNS = [
    Column("activation", parse_reference),
    Column("fsp", parse_party_code),
    Column("type", partial(parse_word, words=NotificationType)),
    Column("received_at", parse_instant),
    Column("ean", parse_ean),
    Column("start", parse_quarter),
    MW,
]

Key = tuple[str, str, NotificationType, datetime]
Cells = dict[tuple[str, int], Decimal]


def _message(key: Key, cells: Cells) -> Message:
    quarters = range(min(start for _, start in cells), max(start for _, start in cells) + 1)
    points = [(ean, [cells.get((ean, start)) for start in quarters]) for ean in sorted({ean for ean, _ in cells})]
    return Message(key[0], key[2], quarter_start(quarters[0]), points)


def _load(loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    fsps = PartiesWithRole(Role.FSP, "fsp", faults)
    sent: dict[Key, Cells] = defaultdict(dict)
    for line, row in read_rows(loading.source, _COLUMNS, faults):
        fsps.check(row["fsp"], line)
        cells = sent[row["activation"], row["fsp"], row["type"], row["received_at"]]
        if cells.setdefault((row["ean"], row["start"]), row["mw"]) != row["mw"]:
            faults.add(line, "mw", "The same message already gives another volume for this point and quarter-hour.")
        elif abs(row["start"] - next(iter(cells))[1]) > _MOST_QUARTERS:
            faults.add(line, "start", "This quarter-hour is days away from the others of the same message.")
    faults.raise_any()
    history = [(fsps[key[1]], _message(key, cells), key[3]) for key, cells in sent.items()]
    return outcome_of("messages", load_history(history, actor=loading.actor, at=loading.at), loading)


def _messages(selection: Selection) -> Iterator[list[Cell]]:
    rows = Notification.objects.all() if selection.party is None else visibility.notifications(selection.party)
    rows = rows.filter(is_test=False)
    if month := selection.month:
        rows = rows.filter(received_at__gte=day_start(month.first_day), received_at__lt=day_start(month.last_day + DAY))
    for row in rows.select_related("fsp").defer("packed_watts", "content").order_by("received_at", "pk").iterator():
        yield [row.reference, row.fsp.code, row.type, row.received_at, row.status, row.code, row.version, row.reason]


IMPORT = ImportKind("notifications", _COLUMNS, _load, permissions=["activation.add_notification"])
EXPORT = ExportKind(
    "messages", ["activation", "fsp", "type", "received_at", "status", "code", "version", "reason"], _messages
)
