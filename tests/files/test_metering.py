import csv
from collections import Counter
from datetime import timedelta
from decimal import Decimal

import pytest

from tests.files.readers import SAMPLES, real, refusal, wall, workbook
from tests.support.market import A, B

T0, T1 = "19/03/2025 10:00", "19/03/2025 10:15"
FLUVIUS = "Van datum;Van tijdstip;Tot datum;Tot tijdstip;EAN;Register;Volume;Eenheid;Validatiestatus\n"


def fluvius(*rows, header=FLUVIUS, until="19-03-2025;10:15:00"):
    return header + "".join(f'19-03-2025;10:00:00;{until};="{A}";{row}\n' for row in rows)


def series(header, day, clocks):
    return f"{header};kW\n" + "".join(f"{day} {clock};{n}\n" for n, clock in enumerate(clocks.split(), 1))


@pytest.mark.parametrize("path", sorted((SAMPLES / "same").iterdir()), ids=lambda path: path.stem)
def test_every_form_gives_the_readings_of_the_clean_file(read, path):
    with (SAMPLES / "same" / "clean.csv").open() as clean:
        expected = {(row["ean"], row["start"]): Decimal(row["mw"]) * 10**6 for row in csv.DictReader(clean)}
    assert len(expected) == 100
    assert read.metering(path) == expected
    assert read.warnings == []


REFUSED = {
    "ean-in-exponent-form": (2, "format the column as Text"),
    "no-unit": (1, "Give --unit"),
    "not-on-a-quarter-hour": (2, "is not on a quarter-hour"),
    "repeated-hour-given-once": (2, "is given only once"),
    "time-that-does-not-exist": (3, "does not exist"),
    "two-values-for-one-quarter": (3, "Line 2 gives another value"),
}


@pytest.mark.parametrize("path", sorted((SAMPLES / "refused").iterdir()), ids=lambda path: path.stem)
def test_the_refused_samples_get_their_line_and_cause(read, path):
    line, cause = REFUSED[path.stem]
    said = refusal(read.metering, path)
    assert said.startswith(f"line {line}")
    assert cause in said


@pytest.mark.parametrize(
    ("content", "options", "watts"),
    [
        (f"start;kWh\n{T0};1", {}, [4000]),
        (f"start;kW\n{T0};1,234", {}, [1234]),
        (f"start,kW\n{T0},1.234", {}, [1234]),
        (f"start;kW\n{T0};1.234\n{T1};0,5", {}, [1_234_000, 500]),
        (f"start;kW\n{T0};1.234\n{T1};0.5", {}, [1234, 500]),
        (f"start\tkW\n{T0}\t1,234", {"decimal": "point"}, [1_234_000]),
        (f"start\tkW\n{T0}\t1,234", {"decimal": "comma"}, [1234]),
        (f"start;W\n{T0};2,5\n{T1};-2,5", {}, [3, -3]),
        (f"start;kW\n{T0};\n{T1};N/A", {}, [None, None]),
        (f"start;waarde\n{T0};2", {"unit": "mwh"}, [8_000_000]),
        (f"start;kW;kWh\n{T0};4;2", {"column": "kwh"}, [8000]),
        (f"start;Afname (kW);Injectie (kW);Reactief (kvar)\n{T0};5;2;9", {}, [3000]),
        (f"start;kW\n{T0};5\nstart;kW\n{T0};5,0", {}, [5000]),
        ("Datum;Tijd;kW\n19/03/2025;10:00 - 10:15;5", {}, [5000]),
        ("Einddatum;Tijd;kW\n19/03/2025;10:00;5\n19/03/2025;10:15;6", {}, [5000, 6000]),
        (workbook(Blad1=[["Datum", "Einde", "kW"], ["19/03/2025", timedelta(1), 5]]), {}, [5000]),
        ("Datum;Van;Tot;kW\n19/03/2025;23:45;00:00;5", {}, [5000]),
        (f"start;kW;status\n{T0};5;geschat\n{T0};6;gevalideerd", {}, [6000]),
        ("start;kW\n30/03/2025 01:45;1\n30/03/2025 02:00;\n30/03/2025 03:00;2", {}, [1000, 2000]),
        (fluvius("Afname Dag;1;kWh;Uitgelezen", "Afname Nacht;2;kWh;", "Injectie Dag;;kWh;Geen verbruik"), {}, [12000]),
        (fluvius("Afname Dag;1;kWh;Gevalideerd", "Injectie Dag;;kWh;Gevalideerd"), {}, [None]),
        (fluvius("Afname Dag;0;kWh;Geen gegevens"), {}, [None]),
        (f"start;register;kW\n{T0};afname;3\n{T0};injectie;1\n{T1};injectie;1", {}, [2000, None]),
        (workbook(Blad1=[["start", "kW"], [wall("2025-03-19T10:00"), 1.234], [T1, "0,5"]]), {}, [1234, 500]),
    ],
)
def test_values_are_read_as_the_file_means_them(read, content, options, watts):
    assert read.watts(content, ean=A, **options) == watts


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        (f"start\tkW\n{T0}\t1,234", {}, "line 2, column kW: '1,234' could be 1.234 as a decimal or 1234"),
        (f"start;kW\n{T0};1.234", {}, "Give --decimal"),
        (f"start;kW\n{T0};1.5\n{T1};1,234", {}, "Give --decimal"),
        (f"start;kW\n{T0};1,5\n{T1};2.5", {}, "line 3, column kW: '2.5' has a decimal point, but line 2 has '1,5'"),
        (f"start,kW,\n{T0},1,5", {}, "line 2: The row has 3 cells"),
        (f"start;kW\n{T0};-", {}, "is not a number"),
        (f"start;kW\n{T0};inf", {}, "is not a number"),
        (f"start;MW\n{T0};200000", {}, "Check the unit"),
        (f"start;kW\n{T0};1", {"unit": "MW"}, "is in kW, but --unit says MW"),
        (f"start;kW\n{T0};1", {"stamps": "end"}, "holds the start, but --stamps says end"),
        (f"start;kW;kWh\n{T0};4;1", {}, "Choose with --column"),
        (f"start;Netto (kW);Injectie (kW)\n{T0};1;1", {}, "Choose with --column"),
        (f"start;k W\n{T0};1", {}, "Give --unit"),
        (f"start;Prijs (EUR/MWh)\n{T0};1", {}, "Give --unit"),
        (f"Tijden in UTC\nstart;kW\n{T0};1", {}, "line 1: This line names UTC"),
        (series("start", "19/03/2025", "0:45 " + " ".join(f"{h}:00" for h in range(1, 24))), {}, "hourly metering"),
        (f"start;Meterstand (kWh)\n{T0};1", {}, "running total"),
        (f"start;Productie (kW)\n{T0};1", {}, "offtake or injection"),
        (f"start;Injectie (kW)\n{T0};-1", {}, "could count twice"),
        (f"ean;start;kW\n{B};{T0};1", {}, f"about the registered point {B}"),
        (f"ean;start;kW\n1;{T0};1\n2;{T1};1", {}, "--ean is for one point"),
        ("start;kW\n03/19/2025 10:00;1", {}, "Write the day before the month"),
        ("start;kW\n03/04/2025 10:00 PM;1", {}, "24-hour clock"),
        ("start;kW\n03/04/25 10:00;1", {}, "four digits"),
        ("start;kW\n45735,4375;1", {}, "is a number, not a date"),
        (series("tijdstip", "19/03/2025", "00:15 00:30"), {}, "Give --stamps end or --stamps start"),
        (series("tijdstip", "19/03/2025", "00:30 00:15"), {}, "Give --stamps end or --stamps start"),
        (series("tijdstip", "19/03/2025", "23:45 24:00"), {}, "give --stamps end"),
        (series("start", "26/10/2025", "03:00 02:45 02:45 01:45"), {}, "not in time order"),
        (series("start", "26/10/2025", "02:00 02:00 02:00"), {}, "gives another value"),
        (series("start", "19/03/2025", "10:00 11:00 12:00 13:00"), {}, "hourly metering"),
        ("datum;kWh\n19/03/2025;5\n20/03/2025;5", {}, "daily metering"),
        (fluvius("Afname;1;kWh;Gevalideerd", until="19-03-2025;11:00:00"), {}, "hourly metering"),
        (fluvius("Afname;1;kWh;Gevalideerd", until="20-03-2025;10:00:00"), {}, "daily metering"),
        (fluvius("Afname;1;kWh;", "Afname;1;m³;", until="19-03-2025;11:00:00"), {}, "gas metering"),
        (fluvius("Afname;1;kWh;", "Afname Dag;1;kWh;"), {}, "a total and also a day or night register"),
        (fluvius("Piekvermogen;1;kW;"), {}, "is not a register"),
        (fluvius("Afname;1;kWh;Betwist"), {}, "'Betwist' is not one of"),
        (
            workbook(Blad1=[["start", "kW"], [T0, ("=1/0", "#DIV/0!")]]),
            {},
            "line 2, column kW: The cell holds a spread",
        ),
    ],
)
def test_what_could_mean_two_things_is_refused(read, content, options, said):
    assert said in refusal(read.metering, content, ean=A, **options)


@pytest.mark.parametrize(
    ("day", "ends", "first_start"),
    [
        ("26/10/2025", "02:00 02:15 02:30 02:45 02:00 02:15 02:30 02:45 03:00", "2025-10-26T01:45:00+02:00"),
        ("26/10/2025", "02:00 02:15 02:30 02:45 03:00 02:15 02:30 02:45 03:00", "2025-10-26T01:45:00+02:00"),
        ("30/03/2025", "01:45 03:00 03:15", "2025-03-30T01:30:00+01:00"),
        ("30/03/2025", "01:45 02:00 03:15", "2025-03-30T01:30:00+01:00"),
        ("19/03/2025", "23:45 24:00", "2025-03-19T23:30:00+01:00"),
        ("19/03/2025", "23:45 00:00", "2025-03-19T23:30:00+01:00"),
    ],
)
def test_end_stamps_give_an_unbroken_series(read, day, ends, first_start):
    found = read.metering(series("einde", day, ends), ean=A)
    assert list(found.values()) == [1000 * n for n in range(1, len(ends.split()) + 1)]
    assert next(iter(found)) == (A, first_start)
    assert not any("have no row" in note for note in read.notes)


@pytest.mark.parametrize(("header", "options"), [("start (UTC)", {}), ("start", {"timezone": "utc"})])
def test_the_zone_comes_from_the_header_or_the_option(read, header, options):
    found = read.metering(series(header, "26/10/2025", "01:15"), ean=A, **options)
    assert found == {(A, "2025-10-26T02:15:00+01:00"): 1000}


def test_a_french_export_keeps_the_weakest_status(read):
    header = "Du (date);Du (heure);Au (date);Au (heure);Code EAN;Registre;Volume;Unité;Statut de validation\n"
    content = fluvius("Prélèvement Jour;0,5;kWh;Estimé", "Injection Jour;0,25;kWh;Lu", header=header)
    assert read.watts(content.encode("cp1252")) == [1000]
    assert list(read.qualities.values()) == ["estimated"]


def test_the_report_says_how_the_file_was_read(read):
    read.metering(SAMPLES / "same" / "excel-belgium.csv")
    assert read.notes == [
        "Format: a row per reading, CSV with semicolons in Windows-1252, title lines skipped: 1",
        "Numbers: decimal comma",
        "Unit: kW",
        "Times: the start of each interval, in Europe/Brussels",
        "Period: 2025-10-26T00:00:00+02:00 to 2025-10-27T00:00:00+01:00",
        f"Points: 1 ({A})",
    ]


@pytest.mark.parametrize(("mw", "said"), [(2000, "far above"), ("0.002", "far below"), (10, None), (0, None)])
def test_a_thousandfold_slip_gives_a_warning(market, mw, said):
    market.point()
    assert market.meter("2025-03-18", "2025-03-18", 2).warnings == []
    warnings = market.meter("2025-03-19", "2025-03-19", mw).warnings
    assert [said in warning and A in warning for warning in warnings] == [True] * bool(said)


def test_a_spike_gives_a_warning_without_any_history(market):
    market.point()
    (warning,) = market.meter("2025-03-19", "2025-03-19", lambda t: 2000 if f"{t:%H%M}" == "0015" else 2).warnings
    assert warning.startswith("Line 3: ")


@pytest.mark.parametrize(
    ("name", "months"),
    [
        ("en", {"2023-10": (964, "180.947"), "2023-11": (2880, "520.227"), "2023-12": (2976, "636.217")}),
        ("nl_old", {"2021-10": (1924, "18.192")}),
    ],
)
def test_real_fluvius_exports_give_their_known_totals(read, name, months):
    counts, watts = Counter(), Counter()
    for (_, start), value in read.metering(real(f"metering/fluvius_{name}_*"), ean=A).items():
        counts[start[:7]] += 1
        watts[start[:7]] += value
    assert {month: (counts[month], str(Decimal(watts[month]) / 4000)) for month in counts} == months


def test_a_real_gas_export_is_refused_by_name(read):
    assert "gas" in refusal(read.metering, real("metering/*gas*"), ean=A)


def test_a_real_load_profile_needs_its_unit(read):
    path = real("load/pieg_office_medium.csv")
    assert "Give --unit" in refusal(read.metering, path, ean=A)
    found = read.metering(path, ean=A, unit="kW")
    assert (len(found), found[A, "2015-01-01T00:00:00+01:00"]) == (365 * 96, 80_807)


def test_a_real_log_with_end_stamps_and_no_clock_change(read):
    path = real("load/Steel*")
    assert "--stamps end" in refusal(read.metering, path, ean=A)
    assert "--timezone" in refusal(read.metering, path, ean=A, stamps="end")
    found = read.metering(path, ean=A, stamps="end", timezone="+01:00")
    assert len(found) == 365 * 96
    # The rows stamped 01/01/2018 00:15 and 01/01/2018 00:00 hold 3.17 and 3.42 kWh.
    assert (found[A, "2018-01-01T00:00:00+01:00"], found[A, "2018-01-01T23:45:00+01:00"]) == (12_680, 13_680)
