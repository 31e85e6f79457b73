"""The tables that go with a delivery, in the admin and in the portal."""

from collections.abc import Callable
from datetime import date

from settlement.models import Delivery
from settlement.queries.explanation import Explanation, Reading
from settlement.tables.workbook import terms
from settlement.views.chart import chart
from toe.core.display import Signed, html_table
from toe.market.time import format_clock
from toe.market.words import label
from toe.tables.writing import as_text


def outcome(delivery: Delivery) -> str:
    return ", ".join(sorted({label(line.status) for line in delivery.lines()}))


def lines_table(delivery: Delivery) -> str:
    is_shared = bool(delivery.allocation)
    rows = [
        (
            format_clock(line.start),
            label(line.status) + ", capped" * line.is_capped,
            Signed(line.notified_mw),
            line.baseline_mw,
            line.measured_mw,
            *[Signed(line.afrr_mw), Signed(line.total_mw)] * is_shared,
            Signed(line.delivered_mw),
            line.quality,
        )
        for line in delivery.lines()
    ]
    shared = ["aFRR (MW)", "The point's total (MW)"] * is_shared
    figures = ["Notified (MW, + is upward)", "Baseline (MW)", "Measured (MW)", *shared, "Delivered (MW, + is upward)"]
    return html_table(["Start", "Status", *figures, "Weakest reading"], rows)


def _reading(one: Reading) -> str:
    if one.mw is None or one.afrr_mw is None:
        return "missing"
    return f"{one.mw.normalize():f} ({one.quality}, v{one.version})" + f" {one.afrr_mw.normalize():+f} aFRR" * bool(
        one.afrr_mw
    )


def readings_table(explanation: Explanation) -> str:
    """A column for each day whose readings played a part."""
    days = [day for day in (explanation.own_day, *explanation.days) if day.period][:12]
    blank = [None] * max(len(day.ranking) for day in days)
    rows = []
    for readings in zip(*((*day.window, *day.period, *(day.ranking or blank)) for day in days), strict=True):
        start = next((one.start for one in readings if one and one.start), None)
        rows.append([start and format_clock(start), *(one and _reading(one) for one in readings)])
    return html_table(["Start", *(f"{day.day} (MW)" for day in days)], rows)


def terms_table(delivery: Delivery, explanation: Explanation) -> str:
    return html_table(["Term", "Value"], [(name, as_text(value)) for name, value in terms(delivery, explanation)])


def explained(
    delivery: Delivery, explanation: Explanation, whole_days: Callable[[list[date]], list[date]] = list
) -> dict[str, str]:
    """The context of `settlement/explanation.html`."""
    return {
        "chart": chart(explanation, list(delivery.lines()), whole_days),
        "lines": lines_table(delivery),
        "readings": readings_table(explanation),
        "terms": terms_table(delivery, explanation),
    }
