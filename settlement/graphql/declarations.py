"""What a capacity provider declares and requests."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import strawberry

from activation.graphql.messages import answer_with
from settlement.graphql.capacity import (
    CapacityAdjustmentNode,
    CapacityExclusionNode,
    CapacityPointNode,
    DeclaredBaselineNode,
    DeclaredPriceNode,
    UnavailabilityNode,
)
from settlement.models import DeclaredPrice, Unavailability
from settlement.operations import capacity, declared
from settlement.rules.capacity import CLOCK_TIMES
from settlement.rules.words import CapacityExclusionReason, CapacityMarket
from toe.api.context import Context
from toe.api.fields import field
from toe.core.database import rehearsal
from toe.core.faults import RefusedError
from toe.market.identifiers import parse_ean
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, mutation, optional, parsed


@strawberry.input(description="A price. From its first day it takes over from the one for the same market and volume.")
class DeclarePriceInput(Repeatable):
    cmu: str = field("The unit.")
    market: CapacityMarket = field("The market.")
    mw: Decimal = field("The total volume that reacts above the price.")
    price_eur_mwh: Decimal | None = field("The price. Null withdraws the one for this volume.")
    first_day: date = field("Tomorrow at the earliest.")


@strawberry.input(description="Capacity that will be unavailable. It replaces the unavailability with the same start.")
class DeclareUnavailabilityInput(Repeatable):
    cmu: str = field("The unit.")
    start: datetime = field("The start of a coming quarter-hour.")
    end: datetime = field("Its end.")
    mw: Decimal | None = field("How much. Null withdraws the one with this start.")


@strawberry.input(description="A day to leave out of the historical baseline, within 10 working days.")
class ExcludeCapacityDayInput(Repeatable):
    ean: str = field("The point's EAN.")
    day: date = field("The day.")
    ground: CapacityExclusionReason = field("Why.")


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
    mw: list[Decimal | None] = field("A value for each MTU. Null keeps the value sent before, or else 0.")
    dry_run: bool = optional("Only check the baseline, as if it were sent now.", False)


@strawberry.type(description="The outcome for a declared price.")
class DeclaredPricePayload(Payload):
    declared_price: DeclaredPriceNode | None = optional("The price. Null after a withdrawal.")


@strawberry.type(description="The outcome for an unavailability.")
class UnavailabilityPayload(Payload):
    unavailability: UnavailabilityNode | None = optional("The unavailability. Null after a withdrawal.")


@strawberry.type(description="The outcome for an excluded day.")
class CapacityExclusionPayload(Payload):
    capacity_exclusion: CapacityExclusionNode | None = optional("The exclusion.")


@strawberry.type(description="The outcome of the test. If it passed, the adjustment holds from tomorrow.")
class CapacityAdjustmentPayload(Payload):
    capacity_adjustment: CapacityAdjustmentNode | None = optional("The adjustment.")


@strawberry.type(description="The outcome for a point of a capacity unit.")
class CapacityPointPayload(Payload):
    capacity_point: CapacityPointNode | None = optional("The point as it is from the first day.")


@strawberry.type(description="The outcome of a declared baseline. A rejected one is stored too, and has `errors`.")
class SubmitDeclaredBaselinePayload(Payload):
    declared_baseline: DeclaredBaselineNode | None = optional("The accepted baseline. Null for a dry run.")


def _point(input: Any) -> int:
    return int(parsed(parse_ean, input.ean, "ean"))


@strawberry.type
class DeclarationMutation:
    @mutation(DeclaredPricePayload, "As a capacity provider, declare a price.")
    @staticmethod
    def declare_price(context: Context, input: DeclarePriceInput) -> Answer:
        values = {name: getattr(input, name) for name in ("cmu", "market", "mw", "price_eur_mwh", "first_day")}
        price = capacity.declare_price(context.party, DeclaredPrice(**values), actor=context.actor, at=context.now)
        return {"declared_price": price}

    @mutation(UnavailabilityPayload, "As a capacity provider, declare unavailability.")
    @staticmethod
    def declare_unavailability(context: Context, input: DeclareUnavailabilityInput) -> Answer:
        values = {"cmu": input.cmu, "start_at": input.start, "end_at": input.end, "mw": input.mw}
        row = Unavailability(**values)
        try:
            stored = capacity.declare_unavailability(context.party, row, actor=context.actor, at=context.now)
        except RefusedError as refusal:
            raise RefusedError(replace(one, field=one.field.removesuffix("_at")) for one in refusal.faults) from None
        return {"unavailability": stored}

    @mutation(CapacityExclusionPayload, "As a capacity provider, exclude a day.")
    @staticmethod
    def exclude_capacity_day(context: Context, input: ExcludeCapacityDayInput) -> Answer:
        excluded = capacity.exclude_day(
            context.party, _point(input), input.day, input.ground, actor=context.actor, at=context.now
        )
        return {"capacity_exclusion": excluded}

    @mutation(CapacityAdjustmentPayload, "As a capacity provider, ask for the adjustment. It is tested at once.")
    @staticmethod
    def request_capacity_adjustment(context: Context, input: RequestCapacityAdjustmentInput) -> Answer:
        if input.time not in CLOCK_TIMES:
            raise RefusedError.because("Give the start of an MTU, such as 17:00.", "time")
        slot = CLOCK_TIMES.index(input.time)
        granted = capacity.request_adjustment(context.party, _point(input), slot, actor=context.actor, at=context.now)
        return {"capacity_adjustment": granted}

    @mutation(CapacityPointPayload, "As a capacity provider, choose the declared baseline for a point.")
    @staticmethod
    def announce_declared_baseline(context: Context, input: AnnounceDeclaredBaselineInput) -> Answer:
        entry = capacity.announce_declared(
            context.party, _point(input), input.first_day, actor=context.actor, at=context.now
        )
        return {"capacity_point": entry}

    @mutation(
        SubmitDeclaredBaselinePayload,
        "As a capacity provider, send a day's baseline. It is judged on arrival.",
        urgent=True,
    )
    @staticmethod
    def submit_declared_baseline(context: Context, input: SubmitDeclaredBaselineInput) -> Answer:
        ean = parsed(parse_ean, input.ean, "ean")
        with rehearsal(undo=input.dry_run):
            sent = declared.receive(
                context.party, ean, input.day, input.mw, actor=context.actor, received_at=context.now
            )
        return answer_with("declared_baseline", sent, input.dry_run)
