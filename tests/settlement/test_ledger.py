"""Runs as versions: what changes, why, and that the old ones stand."""

from collections import Counter
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from registration import queries as register
from settlement import models
from settlement.operations import runs, steps, upkeep
from settlement.queries import verification
from tests.support.market import PARTIES, STAFF, A, B, C, at, column, ean, errors, finish
from tests.support.staff import address
from tests.support.threads import at_once
from toe.market.time import Month

KINDS = {
    "delivered-volumes": ("delivered-volume-differences", ("activation", "ean", "start"), ["delivered_mw"]),
    "perimeter-corrections": ("perimeter-correction-differences", ("brp", "role", "start"), ["mw"]),
    "transfer-volumes": ("transfer-volume-differences", ("supplier", "fsp", "start"), ["up_mw", "down_mw"]),
}
CHANGES = {
    "METERING": lambda market: market.readings({"2025-03-19T17:00": 16}),
    "SUPPLY": lambda market: market.load(
        "supply",
        {"ean": A, "last_day": "2025-03-14"},
        {"ean": A, "supplier": "SUP-2", "brp_source": "BRP-2", "first_day": "2025-03-15"},
    ),
    "MAXIMUM": lambda market: market.load("pool", {"ean": A, "max_up_mw": "5.5"}),
    "EXCLUSION": lambda market: market.load("exclusions", {"ean": A, "day": "2025-03-17", "reason": "closure"}),
    "REMOVED": lambda market: market.load("pass-throughs", {"ean": A}),
    "NOTIFICATION": lambda market: market.notify(2, "2025-03-19T17:31", "2025-03-19T17:00", {A: [5, 0], B: [1, 1]}),
}


def sums(rows, key, values):
    found = Counter()
    for row in rows:
        found.update({(*(row[name] for name in key), value): Decimal(row[value] or 0) for value in values})
    return {key: value for key, value in found.items() if value}


def out_of_date(market):
    return {code for code in PARTIES if market.listed(code, "runs(first: 1)", "isOutOfDate")[0]["isOutOfDate"]}


@pytest.mark.parametrize("cause", CHANGES)
def test_a_change_makes_a_new_version_and_leaves_the_old_one(month, cause):
    month.readings({"2025-03-17T17:00": 24})
    first = month.settle(publish=True)
    exported = {kind: month.export_bytes(kind, "2025-03") for kind in (*KINDS, "statements")}
    assert upkeep.staleness_of(first).reasons == []

    CHANGES[cause](month)
    (reason,) = upkeep.staleness_of(first).reasons
    assert f"such as {A} on 2025-03-19" in reason
    second = month.settle(publish=True)
    assert upkeep.staleness_of(second).reasons == []

    assert {kind: month.export_bytes(kind, "2025-03", 1) for kind in exported} == exported
    assert [*verification.differences(first), *verification.differences(second)] == []
    for kind, (difference, key, values) in KINDS.items():
        added = month.export(kind, "2025-03", 1) + month.export(difference, "2025-03", 2)
        assert sums(added, key, values) == sums(month.export(kind, "2025-03", 2), key, values)
    assert month.export("transfer-volume-differences", "2025-03")
    field = 'deliveryDifferences(month: "2025-03")'
    assert month.listed("FSP-A", field, "causes before { deliveryPoint { ean } }") == [
        {"causes": [cause], "before": {"deliveryPoint": {"ean": A}}}
    ]
    assert [month.listed(code, field, "causes") for code in ("FSP-B", "DSO-1", "SUP-1")] == [[], [], []]


def test_each_party_sees_only_its_own_differences(month):
    month.settle(publish=True)
    CHANGES["METERING"](month)
    assert out_of_date(month) == {"FSP-A", "BRP-F", "SUP-1", "BRP-1"}
    month.settle()
    month.settle(publish=True)
    transfers, corrections = (
        f'{name}Differences(month: "2025-03")' for name in ("transferVolume", "perimeterCorrection")
    )
    assert [month.listed(code, transfers, "upMw") for code in ("SUP-1", "SUP-2")] == [[{"upMw": "-1"}], []]
    assert [month.listed(code, corrections, "mw") for code in ("BRP-1", "BRP-2")] == [[{"mw": "1"}], []]
    assert month.listed("SUP-2", "runs", "number isOutOfDate") == [
        {"number": 3, "isOutOfDate": False},
        {"number": 1, "isOutOfDate": True},
    ]


def test_only_what_a_month_depends_on_makes_it_out_of_date(market):
    market.point()
    market.meter("2025-02-17", "2025-03-04", 5)
    market.activate("2025-03-04T17:00", {A: [1]})
    run = market.settle()
    market.readings({"2025-02-18T17:00": 6, "2025-03-01T17:00": 6, "2025-03-03T17:00": 6})
    market.point(B)
    market.prices("2025-03-04", "2025-03-04", 90)
    market.load("rule-parameters", {"name": "weekend_x", "value": 1, "first_day": "2025-04-01"})
    assert upkeep.staleness_of(run).reasons == []
    market.readings({"2025-02-25T17:00": 6})
    market.load("transfer-prices", {"price_eur_mwh": "81"})
    market.load("rule-parameters", {"name": "monday_x", "value": 1})
    assert [reason.split()[:3] for reason in upkeep.staleness_of(run).reasons] == [
        ["Metering", "changed", "on"],
        ["A", "rule", "parameter"],
        ["A", "transfer", "price"],
    ]


def test_a_new_price_resettles_a_price_exclusion(month):
    month.readings({"2025-03-17T17:00": 24})
    month.load("exclusions", {"ean": A, "day": "2025-03-17", "reason": "price"})
    month.prices("2025-03-17", "2025-03-19", 100)
    first = month.settle()
    month.prices("2025-03-17", "2025-03-17", 200)
    assert upkeep.staleness_of(first).reasons[0].startswith("Day-ahead prices changed")
    assert month.lines()[0]["baseline_mw"] == "20"


@pytest.mark.django_db(transaction=True)
def test_a_run_settles_one_state_although_imports_commit_meanwhile(month, monkeypatch):
    real = register.standings

    def while_planning(*arguments, **options):
        monkeypatch.undo()
        at_once(lambda: [CHANGES[name](month) for name in ("METERING", "MAXIMUM")])
        return real(*arguments, **options)

    monkeypatch.setattr(register, "standings", while_planning)
    run = runs.start(Month.parse("2025-03"), actor=STAFF, at=timezone.now())
    steps.plan(run.pk, at=timezone.now())
    month.readings({"2025-03-19T17:00": 0}, C)
    finish(run)
    assert column(month.export("delivered-volumes", "2025-03"), "delivered_mw") == ["5", "6", "-2", "1", "3", "3"]
    assert column(month.lines(), "delivered_mw") == ["4", "5.5", "-2", "1", "10", "3"]


@pytest.mark.parametrize(
    ("tampering", "said"),
    [
        ("UPDATE settlement_delivery SET delivered = measured", "stored `delivered` differs"),
        ("UPDATE settlement_delivery SET max_up = max_up + 1", "not those that the run planned"),
        ("UPDATE settlement_delivery SET notified = baseline", "not those of its notification"),
        (f"DELETE FROM settlement_delivery WHERE point_id = {B}", "not those that the run planned"),
        ("UPDATE settlement_transfervolume SET up = up + 1", "transfer volume of SUP-1 and FSP-A"),
        ("DELETE FROM settlement_perimetercorrection WHERE role = 'fsp'", "correction of BRP-F"),
        (
            "UPDATE settlement_meteringday SET packed_values = set_byte(packed_values, 544, 1)",
            "stored `measured` differs",
        ),
    ],
)
def test_verify_catches_tampering(month, capsys, tampering, said):
    month.settle(publish=True)
    call_command("verify", "2025-03")
    assert "run 1 verified" in capsys.readouterr().out
    with connection.cursor() as cursor:
        cursor.execute(f"SET session_replication_role = replica; {tampering}; RESET session_replication_role")
    with pytest.raises(CommandError, match=said):
        call_command("verify", "2025-03", "--run", "1")


def test_open_months_are_drafted_once_a_night_and_the_deadline_is_announced(month, clock, caplog, capsys):
    def night(instant):
        clock(instant)
        upkeep.check_months(at(instant))
        for run in models.Run.objects.filter(status="running"):
            finish(run)
        return models.Run.objects.count()

    assert [night("2025-04-01T12:00"), night("2025-04-02T03:00"), night("2025-04-03T03:00")] == [0, 1, 1]
    CHANGES["METERING"](month)
    assert night("2025-04-04T03:00") == 2
    CHANGES["MAXIMUM"](month)
    assert (night("2025-04-04T03:01"), caplog.text) == (2, "")
    call_command("status")
    assert "run 2 (draft). Totals are due by 2025-05-31.\n  Out of date. A maximum changed." in capsys.readouterr().out
    night("2025-05-17T03:00")
    assert "The totals of 2025-03 are due by 2025-05-31" in caplog.text


def test_lacking_readings_are_listed_per_dso_until_the_dso_sends_them(market, staff):
    market.point(A, grid="distribution", dso="DSO-1")
    gaps = [at("2025-03-17T17:15"), at("2025-03-19T17:00"), at("2025-03-19T09:00")]
    market.meter("2025-03-06", "2025-03-19", lambda local: None if at(local) in gaps else 5)
    market.readings({"2025-03-19T17:15": 5}, quality="provisional")
    market.activate("2025-03-19T17:00", {A: [1, 1]})
    run = market.settle()
    assert [
        (r["dso"], r["start"][5:16], r["state"], r["needed_for"]) for r in market.export("lacking-readings", "2025-03")
    ] == [
        ("DSO-1", "03-17T17:15", "missing", "reference_day"),
        ("DSO-1", "03-19T17:00", "missing", "delivery"),
        ("DSO-1", "03-19T17:15", "provisional", "delivery"),
    ]
    assert "DSO-1" in staff.get(address(models.Run, "lacking_readings", run.pk))
    assert staff.client.post(address(models.Run, "lacking_readings", run.pk)).getvalue().count(b"\n") == 4

    series = [{"ean": A, "start": "2025-03-19T17:00:00+01:00", "mw": ["4", "5", None, "5"]}]
    assert errors(market.mutate("DSO-2", "sendMetering", series=series)) == [("NOT_FOUND", "series.0.ean")]
    assert errors(market.mutate("DSO-2", "sendMetering", series=[series[0] | {"ean": ean(9)}])) == [
        ("NOT_FOUND", "series.0.ean")
    ]
    assert errors(market.mutate("FSP-A", "sendMetering", series=series)) == [("NOT_ALLOWED", None)]
    sent = market.do("DSO-1", "sendMetering", "new changed unchanged missing", series=series)
    assert sent == {"new": 1, "changed": 1, "unchanged": 1, "missing": 1}
    assert column(market.export("lacking-readings", "2025-03"), "needed_for") == ["reference_day"]
    field = 'metering(firstDay: "2025-03-19", lastDay: "2025-03-19")'
    assert [market.listed(code, field, "version") for code in ("DSO-1", "FSP-A", "SUP-1")] == [[{"version": 3}]] * 2 + [
        []
    ]


def test_a_party_disputes_and_staff_answer(month, staff):
    month.settle(publish=True)
    (event,) = month.listed("SUP-1", "events", "type data")
    run = {"id": event["data"]["id"]}
    assert errors(month.mutate("SUP-1", "disputeRun", **run, reason=" ")) == [("INVALID_INPUT", "reason")]
    assert errors(month.mutate("DSO-1", "acceptRun", **run)) == [("NOT_ALLOWED", None)]
    month.do("SUP-1", "disputeRun", **run, reason="Too high")
    staff.do(models.Response, "give_answer", models.Response.objects.get().pk, reason="It follows the meter.")
    month.do("SUP-1", "acceptRun", **run)
    assert month.listed("SUP-1", "runs", "responses { status answer }") == [
        {
            "responses": [
                {"status": "ANSWERED", "answer": "It follows the meter."},
                {"status": "ACCEPTED", "answer": None},
            ]
        }
    ]
    assert month.listed("FSP-A", "runs", "responses { status }") == [{"responses": []}]
