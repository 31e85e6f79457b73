from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from tests.support.market import at
from toe.market import identifiers, quantities, time
from toe.market.calendar import is_working_day
from toe.market.values import InvalidValueError


@pytest.mark.parametrize(
    ("day", "count", "slots_from_0130"),
    [
        (date(2025, 3, 29), 96, (6, 7, 8, 9, 10, 11, 12, 13)),
        (date(2025, 3, 30), 92, (6, 7, 12, 13, 14, 15, 16, 17)),
        (date(2025, 10, 26), 100, (6, 7, 8, 9, 10, 11, 8, 9)),
    ],
)
def test_quarter_hours_of_a_day(day, count, slots_from_0130):
    assert len(time.quarters_of(day)) == count
    assert time.clock_slots(day)[6:14] == slots_from_0130


def test_the_repeated_hour_is_told_apart():
    instants = ["2025-10-26T01:45+02:00", "2025-10-26T02:15+02:00", "2025-10-26T02:15+01:00", "2025-10-26T03:00+01:00"]
    assert [time.format_clock(at(text)) for text in instants] == ["01:45", "02:15 CEST", "02:15 CET", "03:00"]


def test_there_are_ten_public_holidays():
    days = time.days_between(date(2025, 1, 1), date(2025, 12, 31))
    free = [f"{day:%m-%d}" for day in days if day.weekday() < 5 and not is_working_day(day)]
    # 1 November 2025 is a Saturday.
    assert free == ["01-01", "04-21", "05-01", "05-29", "06-09", "07-21", "08-15", "11-11", "12-25"]
    assert not is_working_day(date(2024, 11, 1))


def test_division_rounds_half_away_from_zero():
    assert quantities.divide_rounded(np.array([5, -5, 6, -6, 7, -7, 2, -2, 0]), 4).tolist() == [
        1,
        -1,
        2,
        -2,
        2,
        -2,
        1,
        -1,
        0,
    ]


@pytest.mark.parametrize(("text", "watts"), [("1", 10**6), ("-0.000001", -1), ("0.1234560", 123456), ("1e-3", 1000)])
def test_megawatts_are_whole_watts(text, watts):
    assert quantities.parse_millionths(text) == watts


@pytest.mark.parametrize("text", ["", "NaN", "inf", "1_0", "1,5", "0.0000001", "100001", "1e99", "\u0661"])
def test_what_is_not_an_exact_quantity_is_refused(text):
    with pytest.raises(InvalidValueError):
        quantities.parse_millionths(text)


def test_decimals_are_written_plainly():
    texts = ["100.000000", "-0.000", "0.000001", "1E+2"]
    assert [quantities.format_decimal(Decimal(text)) for text in texts] == ["100", "0", "0.000001", "100"]


@pytest.mark.parametrize(
    ("parse", "good", "bad"),
    [
        (identifiers.parse_ean, "541449000000000010", "541449000000000011"),
        (identifiers.parse_gln, "5414490000009", "5414490000008"),
        (identifiers.parse_eic, "10YBE----------2", "10YBE----------3"),
        (identifiers.parse_enterprise_number, "0123456749", "0123456748"),
        (time.parse_instant, "2025-03-19T17:00:00Z", "2025-03-19T17:00:00"),
        (time.parse_quarter, "2025-03-19T17:15:00+01:00", "2025-03-19T17:15:01+01:00"),
        (time.Month.parse, "2025-12", "2025-13"),
    ],
)
def test_one_wrong_character_is_refused(parse, good, bad):
    assert parse(good)
    with pytest.raises(InvalidValueError):
        parse(bad)
