from typing import Any

from django.http import HttpRequest, HttpResponse

from registration import queries
from registration.queries import former, visibility
from registration.queries.suspensions import barred
from registration.rules.regimes import explain
from toe.api.context import Context
from toe.core.display import Signed, html_table
from toe.core.models import during
from toe.market.words import Role, label
from toe.parties.views import Filter, chosen_day, listing, page, paged


@page(Role.FSP, Role.DSO)
def pool(request: HttpRequest, context: Context) -> HttpResponse:
    party, day = context.party, chosen_day(request, context.today)
    entries = paged(request, visibility.pool_entries(party).filter(during(day)).order_by("point_id", "service"))
    ids = [entry.point_id for entry in entries]
    points, suspended = former.as_left(party, ids, context.today), barred(party.pk, ids, day)

    def row(entry: Any, standing: dict[str, Any]) -> list[object]:
        options = [
            name for name, has in (("Mondays apart", entry.monday_category), ("adjusted", entry.adjustment)) if has
        ]
        regime = label(standing["regime"] or "none")
        if entry.fsp_id == party.pk:
            notes = ["" if standing["regime"] else explain(standing), suspended.get(entry.point_id, "")]
            regime = ". ".join(filter(None, [regime, " ".join(filter(None, notes))]))
        point, baseline = points[entry.point_id], ", ".join([label(entry.baseline_method), *options])
        return [
            point.ean,
            point.name,
            label(entry.service),
            Signed(entry.max_up_mw),
            Signed(entry.max_down_mw),
            baseline,
            regime,
        ]

    standings = queries.standings(queries.pairs(ids, day)).iter_rows(named=True)
    table = html_table(
        ["EAN", "Name", "Service", "Maximum up (MW)", "Maximum down (MW)", "Baseline", "Regime"],
        map(row, entries, standings),
        "There is no point on this day. Choose another day. An FSP asks for points with requestPoolEntries.",
    )
    return listing(
        request, context, "Pool", ("", table), filters=[Filter("day", "Day", str(day), "date")], page=entries
    )
