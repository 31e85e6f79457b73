from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

import strawberry

from activation import models
from activation.graphql.messages import Judged, answer_with
from activation.operations.nominations import receive_nomination
from activation.queries import nominations, visibility
from activation.rules.nominations import NominationMarket
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import FirstDay, LastDay, about, derived, enum, field, require_in_order, resolved
from toe.api.nodes import Node, node_type
from toe.core.database import rehearsal
from toe.market.quantities import from_millionths, unpack
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, mutation, optional

enum(
    NominationMarket,
    "DA is the volume to activate, and ID comes on top of it. "
    "POSITION is your net day-ahead position, for the balance check: a sale is negative.",
)


@node_type(models.Nomination, "A BRP's volumes for a day.", key=("public_id",), visible=visibility.nominations)
class NominationNode(Node, Judged):
    market: NominationMarket = field("The market.")
    day: date = field("The day.")
    mw: list[Decimal] = derived(
        "An accepted nomination's volume for each quarter-hour.",
        lambda nomination: list(map(from_millionths, unpack(nomination.packed_watts or b"").tolist())),
    )


@strawberry.type(description="A quarter-hour's nominations that count, beside what the BRP's FSPs notified.")
class NominatedQuarterHour:
    start: datetime = field("Its start.")
    da_mw: Decimal = field("The day-ahead nomination.")
    id_mw: Decimal = field("The intraday nomination.")
    total_mw: Decimal = field("Their sum.")
    notified_mw: Decimal = field("The sum of the effective volumes of the FSPs that designated you.")
    position_mw: Decimal | None = field("Your net day-ahead position, if you stated it.")
    imbalance_mw: Decimal | None = field("Position plus day-ahead nomination, which should be 0.")


@strawberry.type
class NominationQuery:
    @resolved(Connection[NominationNode], "A BRP's nominations with every version and rejected one, by day.")
    def nominations(
        self, info: Info, first_day: FirstDay, last_day: LastDay, first: First = None, after: After = None
    ) -> Page:
        require_in_order(first_day, last_day)
        rows = visibility.nominations(info.context.party).filter(day__range=(first_day, last_day))
        return paginate(rows, ("day", "received_at", "public_id"), first, after)

    @resolved(list[NominatedQuarterHour], "A BRP's day: nominated against notified, and the day-ahead balance check.")
    def nomination_balance(self, info: Info, on: Annotated[date, about("The day.")]) -> list[object]:
        brp = info.context.party.pk
        sums = nominations.sums_by_day(on, on, brp).get((brp, on))
        return list(nominations.quarter_hours(on, sums)) if sums else []


@strawberry.input(description="A nomination. It replaces the one before it.")
class SubmitNominationInput(Repeatable):
    market: NominationMarket = field("The market.")
    day: date = field("The day.")
    mw: list[Decimal] = field("A volume for each of the day's 92, 96 or 100 quarter-hours. Positive is upward.")
    dry_run: bool = optional("Only check the nomination, as if it were sent now.", False)


@strawberry.type(description="The outcome of a nomination. A rejected one is stored too, and has `errors`.")
class SubmitNominationPayload(Payload):
    nomination: NominationNode | None = optional("The accepted nomination. Null for a dry run.")


@strawberry.type
class NominationMutation:
    @mutation(
        SubmitNominationPayload, "As the BRP of an FSP, nominate. It is judged at its time of arrival.", urgent=True
    )
    @staticmethod
    def submit_nomination(context: Context, input: SubmitNominationInput) -> Answer:
        with rehearsal(undo=input.dry_run):
            stored = receive_nomination(
                context.party, input.market, input.day, input.mw, actor=context.actor, received_at=context.now
            )
        return answer_with("nomination", stored, input.dry_run)
