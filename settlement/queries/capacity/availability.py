"""Each unit's available capacity in the AMT moments, with sentences that explain it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from settlement.models import CapacityLine, Run
from settlement.queries.calculation import Basis
from settlement.queries.capacity.record import Record, Row
from settlement.queries.capacity.units import Point, Units
from settlement.rules import baselines, capacity
from settlement.rules.words import Verdict
from toe.market.identifiers import format_ean
from toe.market.quantities import MISSING, divide_rounded, format_decimal, from_millionths
from toe.market.time import quarter_start
from toe.market.words import label

_FIGURES = ("provider_id", "number", "cmu", "start_at", "end_at", *CapacityLine.VOLUMES, "explanation")


def lines(run: Run, record: Record, basis: Basis) -> list[CapacityLine]:
    if not record:
        return []
    units = Units(record, run.month.first_day, run.month.last_day, basis)
    moments = list(_moments(units))
    found = [
        line
        for cmu in sorted({row["cmu"] for row in record["points"]})
        if moments
        for line in _of_unit(units, cmu, moments)
    ]
    counts: Counter[int] = Counter()
    for line in found:
        counts[line.provider_id] += 1
        line.run, line.number = run, counts[line.provider_id]
    return found


def differing(run: Run, calculated: Sequence[CapacityLine]) -> set[int]:
    """The providers whose stored lines are not these."""
    stored, others = (
        {(*(getattr(line, name) for name in _FIGURES[:-1]), *line.explanation) for line in side}
        for side in (CapacityLine.objects.filter(run=run), calculated)
    )
    return {provider for provider, *_ in stored ^ others}


def _moments(units: Units) -> Iterator[range]:
    """As columns. One that passes midnight is two."""
    columns = np.flatnonzero(units.is_amt).tolist()
    for _, alike in groupby(enumerate(columns), lambda item: (item[1] - item[0], units.line.day_index[item[1]])):
        found = [column for _, column in alike]
        yield range(found[0], found[-1] + 1)


def _figure(millionths: int) -> str:
    return "unknown" if millionths == MISSING else format_decimal(from_millionths(int(millionths)))


def _baselines(point: Point, moment: range) -> dict[int, tuple[int, str]]:
    """By each MTU's first column: the watts, and where they come from."""
    units = point.units
    day, length = units.line.days[units.line.day_index[moment.start]], int(units.lengths[moment.start])
    if point.quality and not point.quality.fall_back:
        return {column: (int(point.declared[column]), "declared") for column in moment[::length]}
    parameters, found = units.basis.parameters.on(day), {}
    options = {bool(point.is_adjusted[column]) for column in moment}
    results = {one: point.historical(np.array([moment.start]), len(moment), one, parameters) for one in options}
    for column in moment[::length]:
        adjusted = bool(point.is_adjusted[column])
        watts, verdicts = (
            results[adjusted].watts[0, column - moment.start :][:length],
            results[adjusted].verdicts[0].tobytes(),
        )
        parts = ["historical", *["adjusted"] * (adjusted or parameters.capacity_adjust_always)]
        for verdict, text in (
            (Verdict.REFERENCE, "highest"),
            (Verdict.DROPPED, "lower"),
            (Verdict.EXCLUDED, "skipped"),
        ):
            if days := baselines.days_with(verdict, day, verdicts):
                parts.append(f"{text} {' '.join(map(str, days))}")
        parts += [f"not declared: {point.quality.fall_back}"] if point.quality else []
        found[column] = MISSING if MISSING in watts else int(divide_rounded(watts.sum(), length)), "; ".join(parts)
    return found


def _volumes(entry: Row, measured: int, baseline: int) -> tuple[int, int]:
    """Active and passive."""
    if measured == MISSING:
        return MISSING, MISSING
    if entry["is_injection"]:
        return -measured, entry["nrp_mw"] + measured
    return MISSING if baseline == MISSING else baseline - measured, measured - entry["unsheddable_mw"]


def _of_unit(units: Units, cmu: str, moments: Sequence[range]) -> Iterator[CapacityLine]:
    points = [units.point(point) for point in sorted({row["point"] for row in units.rows("points", cmu=cmu)})]
    exceeded, unavailable = (
        list(units.exceeded(cmu)),
        units.means(units.summed(units.rows("unavailable", cmu=cmu), "mw")),
    )
    corrections = {
        point.id: units.means(units.summed(units.rows("events", point=point.id), "correction_mw")) for point in points
    }
    for moment in moments:
        members = [
            (point, entry) for point in points if (entry := point.entry_at(moment.start)) and entry["cmu"] == cmu
        ]
        found = {point.id: _baselines(point, moment) for point, entry in members if not entry["is_injection"]}
        nrp, length = sum(entry["nrp_mw"] for _, entry in members), int(units.lengths[moment.start])
        for column in moment[::length] if members else ():
            price = max((row for row, flags in exceeded if flags[column]), key=lambda row: row["mw"], default=None)
            required, remaining = min(price["mw"], nrp) if price else 0, max(nrp - int(unavailable[column]), 0)
            said = [
                f"The day-ahead price is {_figure(units.day_ahead[column])} EUR/MWh, above the AMT price.",
                f"Required: the {label(price['market'])} price exceeded {_figure(price['price_eur_mwh'])} EUR/MWh."
                if price
                else "Required: no declared price was exceeded.",
                f"Remaining: the NRP of {_figure(nrp)} MW less {_figure(unavailable[column])} MW declared unavailable.",
            ]
            volumes = []
            for point, entry in members:
                baseline, source = found[point.id][column] if point.id in found else (MISSING, "")
                volumes.append(_volumes(entry, int(point.measured[column]), baseline))
                figures = [
                    f"measured {_figure(point.measured[column])}",
                    *[f"baseline {_figure(baseline)} ({source})"] * bool(source),
                ]
                figures += [f"active {_figure(volumes[-1][0])}", f"correction {_figure(corrections[point.id][column])}"]
                said.append(f"{format_ean(point.id)}, in MW: {', '.join(figures)}, passive {_figure(volumes[-1][1])}.")
            volumes.append((sum(int(corrections[point.id][column]) for point, _ in members), 0))
            active, passive = (None if MISSING in side else sum(side) for side in zip(*volumes, strict=True))
            available, formula = capacity.available(nrp, required, remaining, active, passive)
            mw = (
                None if watts is None else from_millionths(watts)
                for watts in (nrp, required, remaining, active, passive, available)
            )
            yield CapacityLine(
                provider_id=members[0][1]["provider"],
                cmu=cmu,
                start_at=quarter_start(units.line.first_quarter + column),
                end_at=quarter_start(units.line.first_quarter + column + length),
                explanation=[*said, formula],
                **dict(zip(CapacityLine.VOLUMES, mw, strict=True)),
            )
