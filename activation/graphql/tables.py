from datetime import datetime
from decimal import Decimal

import strawberry

from activation import models
from activation.queries import visibility
from activation.queries.tables import latest_tables
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import FirstDay, LastDay, derived, field, require_in_order, resolved
from toe.api.nodes import Node, node_type


@strawberry.type(description="What is activated in a source BRP's perimeter in one quarter-hour.")
class BrpQuarterHour:
    start: datetime = field("Its start.")
    mw: Decimal = field("The sum of the latest volumes. Positive is upward.")
    max_down_mw: Decimal = field("The sum of the listed points' downward maxima.")
    max_up_mw: Decimal = field("The sum of their upward maxima.")


@node_type(
    models.BrpNotification,
    "A source BRP's table, summed over all FSPs, services and regimes.",
    key=("due_at", "version"),
    visible=visibility.brp_notifications,
)
class BrpNotificationNode(Node):
    due_at: datetime = field("The moment that it describes.")
    version: int = field("1, unless a message that was received in time was stored only after the table was made.")
    quarter_hours: list[BrpQuarterHour] = derived(
        "Past and future, for the whole day.", lambda table: list(table.rows())
    )


@strawberry.type
class TableQuery:
    @resolved(Connection[BrpNotificationNode], "A source BRP's tables that are about these days, in time order.")
    def brp_notifications(
        self, info: Info, first_day: FirstDay, last_day: LastDay, first: First = None, after: After = None
    ) -> Page:
        require_in_order(first_day, last_day)
        rows = visibility.brp_notifications(info.context.party).filter(first_day__lte=last_day, last_day__gte=first_day)
        return paginate(latest_tables(rows), ("due_at",), first, after)
