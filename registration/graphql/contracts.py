from datetime import date
from decimal import Decimal
from typing import Any

import strawberry

from registration import models
from registration.graphql.dated import DAYS, Dated, EndInput, On, in_force_on
from registration.operations import register
from registration.queries import visibility
from registration.queries.suspensions import passed_tests
from registration.rules.words import PriceBasis
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.market.identifiers import format_ean, parse_ean
from toe.market.words import Service
from toe.parties.graphql import PartyType
from toe.parties.graphql.history import Change, history
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, given, mutation, optional, parsed

enum(PriceBasis, "A bilateral agreement, or CREG's permission to use the default formula.")

_AGREEMENT = ("fsp__code", "service", "first_day")
_PRICE = ("fsp__code", "supplier__code", "first_day")
_OPT_OUT = ("fsp__code", "supplier__code", "brp_fsp__code", "brp_source__code", "first_day")
_PASS_THROUGH = ("point", "first_day")


@node_type(models.FspAgreement, "An FSP's agreement for one service.", key=_AGREEMENT, visible=visibility.agreements)
class AgreementNode(Node, Dated):
    service: Service = field("The service.")
    brp_fsp: PartyType = field("The BRP that the FSP designated.")
    history: list[Change] = history("service", "brp_fsp", "communication_test_on", *DAYS)

    @strawberry.field(description="When the FSP last passed the communication test. It must, before it can notify.")
    @staticmethod
    def communication_test_on(root: Any, info: Info) -> date | None:
        key = root.fsp_id, root.service
        return max(info.context.once(("tests", *key), lambda: passed_tests(*key)), default=None)


@strawberry.type(description="An FSP that has designated you as its BRP.")
class Designation(Dated):
    fsp: PartyType = field("The FSP.")


@node_type(models.TransferPrice, "An approved transfer price.", key=_PRICE, visible=visibility.transfer_prices)
class TransferPriceNode(Node, Dated):
    fsp: PartyType = field("The FSP.")
    supplier: PartyType = field("The supplier.")
    basis: PriceBasis = field("What it rests on.")
    price_eur_mwh: Decimal | None = field("A bilateral price, if the parties gave it.")
    history: list[Change] = history("basis", "price_eur_mwh", *DAYS)


@node_type(
    models.OptOut, "An approved opt-out. It covers all points of the four.", key=_OPT_OUT, visible=visibility.opt_outs
)
class OptOutNode(Node, Dated):
    fsp: PartyType = field("The FSP.")
    brp_fsp: PartyType = field("The FSP's BRP.")
    supplier: PartyType = field("The supplier.")
    brp_source: PartyType = field("The source BRP.")
    history: list[Change] = history("brp_fsp", "brp_source", *DAYS)


@node_type(
    models.PassThrough,
    "A pass-through contract that you declared.",
    key=_PASS_THROUGH,
    visible=visibility.pass_throughs,
)
class PassThroughNode(Node, Dated):
    ean: str = derived("The EAN as you gave it.", lambda contract: format_ean(contract.point))
    history: list[Change] = history(*DAYS)


@strawberry.type
class ContractQuery:
    @resolved(Connection[AgreementNode], "An FSP's agreements, each with its BRP designation.")
    def agreements(self, info: Info, on: On = None, first: First = None, after: After = None) -> Page:
        rows = in_force_on(visibility.agreements(info.context.party), on)
        return paginate(rows.select_related("fsp", "brp_fsp"), _AGREEMENT, first, after)

    @resolved(Connection[Designation], "The FSPs that have designated this BRP.")
    def designations(self, info: Info, on: On = None, first: First = None, after: After = None) -> Page:
        rows = in_force_on(visibility.designations(info.context.party), on).select_related("fsp")
        # Of the agreements that start on one day, the longest speaks for all.
        longest = rows.order_by("fsp_id", "first_day", "-last_day").distinct("fsp_id", "first_day")
        return paginate(rows.filter(pk__in=longest.values("pk")), ("fsp__code", "first_day"), first, after)

    @resolved(Connection[TransferPriceNode], "An FSP's or supplier's transfer prices.")
    def transfer_prices(self, info: Info, on: On = None, first: First = None, after: After = None) -> Page:
        rows = in_force_on(visibility.transfer_prices(info.context.party), on)
        return paginate(rows.select_related("fsp", "supplier"), _PRICE, first, after)

    @resolved(Connection[OptOutNode], "An FSP's or supplier's opt-outs.")
    def opt_outs(self, info: Info, on: On = None, first: First = None, after: After = None) -> Page:
        rows = in_force_on(visibility.opt_outs(info.context.party), on)
        return paginate(rows.select_related(*models.OptOut.KEY), _OPT_OUT, first, after)

    @resolved(Connection[PassThroughNode], "The pass-through contracts that a supplier declared.")
    def pass_throughs(self, info: Info, on: On = None, first: First = None, after: After = None) -> Page:
        return paginate(in_force_on(visibility.pass_throughs(info.context.party), on), _PASS_THROUGH, first, after)


@strawberry.input(description="A pass-through contract with one of your customers.")
class DeclarePassThroughInput(Repeatable):
    ean: str = field("The delivery point's EAN. The answer does not say whether it is registered.")
    first_day: date = field("The first day: today or later.")
    last_day: date | None = optional("The last day, included.")


@strawberry.type(description="The outcome for a pass-through contract.")
class PassThroughPayload(Payload):
    pass_through: PassThroughNode | None = optional("The contract.")


@strawberry.type
class ContractMutation:
    @mutation(PassThroughPayload, "As a supplier, declare a pass-through contract. It counts at once.")
    @staticmethod
    def declare_pass_through(context: Context, input: DeclarePassThroughInput) -> Answer:
        point = int(parsed(parse_ean, input.ean, "ean"))
        days = input.first_day, input.last_day
        return {
            "pass_through": register.declare_pass_through(
                context.party, point, *days, actor=context.actor, at=context.now
            )
        }

    @mutation(PassThroughPayload, "End a pass-through contract that you declared.")
    @staticmethod
    def end_pass_through(context: Context, input: EndInput) -> Answer:
        contract = given(context, models.PassThrough, input.id)
        register.end(contract, input.last_day, actor=context.actor, at=context.now)
        return {"pass_through": contract}
