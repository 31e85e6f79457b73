"""Each month's state and metering, for the admin's home page."""

from django.urls import reverse

from registration.admin.base import today
from settlement.operations.runs import describe_gaps
from settlement.operations.upkeep import staleness_of
from settlement.queries import months
from toe.core.display import html_table, link

_SHOWN = 12


def _row(state: months.MonthState) -> list[object]:
    latest, newest = state.latest, state.newest
    reasons = staleness_of(latest, waiting=True).reasons if latest else []
    due = f"{state.deadline}" + (": publish soon" if state.deadline >= today() else ": overdue") * state.is_urgent(
        today()
    )
    return [
        str(state.month),
        link(newest, f"Run {newest.number}, {newest.status}")
        if newest
        else link(reverse("admin:settlement_run_start"), "Not settled"),
        f"Run {state.published.number}" if state.published else "No",
        due,
        link(f"{reverse('admin:settlement_delivery_changelist')}?in_run={latest.pk}&show=gaps", describe_gaps(latest))
        if latest and latest.gaps
        else "None"
        if latest
        else None,
        f"Out of date. {' '.join(reasons)}" if reasons else "Up to date" if latest else None,
    ]


def table() -> str:
    return html_table(
        ["Month", "Latest run", "Published", "Totals due by", "Lines with gaps", "Against today's data"],
        map(_row, months.states()[:_SHOWN]),
        "There is no activation yet. Import a market under Uploads, or let an FSP send its notifications.",
    )
