"""The operator's requests as history in a file."""

from decimal import Decimal
from functools import partial
from typing import Any

from activation.models import Bid, Refusal
from activation.operations.requests import Order, issue, refuse_request
from activation.tables.messages import MW, parse_reference
from toe.core.faults import RefusedError
from toe.market.identifiers import parse_party_code
from toe.market.quantities import parse_millionths, parse_quantity, to_millionths
from toe.market.time import day_of, parse_instant, parse_quarter, quarter_start
from toe.market.values import parse_yes_no
from toe.market.words import Role, Service
from toe.parties.tables import PartiesWithRole
from toe.tables.faults import FaultList
from toe.tables.kinds import Column, ImportKind, Loading, Outcome
from toe.tables.reading import read_rows

_SHARED = [
    Column("activation", parse_reference),
    Column("requested_at", parse_instant),
    Column("start", parse_quarter),
    Column("end", parse_quarter),
    MW,
]
_MFRR = [
    *_SHARED,
    Column("bid", parse_reference),
    Column("fsp", parse_party_code, empty=None, optional=True),
    Column("direct", parse_yes_no, empty=True, optional=True),
    Column("refused_mw", parse_quantity, empty=Decimal(0), optional=True, holds=parse_millionths),
]
_SDR = [
    *_SHARED,
    Column("fsp", parse_party_code),
    Column("price_eur_mwh", parse_quantity, empty=None, optional=True, holds=parse_millionths),
]


def _bidder(row: dict[str, Any], line: int, faults: FaultList) -> str | None:
    day = day_of(quarter_start(row["start"]))
    bids = Bid.objects.filter(day=day, service=Service.MFRR, reference=row["bid"], code="")
    codes = set(bids.values_list("fsp__code", flat=True))
    if len(codes) == 1:
        return codes.pop()
    several = "Several providers have a bid of this name on that day. Add the column fsp."
    faults.add(line, "bid", several if codes else f"No bid of this name is accepted for {day}.")
    return None


def _load(columns: list[Column], loading: Loading) -> Outcome:
    faults = FaultList(loading.source.name)
    fsps = PartiesWithRole(Role.FSP, "fsp", faults)
    rows = dict(read_rows(loading.source, columns, faults))
    for line, row in rows.items():
        row["fsp"] = row.get("fsp") or _bidder(row, line, faults)
        if row["fsp"]:
            fsps.check(row["fsp"], line)
    faults.raise_any()
    orders = {
        Order(
            fsps[row["fsp"]],
            row["activation"],
            row.get("bid", ""),
            quarter_start(row["start"]),
            quarter_start(row["end"]),
            to_millionths(row["mw"]),
            row["requested_at"],
            row.get("direct", True),
            row.get("price_eur_mwh"),
        ): line
        for line, row in rows.items()
    }
    issued, refusals, line = [], 0, 0
    try:
        issued = issue(list(orders), actor=loading.actor, at=loading.at, is_history=True)
        for order, line in orders.items():
            watts = to_millionths(rows[line].get("refused_mw", Decimal(0)))
            same = {
                "activation_request__activation__fsp": order.fsp,
                "activation_request__activation__reference": order.reference,
            }
            if watts and not Refusal.objects.filter(watts=watts, **same).exists():
                refuse_request(order.fsp, order.reference, watts, actor=loading.actor, received_at=order.requested_at)
                refusals += 1
    except RefusedError as refusal:
        for fault in refusal.faults:
            column = {"reference": "activation"}.get(fault.field, fault.field) if fault.subject else "refused_mw"
            faults.add(orders[fault.subject] if isinstance(fault.subject, Order) else line, column, fault.message)
        faults.raise_any()
    counts = {"new": len(issued) - issued.count(None), "unchanged": issued.count(None)}
    return Outcome("requests", counts | ({"refused by the provider": refusals} if refusals else {}))


IMPORTS = [
    ImportKind(name, columns, partial(_load, columns), permissions=["activation.add_activationrequest"])
    for name, columns in (("mfrr-requests", _MFRR), ("sdr-requests", _SDR))
]
