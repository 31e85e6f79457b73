from fractions import Fraction

from django.http import HttpRequest, HttpResponse

from settlement.models import BalancingLine
from settlement.queries import visibility
from settlement.views.deliveries import chosen_run
from toe.api.context import Context
from toe.core.display import Signed, html_table
from toe.market.quantities import rounded
from toe.market.words import Role, label
from toe.parties.views import listing, page, paged


def outcome(line: BalancingLine) -> str | None:
    return None if line.has_failed is None else "failed" if line.has_failed else "met"


def amount(line: BalancingLine) -> Signed:
    return Signed(None if line.amount_eur is None else rounded(Fraction(line.amount_eur), 2), is_money=True)


@page(Role.FSP)
def balancing(request: HttpRequest, context: Context) -> HttpResponse:
    run, month, lead = chosen_run(request, context)
    own = visibility.balancing_lines(context.party).filter(run=run)
    found = paged(request, own.select_related("activation").order_by("number"))
    rows = [
        (
            one.start_at,
            label(one.item),
            one.activation_reference,
            Signed(one.expected_mw),
            Signed(one.actual_mw),
            outcome(one),
            amount(one),
            one.note,
        )
        for one in found
    ]
    figures = ["Requested or owed (MW)", "Supplied or available (MW)", "Control", "Amount (EUR, + is paid to you)"]
    empty = "You had no request and no penalty in this month. Choose another."
    table = html_table(["Start", "Item", "Activation", *figures, "Note"], rows, empty)
    return listing(request, context, "Balancing", ("", table), lead=lead, filters=[month], page=found)
