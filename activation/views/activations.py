from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from activation.models import Activation, ActivationRequest
from activation.queries import versions, visibility
from activation.rules.messages import Volumes
from toe.api import nodes
from toe.api.context import Context
from toe.core.display import Signed, html_table, link
from toe.market.identifiers import format_ean
from toe.market.quantities import format_decimal, format_signed, from_millionths
from toe.market.time import format_clock
from toe.market.words import Role, Service, label
from toe.parties.views import Filter, chosen_month, listing, page, paged

_POINTS_SHOWN = 200


def volumes_table(volumes: Volumes) -> str:
    def row(name: str, watts: list[int]) -> list[object]:
        return [name, *(Signed(from_millionths(value)) for value in watts)]

    rows = list(map(row, map(format_ean, volumes.points[:_POINTS_SHOWN].tolist()), volumes.watts.tolist()))
    rows.append(row(f"All {len(volumes.points)} points", volumes.watts.sum(axis=0).tolist()))
    return html_table(["MW, + is upward", *map(format_clock, volumes.period.starts)], rows)


def describe_request(request: ActivationRequest) -> str:
    parts = [f"{format_signed(from_millionths(request.watts))} MW requested at {format_clock(request.requested_at)}"]
    parts += [f"on bid {request.bid.reference}"] if request.bid else []
    parts += [f"prolonging {request.prolongs.activation.reference}"] if request.prolongs else []
    parts += [f"{format_decimal(from_millionths(request.refused_watts))} MW refused"] * bool(request.refused_watts)
    return ", ".join(parts) + "."


def _missing(activation: Activation) -> str:
    return ", ".join(row.get_type_display() + " (excused)" * bool(row.excuse) for row in versions.missing(activation))


@page(Role.FSP)
def activations(request: HttpRequest, context: Context) -> HttpResponse:
    own = visibility.activations(context.party).filter(is_test=False).order_by("-start_at", "reference")
    month = chosen_month(request, own.values_list("day", flat=True).first() or context.today)
    found = paged(request, own.filter(day__range=(month.first_day, month.last_day)).prefetch_related("fsp", "missing"))
    rows = [
        (
            link(reverse("activation", args=[nodes.id_of(one)]), one.reference),
            label(one.service),
            one.start_at,
            one.end_at,
            len(one.points),
            _missing(one) or "None",
        )
        for one in found
    ]
    table = html_table(
        ["Reference", "Service", "Start", "End", "Points", "Missing notifications"],
        rows,
        "You have no activation in this month. Choose another, or announce one with sendFspNotification.",
    )
    return listing(
        request,
        context,
        "Activations",
        ("", table),
        filters=[Filter("month", "Month", str(month), "month")],
        page=found,
    )


@page(Role.FSP)
def activation(request: HttpRequest, context: Context, id: str) -> HttpResponse:
    found = nodes.find(context.party, id, Activation)
    if found is None:
        raise Http404
    rows = [
        (one.get_type_display(), one.received_at, one.status, one.version, one.reason or None)
        for one in versions.in_order(found)
    ]
    period = (
        f"{label(found.service)} on {found.day}, from {format_clock(found.start_at)} to {format_clock(found.end_at)}."
    )
    sent = versions.versions(found)
    if found.service != Service.DA_ID:
        period += f" {describe_request(found.request)}"
    return listing(
        request,
        context,
        f"Activation {found.reference}",
        ("Messages", html_table(["Message", "Received", "Outcome", "Version", "Reason"], rows)),
        (
            "Effective volumes",
            volumes_table(sent[-1].volumes) if sent else html_table([], [], "None yet. Send the acceptance."),
        ),
        lead=f"{period} Missing: {_missing(found) or 'nothing'}.",
    )
