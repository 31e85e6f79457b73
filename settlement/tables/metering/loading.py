"""A metering file from its header to the database, in two passes."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from tempfile import SpooledTemporaryFile

import numpy as np

from registration.models import DeliveryPoint
from settlement.operations import series
from settlement.rules.words import Quality
from settlement.tables.metering.layout import Layout, score_header
from settlement.tables.metering.netting import Netting, first_of_each
from settlement.tables.metering.plausibility import doubts
from settlement.tables.metering.scanning import Scan
from settlement.tables.metering.spool import Spool
from settlement.tables.periods import describe_period
from toe.market.identifiers import format_ean, parse_ean
from toe.market.quantities import MISSING, Integers, parse_millionths
from toe.market.time import parse_quarter
from toe.market.values import listed, parse_word, quoted
from toe.tables import limits
from toe.tables.ahead import ahead
from toe.tables.faults import FaultList
from toe.tables.kinds import Column, ImportKind, Loading, Outcome, Source
from toe.tables.reading import open_table

#: The plain form, which is also the template. `layout` knows the others.
_COLUMNS = [
    Column("ean", parse_ean),
    Column("start", parse_quarter),
    Column("mw", parse_millionths, empty=MISSING),
    Column("quality", partial(parse_word, words=Quality), empty=Quality.VALIDATED, optional=True),
]
_DOUBTS_SHOWN = 20


def read_metering(source: Source, registered: set[int], take: Callable[[series.Values, Integers], None]) -> None:
    """Hands the readings over a few points at a time. A fault may follow, so `take` must be undoable."""
    faults = FaultList(source.name)
    scan = Scan(Layout(open_table(source, faults, score_header)), registered)
    tally = _Tally()
    with SpooledTemporaryFile(10 * limits.MB, prefix="toe-metering-") as file:
        spool = Spool(file)
        for rows in scan.stretches():
            spool.add(rows)
        netting, done = Netting(scan), 0
        for count, found in ahead((len(rows), netting.readings(rows)) for rows in spool.groups()):
            if found:
                tally.add(found[0])
                take(*found)
            done += count
            source.report.progress(1, done / spool.rows)
    faults.raise_any()
    scan.table.report_form(scan.layout.name)
    if done:
        source.report.notes.extend(_notes(scan, netting, tally))
    else:
        source.report.warnings.append("The file holds no readings of active power or energy.")
    if netting.one_sided:
        source.report.warnings.append(
            f"{netting.one_sided:,} quarter-hours lack the row of offtake or of injection, and count as missing."
        )
    if netting.injection_only:
        source.report.warnings.append(f"{netting.injection_only:,} points have only injection: offtake counts as 0.")


class _Tally:
    def __init__(self) -> None:
        self.bounds: list[int] = []
        self.absent = 0
        self.qualities = np.zeros(len(Quality), np.int64)

    def add(self, readings: series.Values) -> None:
        firsts = first_of_each(readings.points)
        starts, ends = readings.quarters[firsts], readings.quarters[np.append(firsts[1:], 0) - 1]
        self.bounds += [int(starts.min()), int(ends.max())]
        self.absent += int((ends - starts + 1).sum()) - len(readings.points)
        if readings.qualities.any():
            self.qualities += np.bincount(readings.qualities[readings.values != MISSING], minlength=len(Quality))


def _notes(scan: Scan, netting: Netting, tally: _Tally) -> list[str]:
    units = [f"{unit} per quarter-hour" if unit.endswith("h") else unit for unit in sorted(scan.units)]
    eans = [format_ean(point) for point in netting.ids[:3].tolist()] + ["others"] * (len(netting.ids) > 3)
    instead = f", in place of {quoted(scan.placeholder)}" if scan.placeholder not in ("", eans[0]) else ""
    remarks = {
        "Quarter-hours within the period that have no row": tally.absent,
        "Estimated readings": tally.qualities[Quality.ESTIMATED.code],
        "Provisional readings": tally.qualities[Quality.PROVISIONAL.code],
        "Repeated rows, counted once": netting.repeated,
        "Values rounded to a whole watt": scan.rounded,
    }
    return [
        f"Unit: {listed(units, 'and')}",
        scan.periods.describe(),
        describe_period(min(tally.bounds), max(tally.bounds)),
        f"Points: {len(netting.ids):,} ({listed(eans, 'and')}{instead})",
        *(f"{text}: {count:,}" for text, count in remarks.items() if count),
    ]


def _load(loading: Loading) -> Outcome:
    counts = Counter(dict.fromkeys(series.COUNTS, 0))
    warnings: list[str] = []

    def store(readings: series.Values, lines: Integers) -> None:
        warnings.extend(doubts(readings, lines))
        counts.update(series.record_metering(readings, import_id=loading.import_id))

    read_metering(loading.source, set(DeliveryPoint.objects.values_list("pk", flat=True)), store)
    if len(warnings) > _DOUBTS_SHOWN:
        warnings[_DOUBTS_SHOWN:] = [f"{len(warnings) - _DOUBTS_SHOWN:,} more points have such readings."]
    return Outcome("readings", dict(counts), warnings=warnings)


METERING_IN = ImportKind(
    "metering", _COLUMNS, _load, options=("ean", "unit", "stamps", "column"), permissions=["settlement.add_meteringday"]
)
