"""Each unit's available capacity in the AMT moments, with sentences that explain it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

import numpy as np

from settlement.models import CapacityLine, Run
from settlement.queries.calculation import Basis
from settlement.queries.capacity.record import Record, Row
from settlement.queries.capacity.units import Point, Units
from settlement.rules import capacity
from settlement.rules.baselines import Baselines, days_with
from settlement.rules.words import Quality, Verdict
from toe.market.identifiers import format_ean
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, format_decimal, from_millionths
from toe.market.time import quarter_start
from toe.market.words import label

_FIGURES = ("provider_id", "number", "cmu", "start_at", "end_at", *CapacityLine.VOLUMES, "explanation")


class _Part(NamedTuple):
    """One point in one MTU."""

    entry: Row
    active: int
    passive: int
    sentence: str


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


def _days_used(result: Baselines, index: int, day: date, parameters: Parameters) -> list[str]:
    if not result.found[index]:
        return [f"too few representative days in the {parameters.look_back_to_days} before"]

    def having(*verdicts: Verdict) -> str:
        days = (one for verdict in verdicts for one in days_with(verdict, day, result.verdicts[index].tobytes()))
        return " ".join(map(str, sorted(days)))

    used = {"highest": having(Verdict.REFERENCE), "lower": having(Verdict.DROPPED)}
    if parameters.capacity_highest_per_mtu:
        used = {f"the {result.x[index]} highest values of": having(Verdict.REFERENCE, Verdict.DROPPED)}
    used |= {"skipped": having(Verdict.EXCLUDED), "lacking a reading": having(Verdict.LACKS_READING)}
    said = [f"{text} {days}" for text, days in used.items() if days]
    return said + ["the adjustment window lacks a reading"] * bool(result.watts[index, 0] == MISSING)


def _baselines(point: Point, moments: Sequence[range]) -> dict[int, tuple[int, str]]:
    """By each MTU's first column: the watts, and where they come from."""
    units = point.units
    firsts = {moment: moment[:: units.lengths[moment.start]] for moment in moments}
    if point.quality and not point.quality.fall_back:
        return {column: (int(point.declared[column]), "declared") for its in firsts.values() for column in its}
    fall_back = [f"not declared: {point.quality.fall_back}"] if point.quality else []
    days = {moment: units.line.days[units.line.day_index[moment.start]] for moment in moments}
    batches: dict[tuple[int, bool, Parameters], list[range]] = defaultdict(list)
    for moment, day in days.items():
        for adjusted in set(point.is_adjusted[moment].tolist()):
            batches[len(moment), adjusted, units.basis.parameters.on(day)].append(moment)
    found = {}
    for (quarters, adjusted, parameters), alike in batches.items():
        result = point.historical(np.array([moment.start for moment in alike]), quarters, adjusted, parameters)
        kind = "historical, adjusted" if adjusted or parameters.capacity_adjust_always else "historical"
        for index, moment in enumerate(alike):
            source = "; ".join([kind, *_days_used(result, index, days[moment], parameters), *fall_back])
            for column in firsts[moment]:
                if point.is_adjusted[column] == adjusted:
                    found[column] = int(result.watts[index, column - moment.start]), source
    return found


def _volumes(entry: Row, measured: int, baseline: int) -> tuple[int, int]:
    """Active and passive."""
    if measured == MISSING:
        return MISSING, MISSING
    if entry["injects"]:
        return -measured, entry["nrp_mw"] + measured
    return MISSING if baseline == MISSING else baseline - measured, measured - entry["unsheddable_mw"]


def _of_point(point: Point, cmu: str, moments: Sequence[range]) -> Iterator[tuple[int, _Part]]:
    """By each MTU's first column."""
    units = point.units
    own = {moment: entry for moment in moments if (entry := point.entry_at(moment.start)) and entry["cmu"] == cmu}
    found = _baselines(point, [moment for moment, entry in own.items() if not entry["injects"]])
    corrections = units.means(units.summed(units.rows("events", point=point.id), "correction_mw"))
    is_provisional = units.touched(point.readings.qualities[0, :-1] == Quality.PROVISIONAL.code)
    for moment, entry in own.items():
        for column in moment[:: units.lengths[moment.start]]:
            baseline, source = found.get(column, (MISSING, ""))
            active, passive = _volumes(entry, int(point.measured[column]), baseline)
            said = [
                f"measured {_figure(point.measured[column])}" + " (provisional)" * bool(is_provisional[column]),
                f"baseline {_figure(baseline)} ({source})" if source else "an injection point",
                f"active {_figure(active)}",
                f"correction {_figure(corrections[column])}",
                f"passive {_figure(passive)}",
            ]
            corrected = MISSING if active == MISSING else active + int(corrections[column])
            yield column, _Part(entry, corrected, passive, f"{format_ean(point.id)}, in MW: {', '.join(said)}.")


def _of_unit(units: Units, cmu: str, moments: Sequence[range]) -> Iterator[CapacityLine]:
    entries = units.rows("points", cmu=cmu)
    provider, exceeded = entries[0]["provider"], units.exceeded(cmu)
    unavailable = units.means(units.summed(units.rows("unavailable", cmu=cmu), "mw"))
    unpriced = {
        market: units.touched(prices == MISSING) & (units.summed(units.rows("prices", cmu=cmu, market=market)) > 0)
        for market, prices in units.prices.items()
    }
    by_column: dict[int, list[_Part]] = defaultdict(list)
    for point in sorted({entry["point"] for entry in entries}):
        for column, part in _of_point(Point(units, point, provider), cmu, moments):
            by_column[column].append(part)
    for column, parts in sorted(by_column.items()):
        nrp = sum(part.entry["nrp_mw"] for part in parts)
        price = max((row for row, flags in exceeded if flags[column]), key=lambda row: row["mw"], default=None)
        required, remaining = min(price["mw"], nrp) if price else 0, max(nrp - int(unavailable[column]), 0)
        sides = [part.active for part in parts], [part.passive for part in parts]
        active, passive = (None if MISSING in side else sum(side) for side in sides)
        available, formula = capacity.available(nrp, required, remaining, active, passive)
        said = [
            f"The day-ahead price is {_figure(units.day_ahead[column])} EUR/MWh, "
            f"above the AMT price of {_figure(units.amt_price[column])}.",
            f"Required: the {label(price['market'])} price exceeded {_figure(price['price_eur_mwh'])} EUR/MWh."
            if price
            else "Required: no declared price was exceeded.",
            *(
                f"The {label(market)} price is missing, so more may have been required."
                for market, flags in unpriced.items()
                if flags[column]
            ),
            f"Remaining: the NRP of {_figure(nrp)} MW less {_figure(unavailable[column])} MW declared unavailable.",
        ]
        volumes = (nrp, required, remaining, active, passive, available)
        mw = (None if watts is None else from_millionths(watts) for watts in volumes)
        yield CapacityLine(
            provider_id=provider,
            cmu=cmu,
            start_at=quarter_start(units.line.first_quarter + column),
            end_at=quarter_start(units.line.first_quarter + column + int(units.lengths[column])),
            explanation=[*said, *(part.sentence for part in parts), formula],
            **dict(zip(CapacityLine.VOLUMES, mw, strict=True)),
        )
