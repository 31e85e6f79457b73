from django.http import HttpRequest, HttpResponse
from django.utils.formats import localize
from django.utils.timezone import localtime

from activation.models import BrpNotification
from activation.queries import visibility
from toe.api.context import Context
from toe.core.display import Signed, html_table
from toe.market.words import Role
from toe.parties.views import listing, page


def rows_table(table: BrpNotification | None) -> str:
    rows = [
        (row.start, *map(Signed, (row.mw, row.max_down_mw, row.max_up_mw))) for row in (table.rows() if table else ())
    ]
    return html_table(
        ["Start", "Activated (MW, + is upward)", "Maximum down (MW)", "Maximum up (MW)"],
        rows,
        "Nothing has been activated in your perimeter yet. Register a webhook to get each table as it falls due.",
    )


@page(Role.BRP)
def latest_table(request: HttpRequest, context: Context) -> HttpResponse:
    table = visibility.brp_notifications(context.party).order_by("due_at", "version").last()
    lead = f"What is activated in your perimeter, as it stood at {localize(localtime(table.due_at))}." if table else ""
    return listing(request, context, "Latest table", ("", rows_table(table)), lead=lead)
