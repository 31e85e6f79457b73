from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

import strawberry

from registration import models, queries
from registration.graphql.points import DeliveryPointNode, load_points, point_of
from registration.queries import visibility
from registration.rules.regimes import Regime
from registration.rules.words import BaselineMethod, MfrrProduct
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import about, derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.core.models import during
from toe.market.words import Service
from toe.parties.graphql import PartyType

enum(Regime, "How a point's flexibility is settled with its supplier and source BRP.")
enum(BaselineMethod, "How the operator estimates what a point would have consumed.")
enum(MfrrProduct, "An mFRR product.")


def _attach_standings(entries: Sequence[Any], day: date) -> None:
    """Each entry's standing on the day, or on its own day nearest to it: other days may be another FSP's."""
    days = [min(max(day, entry.first_day), entry.last_day or date.max) for entry in entries]
    found = queries.standings(queries.pairs((entry.point_id for entry in entries), days))
    for entry, standing in zip(entries, found.iter_rows(named=True), strict=True):
        entry.standing = standing


@node_type(
    models.PoolEntry,
    "A point in an FSP's pool, for one service and a range of days.",
    key=("point_id", "service", "first_day"),
    visible=visibility.pool_entries,
)
class PoolEntryNode(Node):
    delivery_point: DeliveryPointNode = field("The point.", resolver=point_of, graphql_type=DeliveryPointNode)
    fsp: PartyType = field("The FSP.")
    service: Service = field("The service.")
    first_day: date = field("The first day.")
    last_day: date | None = field("The last day, included. Null if there is no end.")
    max_up_mw: Decimal | None = field("The maximum upward power, positive. Null is N/A, which counts as 0.")
    max_down_mw: Decimal | None = field("The maximum downward power, negative. Null is N/A, which counts as 0.")
    baseline_method: BaselineMethod | None = derived("Null for aFRR and FCR.", lambda e: e.baseline_method or None)
    monday_category: bool = field("Whether Mondays are a category of their own in the baseline.")
    adjustment: bool = field("Whether the baseline is adjusted to the day itself.")
    products: list[MfrrProduct] = derived(
        "The mFRR products that the point is prequalified for.",
        lambda entry: entry.products or (list(MfrrProduct) if entry.service == Service.MFRR else []),
    )
    unsheddable_mw: Decimal | None = field("The unsheddable margin, for mFRR.")

    @resolved(
        Regime | None,
        "The regime on the day that `pool` was asked for; elsewhere on the entry's day nearest to today. "
        "Null if there is none, and then the point cannot be activated.",
    )
    @staticmethod
    def regime(root: Any, info: Info) -> str | None:
        if not hasattr(root, "standing"):
            _attach_standings([root], info.context.today)
        return root.standing["regime"]


@strawberry.type
class PoolQuery:
    @resolved(Connection[PoolEntryNode], "An FSP's pool on a day, by EAN. A DSO gets the entries on its grid.")
    def pool(
        self,
        info: Info,
        on: Annotated[date, about("The day.")],
        service: Annotated[Service | None, about("Only this service.")] = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        def prepare(entries: list[Any]) -> None:
            _attach_standings(entries, on)
            load_points(info, (entry.point_id for entry in entries))

        entries = visibility.pool_entries(info.context.party).filter(during(on)).select_related("fsp")
        if service:
            entries = entries.filter(service=service)
        return paginate(entries, ("point_id", "service"), first, after, prepare)
