"""What a capacity provider declares and requests."""

import re
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import strawberry

from settlement.models import DeclaredPrice, Unavailability
from settlement.operations import capacity, declared
from settlement.rules.words import CapacityExclusionReason, CapacityMarket
from toe.api.context import Context
from toe.api.fields import enum, field
from toe.core.faults import Fault, RefusedError
from toe.market.errors import ErrorCode
from toe.market.identifiers import parse_ean
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, mutation, optional, parsed

enum(CapacityExclusionReason, "Why a day is left out of a historical baseline.")


@strawberry.input(description="A price. From its first day it takes over from the one for the same market and volume.")
class DeclarePriceInput(Repeatable):
    cmu: str = field("The unit.")
    market: CapacityMarket = field("The market.")
    mw: Decimal = field("The total volume that reacts above the price.")
    price_eur_mwh: Decimal | None = field("The price. Null withdraws the one for this volume.")
    first_day: date = field("Tomorrow at the earliest.")


@strawberry.input(description="Capacity that will be unavailable.")
class DeclareUnavailabilityInput(Repeatable):
    cmu: str = field("The unit.")
    start: datetime = field("The start of a coming quarter-hour.")
    end: datetime = field("Its end.")
    mw: Decimal = field("How much.")


@strawberry.input(description="A day to leave out of the historical baseline, within 10 working days.")
class ExcludeCapacityDayInput(Repeatable):
    ean: str = field("The point's EAN.")
    day: date = field("The day.")
    reason: CapacityExclusionReason = field("Why.")


@strawberry.input(description="The adjustment of the historical baseline in one MTU of the day.")
class RequestCapacityAdjustmentInput(Repeatable):
    ean: str = field("The point's EAN.")
    time: str = field("When the MTU starts in Brussels, such as 17:00.")


@strawberry.input(description="The choice of the declared baseline. It is kept at least up to 31 October.")
class AnnounceDeclaredBaselineInput(Repeatable):
    ean: str = field("The point's EAN.")
    first_day: date = field("At least 15 working days ahead.")


@strawberry.input(description="A day's declared baseline, due before 11:00 on D-1.")
class SubmitDeclaredBaselineInput(Repeatable):
    ean: str = field("The point's EAN.")
    day: date = field("The day.")
    mw: list[Decimal | None] = field("A value for each MTU. Null counts as 0, and in an update keeps the value.")


@strawberry.type(description="The outcome of a declaration.")
class DeclarationPayload(Payload):
    pass


@strawberry.type(description="The outcome of the test. If it passed, the adjustment holds from tomorrow.")
class RequestCapacityAdjustmentPayload(Payload):
    days_tested: int | None = optional("How many days could be tested.")
    days_better: int | None = optional("On how many the adjustment was better.")


@strawberry.type(description="The outcome of a declared baseline. A rejected one is stored too, and has `errors`.")
class SubmitDeclaredBaselinePayload(Payload):
    version: int | None = optional("Accepted ones count from 1.")


def _point(input: Any) -> int:
    return int(parsed(parse_ean, input.ean, "ean"))


@strawberry.type
class DeclarationMutation:
    @mutation(DeclarationPayload, "As a capacity provider, declare a price.")
    @staticmethod
    def declare_price(context: Context, input: DeclarePriceInput) -> Answer:
        values = {name: getattr(input, name) for name in ("cmu", "market", "mw", "price_eur_mwh", "first_day")}
        capacity.declare_price(context.party, DeclaredPrice(**values), actor=context.actor, at=context.now)
        return {}

    @mutation(DeclarationPayload, "As a capacity provider, declare unavailability.")
    @staticmethod
    def declare_unavailability(context: Context, input: DeclareUnavailabilityInput) -> Answer:
        row = Unavailability(cmu=input.cmu, start_at=input.start, end_at=input.end, mw=input.mw)
        capacity.declare_unavailability(context.party, row, actor=context.actor, at=context.now)
        return {}

    @mutation(DeclarationPayload, "As a capacity provider, exclude a day.")
    @staticmethod
    def exclude_capacity_day(context: Context, input: ExcludeCapacityDayInput) -> Answer:
        capacity.exclude_day(context.party, _point(input), input.day, input.reason, actor=context.actor, at=context.now)
        return {}

    @mutation(RequestCapacityAdjustmentPayload, "As a capacity provider, ask for the adjustment. It is tested at once.")
    @staticmethod
    def request_capacity_adjustment(context: Context, input: RequestCapacityAdjustmentInput) -> Answer:
        if not (clock := re.fullmatch("([01][0-9]|2[0-3]):(00|15|30|45)", input.time)):
            raise RefusedError.because("Give the start of a quarter-hour, such as 17:00.", "time")
        slot = 4 * int(clock[1]) + int(clock[2]) // 15
        granted = capacity.request_adjustment(context.party, _point(input), slot, actor=context.actor, at=context.now)
        return {"days_tested": granted.days_tested, "days_better": granted.days_better}

    @mutation(DeclarationPayload, "As a capacity provider, choose the declared baseline for a point.")
    @staticmethod
    def announce_declared_baseline(context: Context, input: AnnounceDeclaredBaselineInput) -> Answer:
        capacity.announce_declared(context.party, _point(input), input.first_day, actor=context.actor, at=context.now)
        return {}

    @mutation(SubmitDeclaredBaselinePayload, "As a capacity provider, send a day's baseline. It is judged on arrival.")
    @staticmethod
    def submit_declared_baseline(context: Context, input: SubmitDeclaredBaselineInput) -> Answer:
        ean = parsed(parse_ean, input.ean, "ean")
        sent: Any = declared.receive(
            context.party, ean, input.day, input.mw, actor=context.actor, received_at=context.now
        )
        return (
            {"errors": [Fault(sent.reason, sent.field, ErrorCode(sent.code))]}
            if sent.code
            else {"version": sent.version}
        )
