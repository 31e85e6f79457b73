from functools import partial

from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from activation.models import Activation
from registration.queries import former
from settlement.models import Delivery, Run
from settlement.queries import runs, visibility
from settlement.queries.explanation import Explanation
from settlement.views import tables
from settlement.views.downloads import own_delivery
from toe.api import nodes
from toe.api.context import Context
from toe.core.display import Signed, html_table, link
from toe.market.identifiers import parse_ean
from toe.market.quantities import MISSING, energy_mwh, unpack
from toe.market.words import Role
from toe.parties.views import Filter, chosen_month, listing, page, paged, show


def chosen_run(request: HttpRequest, context: Context) -> tuple[Run | None, Filter, str]:
    """The chosen month's latest published run, the input for that month, and a sentence about the run."""
    last = runs.published().order_by("first_day").values_list("first_day", flat=True).last()
    month = chosen_month(request, last or context.today)
    run = next(iter(runs.latest_published(month.first_day, month.last_day)), None)
    lead = f"From {run}." if run else f"{month} is not published yet. Choose an earlier month."
    return run, Filter("month", "Month", str(month), "month"), lead


def _delivered_mwh(delivery: Delivery) -> Signed:
    watts = unpack(delivery.delivered)
    return Signed(energy_mwh(int(watts[watts != MISSING].sum())) if (watts != MISSING).any() else None)


@page(Role.FSP)
def deliveries(request: HttpRequest, context: Context) -> HttpResponse:
    run, month, lead = chosen_run(request, context)
    rows = visibility.own_deliveries(context.party).filter(runs.in_runs([run] if run else []))
    if ean := request.GET.get("ean", "").strip():
        rows = rows.filter(point=int(parse_ean(ean)))
    related = Prefetch("run", runs.runs()), Prefetch("activation", Activation.objects.defer("packed_points"))
    found = paged(request, rows.order_by("start_at", "point_id", "service", "turn").prefetch_related(*related))
    points = former.as_left(context.party, {one.point_id for one in found}, context.today)
    cells = [
        (
            link(reverse("delivery", args=[nodes.id_of(one)]), points[one.point_id]),
            one.activation.reference,
            one.start_at,
            _delivered_mwh(one),
            tables.outcome(one),
        )
        for one in found
    ]
    table = html_table(
        ["Point", "Activation", "Start", "Delivered (MWh, + is upward)", "Status"],
        cells,
        "No delivery is published for this choice. Only points under Transfer of Energy are settled.",
    )
    return listing(
        request, context, "Deliveries", ("", table), lead=lead, filters=[month, Filter("ean", "EAN", ean)], page=found
    )


@page(Role.FSP)
def delivery(request: HttpRequest, context: Context, id: str) -> HttpResponse:
    found = own_delivery(context, id)
    explanation = Explanation.of(found)
    point = former.as_left(context.party, [found.point_id], context.today)[found.point_id]
    return show(
        request,
        context,
        "settlement/delivery.html",
        f"{point.name} on {found.day}",
        lead=f"EAN {point.ean}, in activation {found.activation.reference}.",
        id=id,
        **tables.explained(found, explanation, partial(visibility.own_days, context.party, found.point_id)),
    )
