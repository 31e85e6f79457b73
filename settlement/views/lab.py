"""The baseline lab in the portal."""

from datetime import datetime, time

from django.http import HttpRequest, HttpResponse

from registration.queries import visibility as register
from registration.rules.words import BaselineMethod
from settlement.queries import lab as queries
from settlement.views.chart import chart
from toe.api.context import Context
from toe.core.display import Signed, html_table
from toe.core.faults import RefusedError
from toe.core.fields import choices
from toe.core.models import during
from toe.market.identifiers import format_ean, parse_ean
from toe.market.time import DAY, QUARTER, at_clock_time, day_of, format_clock
from toe.market.values import InvalidValueError, parse_whole_number, parse_word
from toe.market.words import Role, label
from toe.parties.views import Filter, chosen_day, listing, page

_BACKTEST_DAYS = 60
_POINTS_OFFERED = 500


def _chosen_time(text: str) -> time:
    try:
        return time.fromisoformat(text)
    except ValueError:
        raise InvalidValueError("Give the start as a time such as 17:00.") from None


def _preview(context: Context, point: int, start: datetime, quarters: int, method: str) -> list[tuple[str, str]]:
    # A coming day has no readings yet for an adjustment.
    adjustment = False if day_of(start) >= context.today else None
    chosen = {"adjustment": adjustment, "method": parse_word(method, BaselineMethod) if method else None}
    preview = queries.preview(context.party, point, start, quarters, context.today, upward=True, **chosen)
    baseline = html_table(
        ["Start", *(format_clock(start + QUARTER * index) for index in range(quarters))],
        [["Baseline (MW)", *preview.baseline_mw]] if any(mw is not None for mw in preview.baseline_mw) else [],
        "There is no baseline: too few of your days have metering. Ask the grid operator for the missing readings.",
    )
    return [("Preview", chart(preview)), ("", baseline)]


@page(Role.FSP)
def lab(request: HttpRequest, context: Context) -> HttpResponse:
    party, today = context.party, context.today
    entries = register.pool_entries(party).filter(during(today), fsp=party).order_by("point_id").distinct("point_id")
    offered = [
        (format_ean(point), f"{format_ean(point)} {name}")
        for point, name in entries.values_list("point_id", "point__name")[:_POINTS_OFFERED]
    ]
    if not offered:
        return listing(
            request,
            context,
            "Baseline lab",
            ("", html_table([], [], "The lab works on points in your pool. Ask for one with requestPoolEntries.")),
        )

    ean, day = request.GET.get("ean", offered[0][0]).strip(), chosen_day(request, today + DAY)
    clock, length = request.GET.get("start", "17:00"), request.GET.get("quarters", "4")
    method = request.GET.get("method", "")
    point, start = int(parse_ean(ean)), at_clock_time(day, _chosen_time(clock))
    try:
        previews = _preview(context, point, start, parse_whole_number(length, 1, 100), method)
    except RefusedError as refusal:
        previews = [("Preview", html_table([], [], str(refusal)))]
    scores = [
        (
            label(s.options.method),
            s.options.monday_category,
            s.options.adjustment,
            s.days_tested,
            s.rmse_mw,
            Signed(s.bias_mw),
            s.is_current,
        )
        for s in queries.backtest(party, point, today - DAY * _BACKTEST_DAYS, today - DAY, today)
    ]
    columns = [
        "Method",
        "Mondays apart",
        "Adjustment",
        "Days tested",
        "RMSE (MW)",
        "Bias (MW, + is above the meter)",
        "Your choice",
    ]
    return listing(
        request,
        context,
        "Baseline lab",
        *previews,
        (f"Back-test over the last {_BACKTEST_DAYS} days: the lower the RMSE, the better", html_table(columns, scores)),
        lead="The settlement code itself, on the metering known now. A coming day is shown before any adjustment.",
        filters=[
            Filter("ean", "Point", ean, options=offered if len(offered) < _POINTS_OFFERED else ()),
            Filter("day", "Day", str(day), "date"),
            Filter("start", "Start", clock, "time"),
            Filter("quarters", "Quarter-hours", length, "number"),
            Filter("method", "Method", method, options=[("", "As in the pool"), *choices(BaselineMethod)]),
        ],
    )
