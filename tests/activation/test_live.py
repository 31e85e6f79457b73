import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from activation import models
from activation.operations import notifications
from tests.support.live import MINUTE, T, codes, message, send, sweep
from tests.support.market import A, B, at, column, ean, errors, iso, nodes, operation_text, quarter_hours
from tests.support.threads import at_once
from toe.core import database

DAY = {"firstDay": "2025-03-19", "lastDay": "2025-03-19"}


@pytest.fixture(autouse=True)
def ten_minutes_before(market, clock):
    market.point(A, B)
    clock("2025-03-19T16:50")


def test_an_activation_from_start_to_end(market, clock):
    first = send(market, 0)["notification"]
    assert (first["version"], first["receivedAt"], first["activation"]) == (
        1,
        "2025-03-19T16:50:00+01:00",
        {"reference": "A1"},
    )
    assert market.fixed("FSP-A", "Node", id=first["id"]) == {"id": first["id"]}
    query = """{ activation(reference: "A1") {
        nextDeadline { type closesAt } missing { type } effective { totalMw } notifications { status code }
        differences { start beforeMw afterMw } } }"""
    assert market.ask("FSP-A", query)["nextDeadline"] == {
        "type": "NOTIFICATION_1",
        "closesAt": "2025-03-19T17:03:00+01:00",
    }

    (error,) = send(market, 1)["errors"]
    assert "from 2025-03-19T16:55:00+01:00 to 2025-03-19T17:03:00+01:00" in error["message"]
    clock("2025-03-19T17:04")
    assert send(market, 1, {A: [5, 7]})["notification"]["version"] == 2
    sweep()
    assert market.ask("FSP-A", query) == {
        "nextDeadline": {"type": "NOTIFICATION_2", "closesAt": "2025-03-19T17:33:00+01:00"},
        "missing": [{"type": "NOTIFICATION_1"}],
        "effective": {"totalMw": ["5", "7"]},
        "notifications": [
            {"status": status, "code": code}
            for status, code in [("ACCEPTED", None), ("REJECTED", "TOO_EARLY"), ("ACCEPTED", None)]
        ],
        "differences": [{"start": "2025-03-19T17:15:00+01:00", "beforeMw": "5", "afterMw": "7"}],
    }
    assert market.ask("FSP-B", query) is None


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"totalMw": ["5", "5.1"]}, ("TOTAL_MISMATCH", "totalMw")),
        ({"totalMw": ["5"]}, ("INVALID_INPUT", "totalMw")),
        ({"points": []}, ("INVALID_INPUT", "points")),
        ({"points": [{"ean": A, "mw": ["1"]}] * 2}, ("INVALID_INPUT", "points")),
        ({"points": [{"ean": "5414", "mw": ["1"]}]}, ("INVALID_INPUT", "points")),
        ({"points": [{"ean": A, "mw": ["0.0000001"]}]}, ("INVALID_INPUT", "points")),
        ({"reference": "x" * 101}, ("INVALID_INPUT", "reference")),
        ({"start": "2025-03-19T17:01:00+01:00"}, ("INVALID_INPUT", "start")),
    ],
)
def test_a_malformed_message_is_stored_as_rejected(market, change, error):
    assert errors(market.mutate("FSP-A", "sendFspNotification", **message(0) | change)) == [error]
    assert market.listed("FSP-A", 'notifications(firstDay: "2025-03-19", lastDay: "2025-03-19")', "code") == [
        {"code": error[0]}
    ]


@pytest.mark.parametrize(
    "change",
    [
        {"start": "2025-03-19T17:00:00"},
        {"points": [{"ean": A, "mw": [1.5]}]},
        {"totalMw": ["NaN"]},
        {"reference": "a\0"},
        {"reference": "\ud800"},
    ],
)
def test_what_is_not_a_value_of_the_schema_is_refused(market, change):
    (error,) = market.post("FSP-A", operation_text("SendFspNotification"), input=message(0) | change)["errors"]
    assert error["extensions"] == {"code": "INVALID_INPUT"}
    assert not models.Notification.objects.exists()


def test_only_an_fsp_notifies(market):
    assert codes(send(market, 0, code="SUP-1")) == ["NOT_ALLOWED"]


def test_the_time_of_receipt_is_taken_before_any_wait(market, clock, monkeypatch):
    clock("2025-03-19T16:55")
    monkeypatch.setattr(notifications, "lock", lambda *arguments: clock("2025-03-19T16:59"))
    assert (
        send(market, 0, reference="\N{HIGH VOLTAGE SIGN}\N{ELECTRIC PLUG}")["notification"]["receivedAt"]
        == "2025-03-19T16:55:00+01:00"
    )


def test_a_dry_run_checks_and_stores_nothing(market):
    dry = market.do(
        "FSP-A",
        "sendFspNotification",
        "warnings notification { id }",
        **message(0, {A: [11]}, dryRun=True, idempotencyKey="k"),
    )
    assert dry == {"warnings": [f"{A} has a volume beyond its maximum."], "notification": None}
    assert codes(send(market, 1, dryRun=True)) == ["UNKNOWN_ACTIVATION"]
    assert not models.Notification.objects.exists()
    assert codes(send(market, 0, idempotencyKey="k")) == []


def test_a_repeat_gets_the_first_answer_even_after_the_deadline(market, clock):
    accepted, rejected = send(market, 0, idempotencyKey="k0"), send(market, 1, idempotencyKey="k1")
    clock("2025-03-19T17:00")
    assert [send(market, 0, idempotencyKey="k0"), send(market, 1, idempotencyKey="k1")] == [accepted, rejected]
    assert codes(send(market, 1, idempotencyKey="k0")) == ["IDEMPOTENCY_CONFLICT"]
    assert codes(send(market, 1, idempotencyKey="k0", code="FSP-B")) == ["UNKNOWN_ACTIVATION"]
    assert models.Notification.objects.filter(fsp__code="FSP-A").count() == 2


@pytest.mark.django_db(transaction=True)
def test_simultaneous_messages(market):
    market.fixed("FSP-A", "Viewer")
    duplicates = at_once(*[lambda: send(market, 0, idempotencyKey="k")] * 4)
    assert duplicates == [duplicates[0]] * 4
    assert models.Notification.objects.count() == 1
    rivals = at_once(*(lambda name=name: send(market, 0, {B: [1]}, name) for name in "WXYZ"))
    assert sorted(map(codes, rivals)) == [[], *[["POINT_ALREADY_ACTIVATED"]] * 3]


@pytest.mark.django_db(transaction=True)
def test_an_import_under_way_holds_up_no_notification_and_no_other_request_for_long(market, monkeypatch):
    monkeypatch.setattr(database, "_PATIENCE_SECONDS", 0.1)
    market.fixed("FSP-A", "Viewer")
    market.fixed("SUP-1", "Viewer")
    declare = {"ean": A, "firstDay": "2025-04-01", "idempotencyKey": "k"}
    with transaction.atomic():
        market.load("delivery-points", {"ean": A, "name": "Renamed"})
        sent, refused = at_once(
            lambda: send(market, 0), lambda: market.mutate("SUP-1", "declarePassThrough", **declare)
        )
    assert (codes(sent), codes(refused)) == ([], ["BUSY"])
    market.do("SUP-1", "declarePassThrough", **declare)


def test_the_number_of_queries_does_not_grow_with_the_points(market):
    many = [ean(number) for number in range(10, 60)]
    market.point(*many)
    market.fixed("FSP-A", "Viewer")
    send(market, 1)
    counts = []
    for eans in ([A], many):
        with CaptureQueriesContext(connection) as queries:
            assert codes(send(market, 0, dict.fromkeys(eans, (1, 2)), eans[0], idempotencyKey=eans[0])) == []
        counts.append(len([query for query in queries if "SAVEPOINT" not in query["sql"]]))
    assert counts == [17, 17]


def test_the_communication_test_needs_no_waiting_and_has_no_effect(market):
    market.load("fsp-agreements", {"communication_test_on": ""})
    assert codes(send(market, 0)) == ["COMMUNICATION_TEST_REQUIRED"]
    rounds = [codes(send(market, kind, start="2025-03-19T03:00", isTest=True)) for kind in (1, 0, 2, 1)]
    assert rounds == [["UNKNOWN_ACTIVATION"], [], ["TOO_EARLY"], []]
    assert codes(send(market, 0)) == ["COMMUNICATION_TEST_REQUIRED"]
    assert codes(send(market, 2, start="2025-03-19T03:00", isTest=True)) == []
    assert market.listed("FSP-A", "agreements", "communicationTestOn") == [{"communicationTestOn": "2025-03-19"}]
    sweep()
    assert (market.lines(), market.export("brp-notifications", "2025-03"), market.export("nominations", "2025-03")) == (
        [],
        [],
        [],
    )
    assert codes(send(market, 0)) == []


class TestTables:
    def tables(self, market, code="BRP-1"):
        return [
            (node["dueAt"][11:19], column(node["quarterHours"], "mw"))
            for node in nodes(market.fixed(code, "BrpNotifications", **DAY))
        ]

    def test_after_an_outage_each_table_is_made_once_as_it_would_have_been(self, market, clock):
        for time, kind, mw in [("16:50", 0, [5, 5]), ("17:03", 1, [6, 6]), ("17:10", 1, [6, 7]), ("17:31", 2, [8, 8])]:
            clock(f"2025-03-19T{time}")
            send(market, kind, {A: mw})
        clock("2025-03-19T20:00")
        sweep()
        sweep()
        expected = [
            ("16:55:00", ["5", "5"]),
            ("17:03:00", ["6", "6"]),
            ("17:10:00", ["6", "7"]),
            ("17:33:00", ["8", "8"]),
        ]
        assert self.tables(market) == expected
        assert market.listed("BRP-1", "events", "sequence type") == [
            {"sequence": n, "type": "TABLE_DUE"} for n in (1, 2, 3, 4)
        ]
        assert market.listed("BRP-1", "events(afterSequence: 3)", "sequence") == [{"sequence": 4}]
        assert [self.tables(market, code) for code in ("BRP-2", "BRP-F", "FSP-A", "SUP-1")] == [[]] * 4

    def test_an_overdue_table_follows_the_register_as_it_stood(self, market, clock):
        market.point(ean(5))
        send(market, 0, {ean(5): [5]})
        clock("2025-03-19T17:00")
        market.load("supply", {"ean": ean(5), "brp_source": "BRP-2"})
        clock("2025-03-19T17:04")
        sweep()
        assert [self.tables(market, code) for code in ("BRP-1", "BRP-2")] == [
            [("16:55:00", ["5"])],
            [("17:03:00", ["5"])],
        ]

    def test_a_table_is_not_made_before_its_moment(self, market, clock):
        send(market, 0)
        clock("2025-03-19T16:54:59")
        sweep()
        assert self.tables(market) == []

    def test_a_message_that_was_in_time_but_stored_late_corrects_the_table(self, market, clock):
        send(market, 0)
        clock("2025-03-19T17:04")
        sweep()
        clock("2025-03-19T17:03")
        send(market, 1, {A: [6, 6]})
        clock("2025-03-19T17:04:01")
        sweep()
        assert self.tables(market) == [("16:55:00", ["5", "5"]), ("17:03:00", ["6", "6"])]
        assert [event["data"]["version"] for event in market.listed("BRP-1", "events", "data")] == [1, 1, 2]
        assert "in time" in models.MissingNotification.objects.get().excuse

    def test_two_days_that_fall_due_at_one_instant_make_one_table(self, market, clock):
        clock("2025-03-21T12:00")
        market.activate("2025-03-19T23:45", {A: [1]})
        market.activate("2025-03-20T00:00", {B: [2]}, "A2")
        assert self.tables(market) == [("23:40:00", ["1"]), ("23:48:00", ["1"]), ("00:03:00", ["1", "2"])]
        assert market.listed("BRP-1", "events", "type") == market.listed("FSP-A", "events", "type") == []


class TestNominations:
    def nominate(self, market, kind, day="2025-03-20", mw="1", code="BRP-F", count=None):
        values = [mw] * (count or len(quarter_hours(day)))
        return market.ask(code, operation_text("SubmitNomination"), input={"market": kind, "day": day, "mw": values})

    @pytest.mark.parametrize(
        ("kind", "day", "deadline"),
        [
            ("DA", "2025-03-20", "2025-03-19T14:00+01:00"),
            ("DA", "2025-03-31", "2025-03-30T14:00+02:00"),
            ("DA", "2025-10-26", "2025-10-25T14:00+02:00"),
            ("ID", "2025-03-30", "2025-03-31T14:00+02:00"),
            ("ID", "2025-10-25", "2025-10-26T14:00+01:00"),
        ],
    )
    def test_the_deadline_and_one_second_beyond(self, market, clock, kind, day, deadline):
        clock(deadline)
        assert [self.nominate(market, kind, day)["nomination"]["version"] for _ in range(2)] == [1, 2]
        clock(at(deadline) + MINUTE / 60)
        (error,) = self.nominate(market, kind, day)["errors"]
        assert (error["code"], iso(deadline) in error["message"]) == ("TOO_LATE", True)

    def test_refusals(self, market):
        assert codes(self.nominate(market, "ID", code="BRP-1")) == ["NOT_DESIGNATED"]
        assert codes(self.nominate(market, "ID", "2025-03-30", count=96)) == ["INVALID_INPUT"]

    def test_the_balance_and_what_was_notified(self, market, clock):
        send(market, 0, {A: [10], B: [6]})
        clock("2025-03-18T12:00")
        for kind, mw in [("DA", "9"), ("DA", "15"), ("ID", "2"), ("POSITION", "-14")]:
            self.nominate(market, kind, "2025-03-19", mw)
        query = '{ nominationBalance(on: "2025-03-19") { start totalMw notifiedMw imbalanceMw } }'
        assert market.ask("BRP-F", query)[68] == {
            "start": iso(T),
            "totalMw": "17",
            "notifiedMw": "16",
            "imbalanceMw": "1",
        }
        assert market.ask("BRP-1", query) == []
        assert len(market.listed("BRP-F", 'nominations(firstDay: "2025-03-19", lastDay: "2025-03-19")', "id")) == 4
