from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

import numpy as np
import strawberry

from activation import models
from activation.graphql.messages import Judged, answer_with
from activation.operations.bids import receive_bid
from activation.queries import bids, requests, visibility, zones
from activation.rules.bids import SentBid
from activation.rules.requests import counter_tenths
from registration.rules.words import MfrrProduct
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import FirstDay, LastDay, about, derived, field, require_in_order, resolved
from toe.api.nodes import Node, node_type
from toe.core.database import rehearsal
from toe.market.identifiers import format_ean
from toe.market.quantities import Integers, from_millionths, unpack
from toe.market.time import Month, quarter_start, quarters_of
from toe.market.words import Service
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, mutation, optional


def _decimals(series: Integers) -> list[Decimal]:
    return list(map(from_millionths, series.tolist()))


def _filtered(bid: models.Bid) -> list[datetime]:
    places = np.flatnonzero(zones.filtered(bid.offer)).tolist() if not bid.code else []
    return [quarter_start(quarters_of(bid.day)[place]) for place in places]


@node_type(models.Bid, "A version of a bid, or a rejected one.", key=("public_id",), visible=visibility.bids)
class BidNode(Node, Judged):
    reference: str = field("Your own name for the bid.")
    service: Service = field("The service.")
    product: MfrrProduct | None = derived("The mFRR product.", lambda bid: bid.product or None)
    plant: str | None = derived("The power plant whose units the points are.", lambda bid: bid.plant or None)
    day: date = field("Its day.")
    eans: list[str] = derived("Its points.", lambda bid: list(map(format_ean, unpack(bid.packed_points).tolist())))
    mw: list[Decimal] = derived("A volume for each quarter-hour of the day.", lambda bid: _decimals(bid.offer.watts))
    prices_eur_mwh: list[Decimal] = derived("A price for each.", lambda bid: _decimals(bid.offer.prices))
    max_quarter_hours: int | None = derived("How long it runs at most.", lambda bid: bid.max_quarters)
    warnings: list[str] = field("What was odd about an accepted bid.")
    filtered_quarter_hours: list[datetime] = derived("aFRR: those that congestion filters it out of.", _filtered)


@strawberry.type(description="What you must bid on a day under one contract.")
class Obligation:
    product: MfrrProduct = field("Standard or flex.")
    for_plants: bool = field("Whether it is for scheduled power plants, and not for a pool.")
    mw: list[Decimal] = field("For each quarter-hour of the day, with transfers between providers.")
    missing_mw: list[Decimal] = field("The part of it that your bids do not offer.")
    price_eur_per_mw_per_hour: Decimal | None = field("The capacity price.")
    flex_counter: Decimal | None = field("For flex, the counter of the day's month.")


@strawberry.type
class BidQuery:
    @resolved(Connection[BidNode], "A provider's bids by day.")
    def bids(
        self,
        info: Info,
        first_day: FirstDay,
        last_day: LastDay,
        all_versions: Annotated[bool, about("Also replaced versions and rejected bids.")] = False,
        first: First = None,
        after: After = None,
    ) -> Page:
        require_in_order(first_day, last_day)
        rows = visibility.bids(info.context.party).filter(day__range=(first_day, last_day))
        if not all_versions:
            rows = rows.filter(pk__in=bids.in_force(first_day, last_day).filter(fsp=info.context.party).values("pk"))
        return paginate(rows, ("day", "reference", "received_at", "public_id"), first, after)

    @resolved(list[Obligation], "A provider's mFRR obligations on a day.")
    def obligations(self, info: Info, on: Annotated[date, about("The day.")]) -> list[Any]:
        unbid, flex = bids.unbid(on, info.context.now), requests.flex_requests(Month.of(on))
        return [
            Obligation(
                product=MfrrProduct(contract.product),
                for_plants=contract.for_plants,
                mw=_decimals(owed.watts),
                missing_mw=_decimals(unbid.get(contract, 0 * owed.watts)),
                price_eur_per_mw_per_hour=owed.price,
                flex_counter=Decimal(counter_tenths(flex[contract], Month.of(on))) / 10
                if contract.product == MfrrProduct.FLEX
                else None,
            )
            for contract, owed in sorted(bids.obligations(on).items())
            if contract.fsp == info.context.party.pk
        ]


@strawberry.input(description="A bid for one day. It replaces the whole of your bid with the same reference that day.")
class SubmitBidInput(Repeatable):
    reference: str = field("Your own name for the bid.")
    eans: list[str] = field("Its points.")
    start: datetime = field("The start of the first quarter-hour given. The rest of the day has the volume 0.")
    mw: list[Decimal] = field("A volume for each quarter-hour from `start`. Positive is upward, and 0 withdraws.")
    prices_eur_mwh: list[Decimal] = field("A price for each.")
    service: Service = optional("MFRR, AFRR or FCR.", Service.MFRR)
    product: MfrrProduct | None = optional("For mFRR, the product.")
    max_quarter_hours: int | None = optional("For a free bid, how long it runs at most.")
    plant: str | None = optional("For a scheduled power plant, its registered name.")
    dry_run: bool = optional("Only check the bid, as if it were sent now.", False)


@strawberry.type(description="The outcome of a bid. A rejected one is stored too, and has `errors`.")
class SubmitBidPayload(Payload):
    bid: BidNode | None = optional("The accepted version. Null for a dry run.")
    warnings: list[str] = field("What is odd about an accepted bid.", default_factory=list)


@strawberry.type
class BidMutation:
    @mutation(SubmitBidPayload, "As an FSP, make or update a bid. It is judged at its time of arrival.", urgent=True)
    @staticmethod
    def submit_bid(context: Context, input: SubmitBidInput) -> Answer:
        what = input.reference, input.service, input.product or "", input.eans, input.start
        sent = SentBid(*what, input.mw, input.prices_eur_mwh, input.max_quarter_hours, input.plant or "")
        with rehearsal(undo=input.dry_run):
            stored = receive_bid(context.party, sent, actor=context.actor, received_at=context.now)
        return answer_with("bid", stored, input.dry_run)
