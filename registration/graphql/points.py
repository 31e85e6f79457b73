from collections.abc import Iterable
from typing import Annotated, Any

from registration import models
from registration.queries import former, visibility
from registration.rules.words import Grid, Meter, Voltage
from toe.api.context import Info
from toe.api.fields import about, derived, enum, field
from toe.api.nodes import Node, node_type
from toe.parties.graphql import PartyType

enum(Grid, "The kind of grid that a point is on.")
enum(Voltage, "A voltage level.")
enum(Meter, "Whether a point is a site's head meter or a submeter behind it.")

Ean = Annotated[str | None, about("Only the point with this EAN.")]


def load_points(info: Info, ids: Iterable[int]) -> dict[int, models.DeliveryPoint]:
    """Points as the party may see them. Call it for a whole page, and its rows cost no more queries."""
    context = info.context
    loaded: dict[int, models.DeliveryPoint] = context.once("points", dict)
    if wanted := set(ids) - loaded.keys():
        loaded |= former.as_left(context.party, wanted, context.today)
    return loaded


def point_of(root: Any, info: Info) -> models.DeliveryPoint:
    return load_points(info, [root.point_id])[root.point_id]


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
