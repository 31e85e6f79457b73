from datetime import datetime
from decimal import Decimal

import strawberry

from settlement.graphql.runs import MonthText, RunNumber, published_or_none
from settlement.queries import visibility
from settlement.rules.words import BalancingItem
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import derived, enum, field, resolved

enum(BalancingItem, "What a provider's line is about. An ENTRY is put there by the operator.")


@strawberry.type(description="A control, payment or penalty in one quarter-hour. The statement adds these up.")
class BalancingLine:
    item: BalancingItem = field("What it is about.")
    start: datetime = derived("Its quarter-hour.", lambda line: line.start_at)
    activation_reference: str | None = field("The activation, for energy and start-up.")
    expected_mw: Decimal | None = field("What was requested, or the obligation.")
    actual_mw: Decimal | None = field("What was supplied, or available. Null if a reading is missing.")
    has_failed: bool | None = field("Whether that falls short. Null if it is unknown or waived.")
    price: Decimal | None = field("In EUR/MWh, or in EUR/MW/h for a pool's availability.")
    amount_eur: Decimal | None = field("Not rounded to the cent. Positive is what you receive.")
    note: str = field("Which price was used, or what is lacking.")


@strawberry.type
class BalancingQuery:
    @resolved(Connection[BalancingLine], "A provider's published controls, payments and penalties, in time order.")
    def balancing_lines(
        self, info: Info, month: MonthText, run: RunNumber = None, first: First = None, after: After = None
    ) -> Page:
        rows = visibility.balancing_lines(info.context.party).filter(run=published_or_none(month, run))
        return paginate(rows.select_related("activation").defer("activation__packed_points"), ("number",), first, after)
