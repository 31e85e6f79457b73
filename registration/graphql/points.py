from collections.abc import Iterable
from datetime import date, datetime
from typing import Annotated, Any

import strawberry
from django.db.models import QuerySet

from registration import models
from registration.graphql.dated import DAYS, Dated, On, in_force_on
from registration.queries import former, visibility
from registration.rules.words import Grid, Ground, Meter, Voltage
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import about, derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.market.identifiers import format_ean, parse_ean
from toe.parties.graphql import PartyType
from toe.parties.graphql.history import Change, history

enum(Grid, "The kind of grid that a point is on.")
enum(Voltage, "A voltage level.")
enum(Meter, "Whether a point is a site's head meter or a submeter behind it.")

enum(Ground, "A ground for suspension.", name="SuspensionGround")

_SUSPENSION = ("point_id", "first_day", "ground")

Ean = Annotated[str | None, about("Only the point with this EAN.")]


def of_point(rows: QuerySet[Any], ean: str | None, field: str = "point") -> QuerySet[Any]:
    return rows if ean is None else rows.filter(**{field: int(parse_ean(ean))})


def load_points(info: Info, ids: Iterable[int], known_at: datetime | None = None) -> dict[int, models.DeliveryPoint]:
    """Points as the party may see them. Call it for a whole page, and its rows cost no more queries."""
    context = info.context
    loaded: dict[int, models.DeliveryPoint] = context.once(("points", known_at), dict)
    if wanted := set(ids) - loaded.keys():
        loaded |= former.as_left(context.party, wanted, context.today, known_at)
    return loaded


def point_of(root: Any, info: Info) -> models.DeliveryPoint:
    return load_points(info, [root.point_id], getattr(root, "known_at", None))[root.point_id]


@node_type(
    models.DeliveryPoint,
    "A metered place where flexibility is delivered. After it leaves your pool, you see it as it was then.",
    key=("id",),
    visible=visibility.points,
    show=lambda info, point: load_points(info, [point.pk])[point.pk],
)
class DeliveryPointNode(Node):
    ean: str = field("Its 18-digit EAN.")
    name: str = field("Its name.")
    grid_user: str = field("The company that uses the connection.")
    access_point_ean: str | None = derived(
        "The access point's EAN, if it differs.", lambda p: p.access_point_ean or None
    )
    grid: Grid = field("The kind of grid.")
    dso: PartyType | None = field("The operator of its distribution grid, if known.")
    voltage: Voltage = field("Its voltage level.")
    meter: Meter = field("Its kind of meter.")
    net_offtake: bool = field("Whether it was found to be a net consumer at registration.")
    history: list[Change] = history(
        *("name", "grid_user", "access_point_ean", "grid", "dso", "voltage", "meter", "net_offtake"),
        visible=lambda context, point, versions: former.point_versions(context.party, point.pk, versions),
    )


@node_type(
    models.Supply, "Who supplies a point on a DSO's grid.", key=("point_id", "first_day"), visible=visibility.supplies
)
class SupplyPeriodNode(Node, Dated):
    ean: str = derived("The point's EAN.", lambda supply: format_ean(supply.point_id))
    supplier: PartyType = field("The supplier.")
    brp_source: PartyType = field("The source BRP.")
    history: list[Change] = history("supplier", "brp_source", *DAYS)


@node_type(models.Suspension, "Bars a point from DA/ID.", key=_SUSPENSION, visible=visibility.suspensions)
class SuspensionNode(Node, Dated):
    ean: str = derived("The point's EAN.", lambda suspension: format_ean(suspension.point_id))
    ground: Ground = field("Why.")
    evidence: list[str] = derived(
        "The findings.", lambda row: [item["text"] for item in row.proposal.evidence] if row.proposal else []
    )
    creg_told_on: date | None = field("When CREG was told.")
    lifted_from: date | None = field("If it was lifted: the first day on which it no longer holds.")
    history: list[Change] = history(
        "creg_told_on",
        "lifted_from",
        *DAYS,
        visible=lambda _, row, versions: [v for v in versions if v.fsp_id == row.fsp_id],
    )


@strawberry.type
class PointQuery:
    @resolved(Connection[DeliveryPointNode], "The points on a DSO's grid, or that are or were in an FSP's pool.")
    def delivery_points(self, info: Info, ean: Ean = None, first: First = None, after: After = None) -> Page:
        def prepare(page: list[Any]) -> None:
            seen = load_points(info, (point.pk for point in page))
            page[:] = [seen[point.pk] for point in page]

        return paginate(of_point(visibility.points(info.context.party), ean, "pk"), ("id",), first, after, prepare)

    @resolved(Connection[SupplyPeriodNode], "The supply periods of the points on a DSO's grid.")
    def supply_periods(
        self, info: Info, on: On = None, ean: Ean = None, first: First = None, after: After = None
    ) -> Page:
        rows = of_point(in_force_on(visibility.supplies(info.context.party), on), ean)
        return paginate(rows.select_related("supplier", "brp_source"), ("point_id", "first_day"), first, after)

    @resolved(Connection[SuspensionNode], "An FSP's suspensions.")
    def suspensions(self, info: Info, on: On = None, ean: Ean = None, first: First = None, after: After = None) -> Page:
        rows = of_point(in_force_on(visibility.suspensions(info.context.party), on), ean)
        return paginate(rows.select_related("proposal"), _SUSPENSION, first, after)
