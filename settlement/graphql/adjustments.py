from datetime import date, datetime
from decimal import Decimal
from typing import Any

import strawberry

from activation.graphql import ActivationNode
from activation.graphql.findings import Justified, JustifyInput
from activation.operations.justifications import justify
from registration.graphql.points import Ean, of_point
from registration.graphql.requests import RequestNode
from settlement.models import AdjustmentReview
from settlement.operations.adjustments import DayOutcome
from settlement.queries import visibility
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.market.identifiers import format_ean
from toe.market.quantities import MISSING, known
from toe.parties.graphql.mutations import Answer, Payload, given, mutation, optional

enum(
    DayOutcome,
    "Whether the adjusted baseline was better on a day, or why the day was not tested.",
    name="AdjustmentTestDayOutcome",
)


@strawberry.type(description="One day of an adjustment test.")
class AdjustmentTestDay:
    day: date = derived("The day.", lambda row: date.fromisoformat(row["day"]))
    outcome: DayOutcome = derived("Its outcome.", lambda row: row["outcome"])
    plain_rmse_mw: Decimal | None = derived(
        "Without the adjustment.", lambda row: known(row.get("plain_rmse", MISSING))
    )
    adjusted_rmse_mw: Decimal | None = derived("With it.", lambda row: known(row.get("adjusted_rmse", MISSING)))


@strawberry.type(description="Whether the adjustment would have made a baseline better in the days before a request.")
class AdjustmentTest:
    request: RequestNode = field("The request.")
    calculated_at: datetime | None = field("Null while it is being calculated.")
    passed: bool = field("Whether it was better on enough of the days.")
    days_tested: int = field("How many days could be tested.")
    days_better: int = field("On how many of them it was better.")

    @resolved(list[AdjustmentTestDay], "The daily table, for the days on which the point was in your pool.")
    @staticmethod
    def days(root: Any, info: Info) -> list[dict[str, Any]]:
        by_day = {date.fromisoformat(row["day"]): row for row in root.days}
        return [by_day[day] for day in visibility.own_days(info.context.party, root.request.point, by_day)]


@node_type(
    AdjustmentReview, "An adjustment factor beyond its limit.", key=("id",), visible=visibility.adjustment_reviews
)
class AdjustmentReviewNode(Node, Justified):
    activation: ActivationNode = field("The activation.")
    ean: str = derived("The point's EAN.", lambda review: format_ean(review.point_id))
    factor_percent: Decimal | None = field("The factor. Null over a zero mean.")
    withdrawn_from: date | None = field("From when the operator has withdrawn the option.")


@strawberry.type(description="The outcome for a review.")
class AdjustmentReviewPayload(Payload):
    adjustment_review: AdjustmentReviewNode | None = optional("The review.")


@strawberry.type
class AdjustmentQuery:
    @resolved(Connection[AdjustmentTest], "The tests of an FSP's requests for the adjustment, newest first.")
    def adjustment_tests(self, info: Info, ean: Ean = None, first: First = None, after: After = None) -> Page:
        rows = of_point(visibility.adjustment_tests(info.context.party), ean, "request__point").select_related(
            "request"
        )
        return paginate(rows, ("-request__submitted_at", "request_id"), first, after)

    @resolved(Connection[AdjustmentReviewNode], "The adjustments that an FSP was asked to justify, newest first.")
    def adjustment_reviews(self, info: Info, first: First = None, after: After = None) -> Page:
        rows = visibility.adjustment_reviews(info.context.party).select_related("activation__fsp")
        return paginate(rows, ("-requested_at", "id"), first, after)


@strawberry.type
class AdjustmentMutation:
    @mutation(AdjustmentReviewPayload, "Justify an adjustment factor beyond its limit.")
    @staticmethod
    def justify_adjustment(context: Context, input: JustifyInput) -> Answer:
        review = given(context, AdjustmentReview, input.id)
        justify(review, input.justification, actor=context.actor, at=context.now)
        return {"adjustment_review": review}
