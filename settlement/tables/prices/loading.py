"""A file of day-ahead prices, from its spans to the database."""

import numpy as np

from settlement.operations import series
from settlement.tables.periods import describe_period
from settlement.tables.prices.documents import is_document, read_document
from settlement.tables.prices.lists import read_list
from toe.market.quantities import MISSING, parse_millionths
from toe.market.time import day_of, format_instant, parse_quarter, quarter_start, quarters_of
from toe.tables import limits
from toe.tables.faults import FaultList
from toe.tables.kinds import Column, ImportKind, Loading, Outcome, Source

#: The plain form, which is also the template. `lists` knows the others.
_COLUMNS = [
    Column("start", parse_quarter),
    Column("end", parse_quarter),
    Column("eur_mwh", parse_millionths, empty=MISSING),
]


def read_prices(source: Source) -> dict[int, int]:
    """The price of each quarter-hour that the file speaks of."""
    faults = FaultList(source.name)
    prices: dict[int, int] = {}
    lines: dict[int, int] = {}
    covered = 0
    for span in (read_document if is_document(source) else read_list)(source, faults):
        if (covered := covered + span.length) > limits.LISTED_ROWS:
            raise faults.fatal(span.line, "", f"The file has more than the limit of {limits.LISTED_ROWS:,} prices.")
        for quarter in range(span.start, span.start + span.length):
            if prices.get(quarter, MISSING) == MISSING:
                prices[quarter], lines[quarter] = span.price, span.line
            elif span.price not in (prices[quarter], MISSING):
                start = format_instant(quarter_start(quarter))
                faults.add(span.line, "", f"Line {lines[quarter]} gives another price for {start}.")
                break
    faults.raise_any()
    _report(source, prices)
    return prices


def _report(source: Source, prices: dict[int, int]) -> None:
    notes, warnings = source.report.notes, source.report.warnings
    if not prices:
        warnings.append("The file holds no prices.")
        return
    first, last = min(prices), max(prices)
    notes += ["Unit: EUR/MWh", describe_period(first, last)]
    if absent := last + 1 - first - len(prices):
        notes.append(f"Quarter-hours within the period that have no row: {absent:,}")
    days = sorted({day_of(quarter_start(quarter)) for quarter, price in prices.items() if price == 0})
    if zeros := [str(day) for day in days if all(prices.get(quarter) == 0 for quarter in quarters_of(day))]:
        shown = ", ".join(zeros[:10]) + (f" and {len(zeros) - 10} more days" if len(zeros) > 10 else "")
        warnings.append(f"All prices are zero on {shown}. If that is an error, a corrected import replaces them.")


def _load(loading: Loading) -> Outcome:
    quarters, prices = np.array(list(read_prices(loading.source).items()), dtype=np.int64).reshape(-1, 2).T
    return Outcome("prices", series.record_prices(quarters, prices, import_id=loading.import_id))


PRICES_IN = ImportKind(
    "day-ahead-prices", _COLUMNS, _load, options=("stamps", "column"), permissions=["settlement.add_priceday"]
)
