"""The mutations by which an FSP asks for something."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

import strawberry

from registration.graphql.documents import FileInput
from registration.graphql.requests import RequestPayload, RequestsPayload, attach_lacks
from registration.models import Request
from registration.operations import documents, requests
from registration.rules.words import (
    BaselineMethod,
    DocumentKind,
    Grid,
    Meter,
    MfrrProduct,
    PriceBasis,
    RequestKind,
    Voltage,
)
from toe.api.context import Context
from toe.api.fields import field
from toe.core.faults import Fault, RefusedError, refuse
from toe.market.identifiers import parse_ean
from toe.market.values import InvalidValueError, quoted
from toe.market.words import Service
from toe.parties.graphql.mutations import Answer, Repeatable, given, mutation, optional
from toe.parties.graphql.tokens import IdInput
from toe.parties.queries import codes

_PARTY_FIELDS = ("dso", "supplier", "brp_source", "brp_fsp")


@strawberry.input(description="A delivery point. If it is already registered, what is on record stands.")
class DeliveryPointInput:
    name: str = field("Its name.")
    grid_user: str = field("The company that uses the connection.")
    grid: Grid = field("The kind of grid.")
    voltage: Voltage = field("Its voltage level.")
    meter: Meter = field("Its kind of meter.")
    net_offtake: bool = field("Whether it is a net consumer over a year.")
    access_point_ean: str | None = optional("The access point's EAN, if it differs.")
    dso: str | None = optional("For a distribution grid: the DSO's code, if known.")


@strawberry.input(description="Who supplies the point. If that is already on record, the record stands.")
class SupplyInput:
    supplier: str = field("The supplier's code.")
    brp_source: str = field("The source BRP's code.")


@strawberry.input
class _EntryInput:
    ean: str = field("The point's EAN.")
    service: Service = field("The service.")
    first_day: date = field("The first day: today or later.")
    max_up_mw: Decimal | None = optional("The maximum upward power, positive. 0 is N/A.")
    max_down_mw: Decimal | None = optional("The maximum downward power, negative. 0 is N/A.")
    baseline_method: BaselineMethod | None = optional("For mFRR and SDR. DA/ID always has High X of Y*.")
    monday_category: bool | None = optional("DA/ID: Mondays as a category of their own.")
    adjustment: bool | None = optional(
        "DA/ID: the baseline adjustment. Ask for it as a change, with a reason. It is tested."
    )
    products: list[MfrrProduct] | None = optional("mFRR: the products that the point is prequalified for.")
    unsheddable_mw: Decimal | None = optional("mFRR: the unsheddable margin.")
    reason: str | None = optional("Why you ask for it.")


@strawberry.input(description="A point for your pool. A maximum that is left out is N/A.")
class PoolEntryInput(_EntryInput):
    last_day: date | None = optional("The last day, included.")
    delivery_point: DeliveryPointInput | None = optional("Needed unless the point is in your pool for another service.")
    supply: SupplyInput | None = optional("Its supplier and source BRP, if you know them.")


@strawberry.input(description="New values from a day, for the entry in force on it. What is left out stays.")
class PoolChangeInput(_EntryInput):
    pass


@strawberry.input(description="Points for your pool.")
class RequestPoolEntriesInput(Repeatable):
    entries: list[PoolEntryInput] = field("Up to 1,000.")


@strawberry.input(description="Changes to your pool.")
class RequestPoolChangesInput(Repeatable):
    changes: list[PoolChangeInput] = field("Up to 1,000.")


@strawberry.input
class _ArrangementInput(Repeatable):
    supplier: str = field("The supplier's code.")
    first_day: date = field("The first day.")
    last_day: date | None = optional("The last day, included.")
    proof: FileInput = field("The signed agreement, or CREG's permission.")


@strawberry.input(description="A transfer price. It takes over from the one in force on its first day.")
class RequestTransferPriceInput(_ArrangementInput):
    basis: PriceBasis = field("What it rests on.")
    price_eur_mwh: Decimal | None = optional("A bilateral price. Without it, statements show volumes only.")


@strawberry.input(description="An opt-out arrangement.")
class RequestOptOutInput(_ArrangementInput):
    brp_fsp: str = field("Your BRP's code.")
    brp_source: str = field("The source BRP's code.")


def _details(context: Context, input: Any, faults: list[Fault], path: str = "") -> dict[str, Any]:
    """The filled fields of an input, without those that are not about the facts."""
    found = {}
    for name, value in vars(input).items():
        if value is None or name in ("ean", "reason", "proof", "idempotency_key"):
            continue
        if name in _PARTY_FIELDS and value not in context.once("party codes", codes).values():
            faults.append(Fault(f"There is no party {quoted(value)}.", path + name))
        is_nested = isinstance(value, DeliveryPointInput | SupplyInput)
        found[name] = _details(context, value, faults, f"{path}{name}.") if is_nested else value
    return requests.details(**found)


def submit_for_points(context: Context, kind: RequestKind, items: Sequence[Any], name: str) -> Answer:
    """Each item has an `ean` and a `reason`. Errors name the item by its position in the list `name`."""
    faults: list[Fault] = []
    rows = []
    for index, item in enumerate(items):
        try:
            point = int(parse_ean(item.ean))
        except InvalidValueError as error:
            faults.append(Fault(str(error), f"{name}.{index}.ean"))
            continue
        details = _details(context, item, faults, f"{name}.{index}.")
        rows.append(Request(kind=kind, point=point, details=details, reason=item.reason or ""))
    refuse(faults)
    try:
        requests.submit(context.party, rows, actor=context.actor, at=context.now)
    except RefusedError as refusal:
        paths: dict[Any, str] = {row: f"{name}.{index}" for index, row in enumerate(rows)}
        raise RefusedError(
            replace(fault, field=".".join(filter(None, (paths.get(fault.subject), fault.field))))
            for fault in refusal.faults
        ) from None
    attach_lacks(rows)
    return {"requests": rows}


def _submit_with_proof(context: Context, kind: RequestKind, input: _ArrangementInput, proof: DocumentKind) -> Answer:
    faults: list[Fault] = []
    request = Request(kind=kind, details=_details(context, input, faults))
    refuse(faults)
    requests.submit(context.party, [request], actor=context.actor, at=context.now)
    file = input.proof.decoded("proof")
    documents.store(context.party, proof, file, request=request, actor=context.actor, at=context.now, field="proof")
    return {"request": request}


@strawberry.type
class RequestMutation:
    @mutation(RequestsPayload, "Ask for points in your pool. Approval needs their documents.")
    @staticmethod
    def request_pool_entries(context: Context, input: RequestPoolEntriesInput) -> Answer:
        return submit_for_points(context, RequestKind.POOL_ENTRY, input.entries, "entries")

    @mutation(RequestsPayload, "Ask for other maxima or baseline options.")
    @staticmethod
    def request_pool_changes(context: Context, input: RequestPoolChangesInput) -> Answer:
        return submit_for_points(context, RequestKind.POOL_CHANGE, input.changes, "changes")

    @mutation(RequestPayload, "Submit a transfer price with its proof. It counts once staff approve it.")
    @staticmethod
    def request_transfer_price(context: Context, input: RequestTransferPriceInput) -> Answer:
        is_default = input.basis == PriceBasis.DEFAULT
        proof = DocumentKind.CREG_PERMISSION if is_default else DocumentKind.BILATERAL_AGREEMENT
        return _submit_with_proof(context, RequestKind.TRANSFER_PRICE, input, proof)

    @mutation(RequestPayload, "Submit an opt-out with its proof. It counts once staff approve it.")
    @staticmethod
    def request_opt_out(context: Context, input: RequestOptOutInput) -> Answer:
        return _submit_with_proof(context, RequestKind.OPT_OUT, input, DocumentKind.OPT_OUT_PROOF)

    @mutation(RequestPayload, "Take back a pending request.")
    @staticmethod
    def withdraw_request(context: Context, input: IdInput) -> Answer:
        request = given(context, Request, input.id)
        requests.withdraw(request, actor=context.actor, at=context.now)
        return {"request": request}
