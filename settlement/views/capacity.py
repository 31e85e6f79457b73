from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.text import capfirst

from settlement.models import CapacityLine
from settlement.queries import visibility
from settlement.queries.capacity import trials
from settlement.views.deliveries import chosen_run
from toe.api.context import Context
from toe.core.display import Signed, html_table, link
from toe.core.models import during
from toe.market.identifiers import format_ean, parse_ean
from toe.market.parameters import MEANINGS
from toe.market.time import DAY, Month
from toe.market.words import Role, label
from toe.parties.views import listing, page, paged

_BACKTEST_DAYS = 60


def explanation(line: CapacityLine) -> str:
    return format_html_join("", '<p class="toe-sentence">{}</p>', ([sentence] for sentence in line.explanation))


@page(Role.FSP)
def capacity(request: HttpRequest, context: Context) -> HttpResponse:
    party, this_month = context.party, Month.of(context.today)
    run, month, lead = chosen_run(request, context)
    entries = visibility.capacity_points(party).filter(during(context.today))
    points = [
        (
            one.cmu,
            link(reverse("capacity-lab", args=[format_ean(one.point_id)]), format_ean(one.point_id)),
            one.nrp_mw,
            "none: it injects" if one.injects else one.baseline,
        )
        for one in entries.select_related("point").order_by("cmu", "point_id")
    ]
    declared = visibility.declared_prices(party).filter(during(context.today)).order_by("cmu", "market", "mw")
    prices = [(one.cmu, label(one.market), one.mw, one.price_eur_mwh) for one in declared]
    qualities = [
        (format_ean(point), len(one.days), one.quality_percent, one.fall_back or "No")
        for point, one in trials.qualities(this_month, party.pk)
    ]
    found = paged(request, visibility.capacity_lines(party).filter(run=run).order_by("number"))
    details = "<details><summary>Show</summary>{}</details>"
    lines = [
        (one.cmu, one.start_at, *(getattr(one, name) for name in one.VOLUMES), format_html(details, explanation(one)))
        for one in found
    ]
    volumes = [f"{name} (MW)" for name in ("NRP", "Required", "Remaining", "Active", "Passive", "Available")]
    return listing(
        request,
        context,
        "Capacity",
        (
            "Units today",
            html_table(
                ["Unit", "Point", "NRP (MW)", "Baseline"],
                points,
                "You have no capacity unit. The operator registers one.",
            ),
        ),
        (
            "Declared prices today",
            html_table(
                ["Unit", "Market", "Volume (MW)", "Above (EUR/MWh)"], prices, "None. Send one with declarePrice."
            ),
        ),
        (
            f"Declared baselines in {this_month} so far",
            html_table(
                ["Point", "Days", "Quality (%)", "Falls back"],
                qualities,
                "None. Choose one with announceDeclaredBaseline.",
            ),
        ),
        (
            f"Availability. {lead}",
            html_table(["Unit", "Start", *volumes, "Explanation"], lines, "No AMT moment is published for this month."),
        ),
        filters=[month],
        page=found,
    )


@page(Role.FSP)
def lab(request: HttpRequest, context: Context, ean: str) -> HttpResponse:
    party, point, month = context.party.pk, int(parse_ean(ean)), Month.of(context.today)
    span = context.today - DAY * _BACKTEST_DAYS, context.today
    rows = [
        (
            capfirst("; ".join(MEANINGS[name].removeprefix("Proposed: ") for name in one.changes)) or "Today's rule",
            one.periods_tested,
            one.rmse_mw,
            Signed(one.bias_mw),
        )
        for one in trials.backtest(party, point, *span)
    ]
    table = html_table(["Proposed change", "Periods tested", "RMSE (MW)", "Bias (MW, + is above the meter)"], rows)
    sections = [(f"The historical baseline over the last {_BACKTEST_DAYS} days", table)]
    for _, quality in trials.qualities(month, party, point):
        days = [(one.day, one.periods, one.rmse_mw, one.quality_percent) for one in quality.days]
        by_day = html_table(["Day", "MTUs", "RMSE (MW)", "Quality (%)"], days, "No day has metering yet.")
        sections.append((f"The declared baseline in {month} so far", by_day))
    lead = f"How well the baselines of {ean} follow the meter. The lower the RMSE, the better."
    return listing(request, context, "Capacity baseline lab", *sections, lead=lead)
