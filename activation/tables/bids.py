"""Bids as history in a file, and the list of all bids with their outcome."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from activation.models import Bid
from activation.operations.bids import load_history
from activation.queries import visibility
from activation.rules.bids import SERVICES, SentBid
from activation.tables.messages import MW, outcome_of, parse_reference
from registration.rules.words import MfrrProduct
from toe.market.identifiers import parse_ean, parse_party_code
from toe.market.quantities import parse_millionths, parse_quantity
from toe.market.time import day_of, parse_instant, parse_quarter, quarter_start
from toe.market.values import parse_whole_number, parse_word
from toe.market.words import Role, Service
from toe.parties.tables import PartiesWithRole
from toe.tables.cells import read_ean
from toe.tables.faults import FaultList
from toe.tables.kinds import Cell, Column, ExportKind, ImportKind, Loading, Outcome, Selection
from toe.tables.reading import read_rows


def _parse_eans(text: str) -> tuple[str, ...]:
    return tuple(sorted(parse_ean(read_ean(word)) for word in text.split()))


def _columns(service: Service) -> list[Column]:
    of_mfrr = [
        Column("product", partial(parse_word, words=MfrrProduct)),
        Column("max_quarter_hours", partial(parse_whole_number, lowest=1, highest=100), empty=None, optional=True),
        Column("plant", parse_reference, empty="", optional=True),
    ]
    return [
        Column("bid", parse_reference),
        Column("fsp", parse_party_code),
        Column("received_at", parse_instant),
        Column("eans", _parse_eans),
        Column("start", parse_quarter),
        MW,
        Column("price_eur_mwh", parse_quantity, holds=parse_millionths),
        *(of_mfrr if service == Service.MFRR else ()),
    ]


def _load(service: Service, loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    fsps = PartiesWithRole(Role.FSP, "fsp", faults)
    heads: dict[Any, dict[str, Any]] = {}
    cells: dict[Any, dict[int, tuple[Decimal, Decimal]]] = defaultdict(dict)
    for line, row in read_rows(loading.source, _columns(service), faults):
        fsps.check(row["fsp"], line)
        start, figures = row.pop("start"), (row.pop("mw"), row.pop("price_eur_mwh"))
        key = row["bid"], row["fsp"], row["received_at"], day_of(quarter_start(start))
        head = heads.setdefault(key, row)
        if differing := [name for name in row if row[name] != head[name]]:
            faults.add(line, differing[0], "It must be the same in all rows of one version of a bid.")
        elif cells[key].setdefault(start, figures) != figures:
            faults.add(line, "mw", "The same version already gives another volume or price for this quarter-hour.")
    faults.raise_any()
    history = []
    for key, head in heads.items():
        quarters = range(min(cells[key]), max(cells[key]) + 1)
        mw, prices = zip(*(cells[key].get(quarter, (Decimal(0), Decimal(0))) for quarter in quarters), strict=True)
        what = head["bid"], service, head.get("product", ""), head["eans"], quarter_start(quarters.start)
        sent = SentBid(*what, mw, prices, head.get("max_quarter_hours"), head.get("plant", ""))
        history.append((fsps[head["fsp"]], sent, head["received_at"]))
    return outcome_of("bids", load_history(history, actor=loading.actor, at=loading.at), loading)


def _rows(selection: Selection) -> Iterator[list[Cell]]:
    rows = Bid.objects.all() if selection.party is None else visibility.bids(selection.party)
    if month := selection.month:
        rows = rows.filter(day__range=(month.first_day, month.last_day))
    for row in rows.select_related("fsp").order_by("received_at", "pk").iterator():
        head: list[Cell] = [row.reference, row.fsp.code, row.service, row.product, row.day, row.received_at]
        yield [*head, row.status, row.code, row.version, row.reason or " ".join(row.warnings)]


IMPORTS = [
    ImportKind(f"{service}-bids", _columns(service), partial(_load, service), permissions=["activation.add_bid"])
    for service in SERVICES
]
_EXPORTED = "bid fsp service product day received_at status code version reason"
EXPORT = ExportKind("bid-messages", _EXPORTED.split(), _rows)
