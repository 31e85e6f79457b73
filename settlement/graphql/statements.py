from datetime import datetime
from decimal import Decimal
from typing import Annotated

import strawberry

from settlement.graphql.runs import MonthText, RunNumber, published_or_none
from settlement.queries.statements import StatementRole, statement
from settlement.rules.words import BalancingItem, Granularity
from toe.api.connections import After, Connection, First, Page, paginate_list
from toe.api.context import Info
from toe.api.fields import about, enum, field, resolved
from toe.api.scalars import Money
from toe.parties.graphql import PartyType

enum(Granularity, "How long a statement's lines are.")
enum(StatementRole, "In which role a line is yours.")


@strawberry.type(description="A line of a statement. For a BRP, up is energy added and down is energy taken.")
class StatementLine:
    role: StatementRole = field("Your role in it.")
    counterpart: PartyType | None = field("The supplier or FSP on the other side.")
    start: datetime = field("The start of its period.")
    end: datetime = field("The end of its period.")
    up_mw: Decimal | None = field("The upward power, for a quarter-hour.")
    down_mw: Decimal | None = field("The downward power, negative, for a quarter-hour.")
    up_mwh: Decimal = field("The upward energy.")
    down_mwh: Decimal = field("The downward energy, negative.")
    up_injection_mwh: Decimal | None = field("The part of `upMwh` that is injection.")
    down_injection_mwh: Decimal | None = field("The part of `downMwh` that is injection.")
    amount_eur: Money | None = field("Positive is what you receive. Null if a price is lacking. Rounded per line.")
    note: str = field("Which price was used, or which is lacking.")
    indicative_eur: Money | None = field(
        "A correction at the imbalance price, which is no invoice. Null without a price."
    )
    item: BalancingItem | None = field("For a PROVIDER. The volumes are those requested, or for availability missing.")


@strawberry.type
class StatementQuery:
    @resolved(Connection[StatementLine], "Your statement. It is also at /statements/2025-03.csv, .xlsx and .json.")
    def statement(
        self,
        info: Info,
        month: MonthText,
        by: Annotated[Granularity, about("How long its lines are.")] = Granularity.MONTH,
        run: RunNumber = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        found = published_or_none(month, run)
        return paginate_list(statement(info.context.party, found, by) if found else [], first, after)
