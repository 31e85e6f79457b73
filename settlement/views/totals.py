"""Volumes, corrections and statements in the portal."""

from collections.abc import Callable, Collection, Sequence

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from settlement.models import Run
from settlement.operations.responses import respond
from settlement.operations.upkeep import is_out_of_date_for
from settlement.queries import runs, visibility
from settlement.queries.statements import StatementLine, StatementRole, statement
from settlement.rules.words import Granularity
from settlement.views.deliveries import chosen_run
from toe.api import nodes
from toe.api.context import Context
from toe.core.display import Signed, html_table
from toe.market.time import day_of
from toe.market.values import parse_word
from toe.market.words import Role, label
from toe.parties.views import Filter, listing, page, paged, show

_BY = [
    (Granularity.MONTH.value, "Month"),
    (Granularity.DAY.value, "Day"),
    (Granularity.QUARTER_HOUR.value, "Quarter-hour"),
]
_ROLES = {StatementRole.BRP_SOURCE: "source BRP", StatementRole.BRP_FSP: "BRPfsp"}


def _totals(
    request: HttpRequest,
    context: Context,
    title: str,
    roles: Collection[StatementRole],
    columns: Sequence[str],
    cells: Callable[[StatementLine], Sequence[object]],
) -> HttpResponse:
    run, month, lead = chosen_run(request, context)
    by = parse_word(request.GET.get("by", Granularity.DAY), Granularity)
    found = paged(request, [line for line in (statement(context.party, run, by) if run else ()) if line.role in roles])

    def period(line: StatementLine) -> object:
        return (
            line.start
            if by == Granularity.QUARTER_HOUR
            else day_of(line.start)
            if by == Granularity.DAY
            else month.value
        )

    rows = [(period(line), _ROLES.get(line.role) or label(line.role), *cells(line)) for line in found]
    table = html_table(
        ["Period", "Your role", *columns], rows, "Nothing was settled for you in this month. Choose another."
    )
    return listing(
        request,
        context,
        title,
        ("", table),
        lead=lead,
        filters=[month, Filter("by", "Per", by, options=_BY)],
        page=found,
    )


@page(Role.FSP, Role.SUPPLIER)
def volumes(request: HttpRequest, context: Context) -> HttpResponse:
    def cells(line: StatementLine) -> Sequence[object]:
        other = f"{line.counterpart}: {line.counterpart.name}" if line.counterpart else None
        return other, Signed(line.up_mwh), Signed(line.down_mwh), Signed(line.amount_eur, is_money=True), line.note

    columns = ["With", "Upward (MWh)", "Downward (MWh)", "Amount (EUR, + is paid to you)", "Price"]
    return _totals(request, context, "Volumes", (StatementRole.FSP, StatementRole.SUPPLIER), columns, cells)


@page(Role.BRP)
def corrections(request: HttpRequest, context: Context) -> HttpResponse:
    def cells(line: StatementLine) -> Sequence[object]:
        return (
            Signed(line.up_mwh),
            Signed(line.down_mwh),
            Signed(line.up_mwh + line.down_mwh),
            Signed(line.indicative_eur, is_money=True),
            "missing" if line.indicative_eur is None else "known",
        )

    return _totals(
        request,
        context,
        "Corrections",
        _ROLES,
        ["Added to you (MWh)", "Taken from you (MWh)", "Net (MWh)", "Indicative value (EUR)", "Imbalance price"],
        cells,
    )


@page(Role.FSP, Role.SUPPLIER, Role.BRP)
def statements(request: HttpRequest, context: Context) -> HttpResponse:
    party = context.party
    if request.method == "POST":
        if (run := nodes.find(party, request.POST.get("id", ""), Run)) is None:
            raise Http404
        dispute = request.POST.get("reason", "") if request.POST.get("do") == "dispute" else None
        response = respond(party, run, dispute, actor=context.actor, at=context.now)
        messages.success(request, f"You have {response.status} {run}.")
        return redirect("statements")
    found = paged(request, runs.published().order_by("-first_day", "-number"), 6)
    responses = list(visibility.responses(party).filter(run__in=list(found)).order_by("created_at"))
    cards = [
        (run, nodes.id_of(run), is_out_of_date_for(party, run), [one for one in responses if one.run_id == run.pk])
        for run in found
    ]
    return show(
        request,
        context,
        "settlement/statements.html",
        "Statements",
        cards=cards,
        page=found,
        periods=_BY,
        forms=["csv", "xlsx", "json"],
    )
