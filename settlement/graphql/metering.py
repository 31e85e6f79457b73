from datetime import date, datetime
from decimal import Decimal

import strawberry
from django.db.models import Exists, OuterRef

from registration.graphql.points import Ean, of_point
from settlement import models
from settlement.operations import metering
from settlement.queries import visibility
from settlement.rules.words import Quality
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import FirstDay, LastDay, derived, field, require_in_order, resolved
from toe.market.identifiers import format_ean
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, mutation, optional


@strawberry.type(description="The latest version of a point's readings on a day.")
class MeteringDay:
    ean: str = derived("The point's EAN.", lambda row: format_ean(row.point_id))
    day: date = field("The day.")
    version: int = field("Counts from 1.")
    mw: list[Decimal | None] = derived(
        "Net offtake in each quarter-hour. Null is missing.",
        lambda row: [mw for _, mw, _ in row.quarter_hours()],
        cost=100,
    )
    qualities: list[Quality | None] = derived(
        "How final each is.",
        lambda row: [None if mw is None else quality for _, mw, quality in row.quarter_hours()],
        cost=100,
    )


@strawberry.input(description="Consecutive readings of one point.")
class MeteringSeriesInput:
    ean: str = field("A point on your grid.")
    start: datetime = field("The start of the first quarter-hour.")
    mw: list[Decimal | None] = field("Net offtake in each quarter-hour. Null changes nothing.")
    quality: Quality = optional("How final they are.", Quality.VALIDATED)


@strawberry.input(description="Metering. All of it is stored, or nothing.")
class SendMeteringInput(Repeatable):
    series: list[MeteringSeriesInput] = field("The series.")


@strawberry.type(description="What became of the readings.")
class SendMeteringPayload(Payload):
    new: int = optional("How many were not known before.", 0)
    changed: int = optional("How many replace another value or quality.", 0)
    unchanged: int = optional("How many were already known.", 0)
    missing: int = optional("How many were null.", 0)


@strawberry.type
class MeteringQuery:
    @resolved(Connection[MeteringDay], "The metering of a DSO's points, or of an FSP's on its own days.")
    def metering(
        self,
        info: Info,
        first_day: FirstDay,
        last_day: LastDay,
        ean: Ean = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        require_in_order(first_day, last_day)
        later = models.MeteringDay.objects.filter(
            point=OuterRef("point"), day=OuterRef("day"), version__gt=OuterRef("version")
        )
        rows = visibility.metering(info.context.party).filter(~Exists(later), day__range=(first_day, last_day))
        return paginate(of_point(rows, ean), ("point_id", "day"), first, after)


@strawberry.type
class MeteringMutation:
    @mutation(SendMeteringPayload, "As a DSO, deliver metering for points on your grid.")
    @staticmethod
    def send_metering(context: Context, input: SendMeteringInput) -> Answer:
        sent = [metering.Readings(**vars(series)) for series in input.series]
        return {**metering.receive(context.party, sent, actor=context.actor, at=context.now)}
