from datetime import date, datetime
from decimal import Decimal
from typing import Any

import strawberry
from django.db.models import Prefetch
from django.urls import reverse

from activation.graphql import ActivationNode
from activation.graphql.activations import NotificationNode
from activation.models import Activation
from registration.graphql.points import DeliveryPointNode, Ean, load_points, of_point, point_of
from registration.rules.regimes import Regime
from registration.rules.words import BaselineMethod
from settlement.graphql.explanation import BaselineExplanation
from settlement.graphql.runs import RunNumber, published_runs
from settlement.models import Delivery
from settlement.queries import runs, visibility
from settlement.queries.explanation import Explanation
from settlement.rules.words import LineStatus, Quality
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import FirstDay, LastDay, derived, enum, field, megawatts, resolved
from toe.api.nodes import Node, id_of, node_type
from toe.market.time import DAY, day_start
from toe.market.words import Service
from toe.parties.graphql import PartyType

enum(
    LineStatus,
    "Whether a quarter-hour is settled. Only settled ones enter the totals.",
    name="DeliveredQuarterHourStatus",
)


@strawberry.type(description="One quarter-hour of a delivery. An unsettled one shows what is known.")
class DeliveredQuarterHour:
    start: datetime = field("Its start.")
    status: LineStatus = field("Whether it is settled.")
    baseline_mw: Decimal | None = field("What the point would have taken. Positive is net offtake.")
    measured_mw: Decimal | None = field("What it took. Positive is net offtake.")
    delivered_mw: Decimal | None = field("Baseline minus measured, within the maxima. Positive is upward.")
    uncapped_mw: Decimal | None = field("Baseline minus measured, minus `afrrMw`.")
    afrr_mw: Decimal | None = field("The aFRR power that is subtracted from an mFRR volume.")
    total_mw: Decimal | None = field("The point's volume, before it is shared between activations or cut back.")
    is_capped: bool = field("Whether a maximum limited it.")
    quality: Quality | None = field("The weakest reading that it used.")


def is_own(delivery: Delivery, info: Info) -> bool:
    """A DSO sees the volumes of points on its grid, and nothing of the FSP's business behind them."""
    return delivery.fsp_id == info.context.party.pk


@strawberry.type(description="All that a delivery was settled on.")
class DeliveryExplanation:
    notification: NotificationNode = field("The version that was effective.")
    regime: Regime | None = derived("The point's regime on the day.", lambda delivery: delivery.regime or None)
    supplier: PartyType = field("Its supplier on the day.")
    brp_source: PartyType = field("Its source BRP on the day.")
    brp_fsp: PartyType = field("The FSP's BRP on the day.")
    max_up_mw: Decimal = megawatts("The cap upward.", "max_up")
    max_down_mw: Decimal = megawatts("The cap downward.", "max_down")
    monday_category: bool = field("Whether it had Mondays as a category.")
    baseline: BaselineExplanation = derived("How its baseline came about.", Explanation.of, cost=500)
    workbook_url: str = derived(
        "The path of a workbook whose formulas recalculate it.",
        lambda delivery: reverse("explanation", args=[id_of(delivery)]),
    )


@node_type(
    Delivery,
    "What one point delivered in one activation.",
    key=("point_id", "start_at", "service", "turn", "run__number"),
    visible=visibility.published_deliveries,
)
class DeliveryNode(Node):
    delivery_point: DeliveryPointNode = field("The point.", resolver=point_of, graphql_type=DeliveryPointNode)
    service: Service = field("The service.")
    day: date = field("The day.")
    baseline_method: BaselineMethod = field("The baseline method.")
    reference_days: list[date] = field("The days whose mean is the baseline, ascending.")
    quarter_hours: list[DeliveredQuarterHour] = derived(
        "The quarter-hours in which the effective volume is not 0.", lambda delivery: list(delivery.lines())
    )

    @resolved(ActivationNode | None, "The activation. Null for a DSO.")
    @staticmethod
    def activation(root: Any, info: Info) -> Activation | None:
        return root.activation if is_own(root, info) else None

    @resolved(DeliveryExplanation | None, "How it came about. Null for a DSO.")
    @staticmethod
    def explanation(root: Any, info: Info) -> Delivery | None:
        return root if is_own(root, info) else None


@strawberry.type
class DeliveryQuery:
    @resolved(Connection[DeliveryNode], "An FSP's published deliveries, in time order. A DSO gets those on its grid.")
    def deliveries(
        self,
        info: Info,
        first_day: FirstDay,
        last_day: LastDay,
        ean: Ean = None,
        run: RunNumber = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        rows = visibility.deliveries(info.context.party).filter(
            runs.in_runs(published_runs(first_day, last_day, run)),
            start_at__gte=day_start(first_day),
            start_at__lt=day_start(last_day + DAY),
        )
        rows = of_point(rows, ean).prefetch_related(
            Prefetch("run", runs.runs()),
            Prefetch("activation", Activation.objects.select_related("fsp").defer("packed_points")),
        )
        order = ("start_at", "point_id", "service", "turn")
        return paginate(rows, order, first, after, lambda page: load_points(info, (row.point_id for row in page)))
