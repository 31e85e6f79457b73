import pytest

from tests.files.readers import real, refusal
from tests.support.market import column

MILLION = 10**6
OLD = '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|BE"\n'
NEW = "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Period (CET/CEST),Intraday Price (EUR/MWh)\n"


def period(points, resolution="PT60M", start="10:00", end="13:00"):
    interval = f"<timeInterval><start>2025-03-19T{start}Z</start><end>2025-03-19T{end}Z</end></timeInterval>"
    listed = "".join(
        f"\n<Point><position>{n}</position><price.amount>{p}</price.amount></Point>" for n, p in points.items()
    )
    return f"<Period>{interval}<resolution>{resolution}</resolution>{listed}</Period>"


def time_series(*periods, zone="10YBE----------2", contract="A01", currency="EUR", curve="A03"):
    return (
        f"\n<TimeSeries><in_Domain.mRID>{zone}</in_Domain.mRID><curveType>{curve}</curveType>"
        f"<contract_MarketAgreement.type>{contract}</contract_MarketAgreement.type>"
        f"<currency_Unit.name>{currency}</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>"
        f"{''.join(periods)}</TimeSeries>"
    )


def a44(*series):
    return f'<Publication_MarketDocument xmlns="urn:x"><type>A44</type>{"".join(series)}</Publication_MarketDocument>'


def hours(*prices):
    return [price for price in prices for _ in range(4)]


@pytest.mark.parametrize(
    ("content", "prices"),
    [
        (a44(time_series(period({1: 5, 2: -7}))), hours(5, -7, -7)),
        (a44(time_series(period({1: 5, 3: 7}), curve="A01")), hours(5, None, 7)),
        (
            a44(time_series(period({1: 5}), period({1: 1, 3: 2}, "PT15M", "13:00", "14:00"))),
            [*hours(5, 5, 5), 1, 1, 2, 2],
        ),
        (a44(time_series(period({1: 9}), contract="A07"), time_series(period({1: 5}))), hours(5, 5, 5)),
        (
            ('<?xml version="1.0" encoding="UTF-16"?>' + a44(time_series(period({1: 5})))).encode("utf-16"),
            hours(5, 5, 5),
        ),
        (
            OLD
            + "".join(f"30.03.2025 0{h}:00 - 30.03.2025 0{h + 1}:00,{p},EUR\n" for h, p in [(1, 5), (2, ""), (3, 7)]),
            hours(5, 7),
        ),
        (OLD + "".join(f"26.10.2025 02:00 - 26.10.2025 03:00,{p},EUR\n" for p in (5, 7)), hours(5, 7)),
        (NEW + "26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET),BZN|BE,Without Sequence,5,,", [5]),
        ("19/03/2025 10:00;5,0\n19/03/2025 11:00;7", hours(5, 7)),
        ("19/03/2025 10:00;\n19/03/2025 11:00;7", hours(None, 7)),
        ("Tijdstip;Prijs (€/MWh)\n19/03/2025 10:00;5\n19/03/2025 10:15;7", [5, 7]),
        ("30/09/2025 22:00;1\n30/09/2025 23:00;2\n01/10/2025 00:00;3\n01/10/2025 00:15;4", [*hours(1, 2), 3, 4]),
    ],
)
def test_prices_are_read_at_their_own_resolution(read, content, prices):
    assert list(read.prices(content).values()) == [price and price * MILLION for price in prices]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("MTU (UTC),Day-ahead Price [EUR/MWh]\n19.03.2025 09:00 - 19.03.2025 10:00,5", {}),
        ("2025-03-19 11:00,5\n2025-03-19 12:00,5", {"stamps": "end"}),
        (a44(time_series(period({1: 5}, start="09:00"))), {}),
    ],
)
def test_prices_start_when_the_file_says(read, content, options):
    assert next(iter(read.prices(content, **options))) == "2025-03-19T10:00:00+01:00"


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (a44(time_series(period({1: 5}), zone="10YNL----------L")), "line 2: These prices are for the bidding zone"),
        (a44(time_series(period({1: 5}), currency="GBP")), "line 2: These prices are in another currency"),
        (a44(time_series(period({1: 5, 4: 5}))), "line 4: Position 4 is more than the 3"),
        (a44(time_series(period({1: 5})), time_series(period({1: 6}))), "line 5: Line 3 gives another price"),
        (a44(time_series(period({1: 5})))[:-30], "damaged or cut off"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "XML entities"),
        ("<html></html>", "not an ENTSO-E price document"),
        (OLD.replace("|BE", "|DE-LU"), "line 1: These prices are for the bidding zone 'BZN|DE-LU'"),
        (NEW + "19/03/2025 10:00 - 19/03/2025 11:00,BZN|NL,,5,,", "line 2, column Area"),
        (OLD + "19.03.2025 10:00 - 19.03.2025 11:00,5,PLN", "another currency"),
        (OLD + "30.03.2025 02:00 - 30.03.2025 03:00,5,EUR", "does not exist"),
        ("time,price (EUR/kWh)\n2025-03-19 10:00,0.1", "another currency or unit"),
        ("2025-03-19 10:00,41,88", "two columns"),
        ("2025-03-19 10:00,41.88", "an hour or a quarter-hour"),
        ("2025-13-19 10:00,1\n2025-03-19 11:00,1\n2025-03-19 12:00,1", "line 1: '2025-13-19 10:00' is not a date"),
    ],
)
def test_other_prices_are_refused(read, content, said):
    assert said in refusal(read.prices, content)


def test_a_day_of_zeros_is_stored_with_a_warning_until_it_is_corrected(market):
    def day(price):
        return market.load_text("day-ahead-prices", "".join(f"2025-03-19 {h:02}:00,{price}\n" for h in range(24)))

    (warning,) = day(0).warnings
    assert "zero on 2025-03-19" in warning
    assert (day(80).counts["changed"], day(80).warnings) == (96, [])
    assert column(market.export("day-ahead-prices"), "eur_mwh") == ["80"] * 96


def test_the_real_website_export_equals_the_real_hourly_list(read):
    website, hourly = read.prices(real("prices/entsoe_csv*")), read.prices(real("prices/be_da_hourly*"))
    assert len(website) == 8784 * 4
    assert website == {start: price for start, price in hourly.items() if start < "2021"}


def test_real_documents(read):
    mixed = read.prices(real("prices/a44_BE_60M_15M_mix.xml"))
    assert (len(mixed), mixed["2024-10-06T00:45:00+02:00"]) == (3 * 96, 55_350_000)
    assert len(read.prices(real("prices/a44_BE_60M.xml"))) % 96 == 0
    assert "bidding zone" in refusal(read.prices, real("prices/a44_DE*"))
