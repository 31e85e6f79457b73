"""A delivery's explanation as a workbook whose formulas recalculate it.

It calculates in watts, which a spreadsheet holds exactly, and rounds where settlement does.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import IO, Any

from xlsxwriter.utility import xl_rowcol_to_cell as cell

from settlement.models import Delivery
from settlement.queries.explanation import REPRESENTATIVE, Day, Explanation, Reading
from settlement.rules.words import Verdict
from toe.market.identifiers import format_ean
from toe.market.quantities import known, to_millionths, unpack
from toe.market.time import QUARTER
from toe.market.words import label
from toe.tables.kinds import Cell
from toe.tables.writing import new_workbook, write_cell

_X, _MAX_UP, _MAX_DOWN, _ADDITION, _WINDOW = "$B$3", "$B$4", "$B$5", "$B$6", "$B$7"
_FIRST_ROW = 8


def _watts(mw: Decimal | None) -> int | None:
    return None if mw is None else to_millionths(mw)


def write(out: IO[bytes], delivery: Delivery, explanation: Explanation) -> None:
    with new_workbook(out, in_memory=True) as workbook:
        bold = workbook.add_format({"bold": True})
        _Calculation(workbook.add_worksheet("Calculation"), bold, delivery, explanation).write()
        days = [explanation.own_day, *explanation.days]
        listings: dict[str, list[Sequence[Cell]]] = {
            "Days": [("Day", "Verdict", "Mean over the period (MW)"), *((d.day, d.reason, d.mean_mw) for d in days)],
            "Readings": [
                ("Start", "Net offtake (MW)", "Quality", "Metering version"),
                *((r.start, r.mw, r.quality, r.version) for day in days for r in (*day.window, *day.period)),
            ],
            "Terms": [("Term", "Value"), *terms(delivery, explanation)],
        }
        for name, rows in listings.items():
            sheet = workbook.add_worksheet(name)
            sheet.set_column(0, 3, 44)
            for row, cells in enumerate(rows):
                for column, value in enumerate(cells):
                    write_cell(sheet, row, column, value, None if row else bold)


def terms(delivery: Delivery, explanation: Explanation) -> list[tuple[str, Cell]]:
    """What a delivery was settled on, by name."""
    return [
        ("Activation", delivery.activation.reference),
        ("Notification", f"{delivery.notification.get_type_display()}, version {delivery.notification.version}"),
        ("Regime", label("toe")),
        ("Supplier", delivery.supplier.code),
        ("Source BRP", delivery.brp_source.code),
        ("BRPfsp", delivery.brp_fsp.code),
        ("Maximum up (MW)", known(delivery.max_up)),
        ("Maximum down (MW)", known(delivery.max_down)),
        (
            "Baseline",
            f"{label(delivery.baseline_method)}: {explanation.x} of {explanation.y}, {label(explanation.category)}",
        ),
        ("Monday category", delivery.monday_category),
        ("Adjustment", delivery.adjustment),
        *explanation.parameters_used.items(),
    ]


class _Calculation:
    """A column for the day itself and for each representative day, the most recent first; then the results."""

    def __init__(self, sheet: Any, bold: Any, delivery: Delivery, explanation: Explanation) -> None:
        self.sheet, self.bold, self.delivery, self.explanation = sheet, bold, delivery, explanation
        self.others = [day for day in explanation.days if day.verdict in REPRESENTATIVE]
        self.days: list[Day] = [explanation.own_day, *self.others]
        self.has_baseline = explanation.baseline_mw[0] is not None
        self.period = range(_FIRST_ROW + 1, _FIRST_ROW + 1 + len(explanation.own_day.period))
        self.sum_row, self.rank_row, self.kept_row = range(self.period.stop, self.period.stop + 3)
        self.window = range(self.kept_row + 3, self.kept_row + 3 + len(explanation.own_day.window))

    def put(self, row: int, column: int, *values: Cell, bold: bool = False) -> None:
        for offset, value in enumerate(values):
            write_cell(self.sheet, row, column + offset, value, self.bold if bold else None)

    def formula(self, row: int, column: int, text: str, value: Decimal | int | None) -> None:
        """With its value, for viewers that do not calculate."""
        self.sheet.write_formula(row, column, f"={text}", None, value or 0)

    def across(self, row: int) -> str:
        return f"{cell(row, 2, col_abs=True)}:{cell(row, 1 + len(self.others), col_abs=True)}"

    def readings(self, rows: range, column: int, readings: Sequence[Reading]) -> int:
        """Writes them with their sum below, and gives that."""
        for row, reading in zip(rows, readings, strict=True):
            self.put(row, column, _watts(reading.mw))
        total = sum(_watts(reading.mw) or 0 for reading in readings)
        if rows:
            self.formula(rows.stop, column, f"SUM({cell(rows.start, column)}:{cell(rows.stop - 1, column)})", total)
        return total

    def write(self) -> None:
        delivery, explanation = self.delivery, self.explanation
        self.sheet.set_column(0, 0, 44)
        self.sheet.set_column(1, len(self.days) + 6, 17)
        self.put(0, 0, f"Delivery of {format_ean(delivery.point_id)} in {delivery.activation.reference}", bold=True)
        self.put(1, 0, "Power is net offtake in watts. A positive delivered volume is upward.")
        self.put(2, 0, "Reference days (X)", explanation.x)
        self.put(3, 0, "Maximum up (W)", delivery.max_up)
        self.put(4, 0, "Maximum down (W)", delivery.max_down)
        self.put(5, 0, "Adjustment, times X and the window's length (W)", 0)
        self.put(6, 0, "Length of the adjustment window, or 1", len(self.window) or 1)
        self.put(_FIRST_ROW, 0, "Quarter-hour", *(day.day for day in self.days), bold=True)
        for row, text in {
            self.sum_row: "Sum",
            self.rank_row: "Rank; the more recent day wins a tie",
            self.kept_row: "Reference day",
        }.items():
            self.put(row, 0, text, bold=True)
        sums = [self.readings(self.period, column, day.period) for column, day in enumerate(self.days, start=1)][1:]
        windows = [self.readings(self.window, column, day.window) for column, day in enumerate(self.days, start=1)]
        if self.window:
            self.put(self.window.start - 1, 0, "Adjustment window", bold=True)
            for row, reading in zip(self.window, explanation.own_day.window, strict=True):
                self.put(row, 0, reading.start)
            self.put(self.window.stop, 0, "Sum", bold=True)
        if self.has_baseline:
            self.choose(sums, windows)
        self.results()

    def choose(self, sums: list[int], windows: list[int]) -> None:
        for index, day in enumerate(self.others):
            column, own = index + 2, cell(self.sum_row, index + 2)
            ties = f"+SUMPRODUCT(--({cell(self.sum_row, 2)}:{cell(self.sum_row, column - 1)}={own}))" if index else ""
            rank = 1 + sum(other > sums[index] for other in sums) + sums[:index].count(sums[index])
            self.formula(self.rank_row, column, f"1+SUMPRODUCT(--({self.across(self.sum_row)}>{own})){ties}", rank)
            self.formula(
                self.kept_row,
                column,
                f"IF({cell(self.rank_row, column)}<={_X},1,0)",
                int(day.verdict == Verdict.REFERENCE),
            )
        if self.window:
            theirs = sum(
                total for total, day in zip(windows[1:], self.others, strict=True) if day.verdict == Verdict.REFERENCE
            )
            kept = f"SUMPRODUCT({self.across(self.kept_row)},{self.across(self.window.stop)})"
            text = f"{_X}*{cell(self.window.stop, 1)}-{kept}"
            self.formula(5, 1, text, self.explanation.x * windows[0] - theirs)

    def results(self) -> None:
        first, lines = len(self.days) + 1, {line.start: line for line in self.delivery.lines()}
        self.put(
            _FIRST_ROW, first, "Baseline (W)", "Delivered (W)", "Delivered (MW)", "As settled (MW)", "Status", bold=True
        )
        for index, row in enumerate(self.period):
            start = self.delivery.start_at + QUARTER * index
            line = lines.get(start)
            self.put(row, 0, start)
            self.put(
                row, first + 3, line.delivered_mw if line else None, label(line.status) if line else "notified with 0"
            )
            if self.has_baseline:
                kept = f"SUMPRODUCT({self.across(self.kept_row)},{self.across(row)})"
                text = f"ROUND(({_WINDOW}*{kept}+{_ADDITION})/({_WINDOW}*{_X}),0)"
                self.formula(row, first, text, int(unpack(self.delivery.baseline)[index]))
            if line and line.delivered_mw is not None:
                text = f"MAX({_MAX_DOWN},MIN({_MAX_UP},{cell(row, first)}-{cell(row, 1)}))"
                self.formula(row, first + 1, text, _watts(line.delivered_mw))
                self.formula(row, first + 2, f"{cell(row, first + 1)}/1000000", line.delivered_mw)
