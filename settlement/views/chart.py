"""The picture of a baseline: an SVG of the day, and a strip of the days considered."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy as np
from django.template.loader import render_to_string

from settlement.models.results import Line
from settlement.queries.explanation import Day, Explanation
from settlement.rules.words import Verdict
from toe.market.quantities import MISSING, format_decimal
from toe.market.time import BRUSSELS, format_clock, quarter_number, quarter_start, quarters_of

_WIDTH, _HEIGHT = 880, 360
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 852, 40, 330

_MARKS = {
    Verdict.REFERENCE: ("kept", "\N{CHECK MARK} Kept"),
    Verdict.DROPPED: ("dropped", "\N{DOWNWARDS ARROW} Too low"),
    Verdict.TOO_FEW: ("dropped", "Too few days"),
    Verdict.TOO_RECENT: ("skipped", "Too recent"),
    Verdict.OTHER_CATEGORY: ("skipped", "Other category"),
    Verdict.LACKS_READING: ("excluded", "\N{MULTIPLICATION SIGN} Lacks a reading"),
}

Curve = dict[int, float]


@dataclass(frozen=True)
class _Scale:
    quarters: range
    low: float
    high: float

    def x(self, quarter: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (quarter - self.quarters.start) / len(self.quarters), 1)

    def y(self, mw: float | Decimal) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (float(mw) - self.low) / (self.high - self.low), 1)

    def steps(self, curve: Curve) -> str:
        """A path with a level stretch for each quarter-hour, and a break at each gap."""
        parts = []
        for quarter, mw in sorted(curve.items()):
            parts.append(f"V{self.y(mw)}" if quarter - 1 in curve else f"M{self.x(quarter)} {self.y(mw)}")
            parts.append(f"H{self.x(quarter + 1)}")
        return "".join(parts)

    def band(self, first: int, stop: int) -> dict[str, float]:
        return {
            "x": self.x(first),
            "width": round(self.x(stop) - self.x(first), 1),
            "middle": (self.x(first) + self.x(stop)) / 2,
        }


def _ticks(values: Iterable[float]) -> list[Decimal]:
    """Round values that span these and 0."""
    low, high = min(0, *values, 0), max(0, *values, 0)
    rough = ((high - low) or 1) / 5
    power = Decimal(10) ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [step * index for index in range(math.floor(low / float(step)), math.floor(high / float(step)) + 2)]


def _curve(explanation: Explanation, day: Day, quarters: range, is_whole: bool) -> Curve:
    """A day's readings at the same times as `quarters`. Unless it `is_whole`, only those behind the baseline."""
    readings, back = explanation.inputs.readings, (explanation.own_day.day - day.day).days
    line = readings.timeline
    columns = np.array(quarters) - line.first_quarter
    columns = np.maximum(columns, 0)
    theirs = (line.same_quarter(columns, back) if back else columns).tolist()
    used = {
        quarter_number(one.start) - line.first_quarter for one in (*day.period, *day.window, *day.ranking) if one.start
    }
    return {
        quarter: int(readings.values[0, column]) / 1e6
        for quarter, column in zip(quarters, theirs, strict=True)
        if readings.values[0, column] != MISSING
        and (column in used or (is_whole and line.days[line.day_index[column]] == day.day))
    }


def _delivered(scale: _Scale, lines: Sequence[Line]) -> Iterator[dict[str, Any]]:
    for line in lines:
        if line.baseline_mw is not None and line.delivered_mw is not None:
            quarter = quarter_number(line.start)
            edges = scale.y(line.baseline_mw), scale.y(line.baseline_mw - (line.total_mw or 0))
            title = f"{format_clock(line.start)}: {line.delivered_mw.normalize():+f} MW" + ", capped" * line.is_capped
            title += (
                f" of {line.total_mw.normalize():+f} MW" if line.total_mw and line.total_mw != line.delivered_mw else ""
            )
            box = {
                "y": min(edges),
                "height": round(abs(edges[0] - edges[1]), 1),
                "cap": edges[1] if line.is_capped else None,
            }
            yield scale.band(quarter, quarter + 1) | box | {"title": title}


def _strip(explanation: Explanation) -> Iterator[dict[str, Any]]:
    for day in (*reversed(explanation.days), explanation.own_day):
        kind, mark = (
            ("own", "Activation") if day.verdict is None else _MARKS.get(day.verdict, ("excluded", day.reason[:-1]))
        )
        yield {"day": day.day, "kind": kind, "mark": mark, "reason": day.reason, "mean": day.mean_mw}


def chart(
    explanation: Explanation, lines: Sequence[Line] = (), whole_days: Callable[[list[date]], list[date]] = list
) -> str:
    """`whole_days` chooses the days of which the viewer may see more than the readings behind the baseline."""
    own, first = explanation.own_day, explanation.terms["start"]
    window = [quarter_number(reading.start) for reading in own.window if reading.start]
    quarters = range(min(quarters_of(own.day).start, *window, first), quarters_of(own.day).stop)
    references = [day for day in explanation.days if day.verdict == Verdict.REFERENCE]
    whole = whole_days([day.day for day in (own, *references)])
    measured, *behind = (_curve(explanation, day, quarters, day.day in whole) for day in (own, *references))
    baseline = {quarter: float(mw) for quarter, mw in enumerate(explanation.baseline_mw, start=first) if mw is not None}
    baseline |= {quarter_number(line.start): float(line.baseline_mw) for line in lines if line.baseline_mw is not None}

    ticks = _ticks([mw for curve in (measured, baseline, *behind) for mw in curve.values()])
    scale = _Scale(quarters, float(ticks[0]), float(ticks[-1]))
    starts: dict[int, datetime] = {
        quarter: quarter_start(quarter) for quarter in range(quarters.start, quarters.stop + 1)
    }
    hours = {q: local for q, start in starts.items() if (local := start.astimezone(BRUSSELS)).minute == 0}
    delivered = list(_delivered(scale, lines))
    context = {
        "size": {"width": _WIDTH, "height": _HEIGHT, "left": _LEFT, "right": _RIGHT, "top": _TOP, "bottom": _BOTTOM},
        "band_height": _BOTTOM - _TOP,
        "day": own.day,
        "levels": [(scale.y(tick), format_decimal(tick)) for tick in ticks],
        "times": [(scale.x(q), format_clock(starts[q])) for q, local in hours.items() if local.hour % 3 == 0],
        "activation": scale.band(first, first + len(own.period)),
        "window": scale.band(window[0], window[-1] + 1) if window else None,
        "references": [(day.day, scale.steps(curve)) for day, curve in zip(references, behind, strict=True)],
        "measured": scale.steps(measured),
        "baseline": scale.steps(baseline),
        "delivered": delivered,
        "is_capped": any(line.is_capped for line in lines),
        "strip": list(_strip(explanation)),
        "explanation": explanation,
    }
    return render_to_string("settlement/chart.html", context)
