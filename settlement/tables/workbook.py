"""A delivery's explanation as a workbook whose formulas recalculate it.

It calculates in watts, which a spreadsheet holds exactly, and rounds where settlement does.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import IO, Any

from xlsxwriter.utility import xl_rowcol_to_cell as cell

from settlement.models import Delivery
from settlement.models.results import Line
from settlement.queries.explanation import REPRESENTATIVE, Day, Explanation, Reading
from settlement.rules.deliveries import UNLIMITED, limits
from settlement.rules.words import Verdict
from toe.market.identifiers import format_ean
from toe.market.quantities import known, to_millionths
from toe.market.time import QUARTER
from toe.market.words import Service, label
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
            "Days": [
                ("Day", "Verdict", "Mean by which it is ranked (MW)"),
                *((d.day, d.reason, d.mean_mw) for d in days),
            ],
            "Readings": [
                ("Start", "Net offtake (MW)", "Quality", "Metering version", "aFRR added back (MW)"),
                *(
                    (r.start, r.mw, r.quality, r.version, r.afrr_mw)
                    for day in days
                    for r in (*day.window, *day.period, *day.ranking)
                ),
            ],
            "Terms": [("Term", "Value"), *terms(delivery, explanation)],
        }
        for name, rows in listings.items():
            sheet = workbook.add_worksheet(name)
            sheet.set_column(0, 4, 44)
            for row, cells in enumerate(rows):
                for column, value in enumerate(cells):
                    write_cell(sheet, row, column, value, None if row else bold)


def terms(delivery: Delivery, explanation: Explanation) -> list[tuple[str, Cell]]:
    """What a delivery was settled on, by name."""
    return [
        ("Activation", delivery.activation.reference),
        ("Notification", f"{delivery.notification.get_type_display()}, version {delivery.notification.version}"),
        ("Regime", label(delivery.regime) or "none"),
        *[("Requested (MW)", known(delivery.requested))] * (delivery.service != Service.DA_ID),
        ("Supplier", delivery.supplier.code),
        ("Source BRP", delivery.brp_source.code),
        ("BRPfsp", delivery.brp_fsp.code),
        ("Maximum up (MW)", known(delivery.max_up)),
        ("Maximum down (MW)", known(delivery.max_down)),
        (
            "Baseline",
            label(delivery.baseline_method)
            + f": {explanation.x} of {explanation.y}, {label(explanation.category)}" * bool(explanation.x),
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
        self.ranking = range(
            self.window.stop + 3, self.window.stop + 3 + len(self.others[0].ranking if self.others else ())
        )
        self.score_row = self.ranking.stop if self.ranking else self.sum_row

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
            self.put(row, column, _watts(reading.used_mw))
        total = sum(_watts(reading.used_mw) or 0 for reading in readings)
        if rows:
            self.formula(rows.stop, column, f"SUM({cell(rows.start, column)}:{cell(rows.stop - 1, column)})", total)
        return total

    def write(self) -> None:
        delivery, explanation = self.delivery, self.explanation
        self.sheet.set_column(0, 0, 44)
        self.sheet.set_column(1, len(self.days) + 9, 17)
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
            self.put(
                self.window.start - 1,
                0,
                "Last quarter-hour" if explanation.is_last_qh else "Adjustment window",
                bold=True,
            )
            for row, reading in zip(self.window, explanation.own_day.window, strict=True):
                self.put(row, 0, reading.start)
            self.put(self.window.stop, 0, "Sum", bold=True)
        if self.ranking:
            self.put(self.ranking.start - 1, 0, "Ranked over these quarter-hours from the start", bold=True)
            self.put(self.ranking.stop, 0, "Sum", bold=True)
            sums = [self.readings(self.ranking, column, day.ranking) for column, day in enumerate(self.others, start=2)]
        if self.has_baseline and self.others:
            self.choose(sums, windows)
        self.results()

    def choose(self, sums: list[int], windows: list[int]) -> None:
        for index, day in enumerate(self.others):
            column, own = index + 2, cell(self.score_row, index + 2)
            ties = (
                f"+SUMPRODUCT(--({cell(self.score_row, 2)}:{cell(self.score_row, column - 1)}={own}))" if index else ""
            )
            rank = 1 + sum(other > sums[index] for other in sums) + sums[:index].count(sums[index])
            self.formula(self.rank_row, column, f"1+SUMPRODUCT(--({self.across(self.score_row)}>{own})){ties}", rank)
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
            own, share = _watts(self.explanation.baseline_mw[index]), line.share if line else None
            if line and share and _watts(line.baseline_mw) != own:
                self.put(row, first, _watts(line.baseline_mw))  # That of the point's other activation.
            elif self.has_baseline and self.explanation.is_last_qh:
                self.formula(row, first, cell(self.window.start, 1), own)
            elif self.has_baseline:
                kept = f"SUMPRODUCT({self.across(self.kept_row)},{self.across(row)})"
                self.formula(row, first, f"ROUND(({_WINDOW}*{kept}+{_ADDITION})/({_WINDOW}*{_X}),0)", own)
            if line and line.delivered_mw is not None:
                self.formula(row, first + 1, self.delivered(row, first, line), _watts(line.delivered_mw))
                self.formula(row, first + 2, f"{cell(row, first + 1)}/1000000", line.delivered_mw)

    def delivered(self, row: int, first: int, line: Line) -> str:
        text, share = f"{cell(row, first)}-{cell(row, 1)}", line.share
        lowest, highest = limits(self.delivery.requested, self.delivery.max_down, self.delivery.max_up)
        sides = _MAX_DOWN, _MAX_UP
        if share:
            self.put(_FIRST_ROW, first + 5, "aFRR (W)", "Shared or cut (W)", bold=True)
            self.put(row, first + 5, share.afrr, (_watts(line.total_mw) or 0) - share.delivered)
            text, lowest, highest = f"{text}-{cell(row, first + 5)}", share.lowest, share.highest
            sides = str(lowest), str(highest)
        text = text if highest == UNLIMITED else f"MIN({sides[1]},{text})"
        text = text if lowest == -UNLIMITED else f"MAX({sides[0]},{text})"
        return f"{text}-{cell(row, first + 6)}" if share else text
