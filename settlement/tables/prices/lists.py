"""Prices in a table: the plain form, the export of ENTSO-E's website, or a bare list of time and price."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from settlement.tables.periods import Periods, count_time_columns
from settlement.tables.prices.spans import BELGIUM, Span, other_unit, other_zone
from toe.market.quantities import MISSING, parse_millionths
from toe.market.time import day_of, quarter_start
from toe.market.values import InvalidValueError, listed, quoted
from toe.tables import headers
from toe.tables.cells import clean, is_not_applicable, key_of, keys_of, words_of
from toe.tables.faults import FaultList
from toe.tables.grid import Table
from toe.tables.kinds import Source
from toe.tables.numbers import decimal_mark
from toe.tables.reading import open_table
from toe.tables.stamps import looks_like_a_date

_PRICE_WORDS = keys_of("price, prices, prijs, prix, eur, euro, belpex, epex, mwh")
_OTHER_UNITS = keys_of("kwh, ct, cent, gbp, usd, chf, pln, dkk, sek, nok, czk, huf, ron, bgn, uah")
_OTHER_MARKETS = keys_of("intraday, imbalance, onbalans, déséquilibre")
_BELGIUM = keys_of(f"BZN|BE, BE, Belgium, België, Belgique, Belgium (BE), {BELGIUM}")
#: How ENTSO-E writes that there is no price.
_NO_PRICE = ("", "-", "n/e")
_LONGEST = 100


def _is_price(name: str) -> bool:
    words = words_of(name)
    return not _PRICE_WORDS.isdisjoint(words) and _OTHER_MARKETS.isdisjoint(words)


def _score(row: Sequence[str]) -> int:
    if len(row) > 1 and looks_like_a_date(row[0]):
        return 2
    times = count_time_columns(row)
    return 2 + times + any(map(_is_price, row)) if times and len(row) > 1 else 0


def _price_column(table: Table, taken: Sequence[int]) -> int:
    others = {place: name for place, name in enumerate(table.header) if name and place not in taken}
    if chosen := table.source.options.column:
        found = [place for place, name in others.items() if key_of(name) == key_of(chosen)]
    else:
        found = [place for place, name in others.items() if _is_price(name)]
        if len(others) == 1 and not found:
            found = headers.find("value", table.header, ("0", "BE", "day-ahead"))
    if len(found) > 1:
        names = listed([quoted(others[place]) for place in found], "and")
        raise table.refuse_header(f"The columns {names} could each hold the prices. Choose with --column.")
    if not found:
        raise table.refuse_header("The header lacks a column of day-ahead prices. Call it eur_mwh, or give --column.")
    return found[0]


def _check_label(table: Table, line: int, text: str, *, names_unit: bool) -> None:
    if (zone := re.search(r"BZN\|[\w+-]+", text)) and key_of(zone[0]) not in _BELGIUM:
        raise table.faults.fatal(line, "", other_zone(zone[0]))
    currency = re.search(r"(\w+|[£$]) ?/ ?MWh", text, re.IGNORECASE)
    is_foreign = currency and currency[1].lower() not in ("eur", "euro", "currency", "price", "prijs", "prix")
    if names_unit and (is_foreign or _OTHER_UNITS.intersection(words_of(text))):
        raise table.faults.fatal(line, "", other_unit(text))


def read_list(source: Source, faults: FaultList) -> Iterator[Span]:
    table = open_table(source, faults, _score)
    if is_bare := looks_like_a_date(table.header[0]):
        if len(table.header) > 2:
            raise table.refuse_header("A list without a header has two columns: the time and the price.")
        if table.titles and _OTHER_MARKETS.intersection(words_of(" ".join(table.titles[-1][1]))):
            raise faults.fatal(table.titles[-1][0], "", "These are not day-ahead prices.")
        table.header, table.fewest_cells = [*table.header, ""][:2], 2
        table.last_head_line -= 1
    periods = Periods(table, quarter_hours_only=False, bare=(0,) if is_bare else ())
    place = 1 if is_bare else _price_column(table, periods.columns)
    for line, row in table.titles:
        _check_label(table, line, " ".join(row), names_unit=True)
    for column, name in enumerate(table.header):
        _check_label(table, table.header_line, name, names_unit=column == place)
    # ENTSO-E's older export names the zone in a last header cell that has no column under it.
    table.fewest_cells -= table.header[-1].startswith("BZN|")
    rows = np.array(list(_rows(table, periods, place, "" if is_bare else table.header[place])), np.int64)
    lines, numbers, series, prices = rows.reshape(-1, 4).T
    starts = periods.quarters(numbers, series, prices, lines)
    faults.raise_any()
    table.report_form("ENTSO-E website export" if periods.name.startswith("MTU") else "time and price" * is_bare)
    if len(rows):
        source.report.notes.append(periods.describe())
    lengths = _lengths(sorted(set(starts.tolist())), periods.marks_end)
    for line, number, start, price in zip(
        lines.tolist(), numbers.tolist(), starts.tolist(), prices.tolist(), strict=True
    ):
        if length := periods.all[number].length:
            yield Span(line, start, length, price)
        elif length := lengths[start]:
            yield Span(line, start - length * periods.marks_end, length, price)
        else:
            faults.add(line, periods.name, "This price could be for an hour or a quarter-hour. Give start and end.")


def _rows(table: Table, periods: Periods, place: int, name: str) -> Iterator[tuple[int, int, int, int]]:
    mark = decimal_mark(table, [place])
    zones = headers.find(
        "area", table.header, ("zone", "bidding zone", "biedzone", "map code", "country", "land", "pays")
    )
    units = headers.find("currency", table.header, ("munt", "valuta", "devise", "unit", "eenheid", "unité"))
    sequence = headers.find("sequence", table.header)
    sequences: dict[tuple[str, ...], int] = {}
    for line, row in table.rows():
        column = periods.name
        try:
            number = periods.number(tuple(row[index] for index in periods.columns))
            period, column = periods.all[number], name
            text = mark.plain(row[place])
            price = MISSING if text.lower() in _NO_PRICE or is_not_applicable(text) else parse_millionths(text)
            zone, unit = (" ".join(clean(row[index]) for index in found[:1]) for found in (zones, units))
        except InvalidValueError as error:
            table.faults.add(line, column, str(error))
            continue
        if zone and key_of(zone) not in _BELGIUM:
            raise table.faults.fatal(line, table.header[zones[0]], other_zone(zone))
        if key_of(unit) not in ("", "eur", "euro", "eurmwh"):
            raise table.faults.fatal(line, table.header[units[0]], other_unit(unit))
        if period.length > _LONGEST:
            table.faults.add(line, periods.name, "The end must be at most a day after the start.")
        elif period.starts:
            yield line, number, sequences.setdefault(tuple(row[index] for index in sequence), len(sequences)), price
        elif price != MISSING:
            periods.refuse_skipped(line, number)


def _lengths(stamps: list[int], are_ends: bool) -> dict[int, int]:
    """How long a price without an end lasts, or 0. The market has changed its step, so each day has its own."""
    known = set(stamps)
    days = defaultdict(list)
    for stamp in stamps:
        days[day_of(quarter_start(stamp - are_ends))].append(stamp)
    lengths: dict[int, int] = {}
    for day in days.values():
        steps = [step for step in (1, 2, 4) if any(s - step in known for s in day[1:] or day)]
        if not steps and len(day) == 1:
            steps = [step for step in (1, 4) if day[0] + step in known]
        length = steps[0] if steps else 0
        if any(stamp % (length or 4) for stamp in day):
            length = 1
        lengths |= dict.fromkeys(day, length)
    return lengths
