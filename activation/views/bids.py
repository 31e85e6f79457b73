from collections.abc import Iterator
from itertools import groupby

from django.http import HttpRequest, HttpResponse

from activation.models import Bid
from activation.queries import bids as queries
from activation.queries import visibility, zones
from toe.api.context import Context
from toe.core.display import Signed, html_table
from toe.market.quantities import from_millionths
from toe.market.time import format_clock, quarter_start, quarters_of
from toe.market.words import Role, label
from toe.parties.views import Filter, chosen_day, listing, page

STRETCH_COLUMNS = ["From", "To", "Volume (MW, + is upward)", "Price (EUR/MWh)", "Filtered for congestion"]


def stretches(bid: Bid) -> Iterator[list[object]]:
    """Its runs of quarter-hours with the same volume and price."""
    offer = bid.offer
    columns = quarters_of(bid.day), offer.watts.tolist(), offer.prices.tolist(), zones.filtered(offer).tolist()
    for (watts, price, is_filtered), alike in groupby(zip(*columns, strict=True), key=lambda row: row[1:]):
        quarters = [row[0] for row in alike]
        if watts:
            start, end = (format_clock(quarter_start(quarter)) for quarter in (quarters[0], quarters[-1] + 1))
            yield [
                start,
                end.replace("00:00", "24:00"),
                Signed(from_millionths(watts)),
                from_millionths(price),
                is_filtered,
            ]


@page(Role.FSP)
def bids(request: HttpRequest, context: Context) -> HttpResponse:
    own = visibility.bids(context.party)
    day = chosen_day(request, own.order_by("day").values_list("day", flat=True).last() or context.today)
    rows = [
        [bid.reference, f"{label(bid.service)} {bid.product}", bid.version, len(bid.offer.points), *stretch]
        for bid in queries.in_force(day).filter(fsp=context.party)
        for stretch in stretches(bid)
    ]
    rejected = own.filter(day=day).exclude(code="").order_by("received_at")
    empty = "You have no bid for this day. Choose another, or make one with submitBid."
    return listing(
        request,
        context,
        "Bids",
        ("In force", html_table(["Bid", "Product", "Version", "Points", *STRETCH_COLUMNS], rows, empty)),
        (
            "Rejected",
            html_table(["Bid", "Received", "Reason"], rejected.values_list("reference", "received_at", "reason")),
        ),
        filters=[Filter("day", "Day", str(day), "date")],
    )
