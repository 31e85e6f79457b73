from datetime import timedelta

import pytest
from django.db import DatabaseError, transaction

from activation import queries
from activation.models import Activation, Notification
from tests.support.market import A, B, C, at

T = "2025-03-19T17:00"
HOUR = {A: [1, 2, 3, 4]}
SECOND, MINUTE = timedelta(seconds=1), timedelta(minutes=1)


@pytest.fixture(autouse=True)
def points(market):
    market.point(A, B)


def effective():
    return (queries.effective(Activation.objects.get()).volumes.watts / 10**6).tolist()


@pytest.mark.parametrize(
    ("start", "quarters"),
    [
        pytest.param(T, 4, id="an ordinary day"),
        pytest.param("2025-03-30T03:00+02:00", 4, id="opens before the clock goes forward"),
        pytest.param("2025-03-30T01:00+01:00", 4, id="ends as the clock goes forward"),
        pytest.param("2025-10-26T02:00+01:00", 4, id="opens before the clock goes back"),
        pytest.param("2025-10-26T02:00+02:00", 4, id="ends as the clock goes back"),
        pytest.param("2025-03-20T00:00", 4, id="opens before midnight"),
        pytest.param("2025-03-19T23:00", 4, id="ends at midnight"),
    ],
)
def test_each_window_at_its_edges_and_one_second_beyond(market, start, quarters):
    t, volumes = at(start), {A: [1] * quarters}
    e = t + 15 * MINUTE * quarters
    expected = [
        (0, t - 15 * MINUTE - SECOND, "A1", "TOO_EARLY"),
        (0, t - 15 * MINUTE, "A1", ""),
        (0, t - 5 * MINUTE, "B1", ""),
        (0, t - 5 * MINUTE + SECOND, "B2", "TOO_LATE"),
        (1, t - 5 * MINUTE - SECOND, "A1", "TOO_EARLY"),
        (1, t - 5 * MINUTE, "A1", ""),
        (1, t + 3 * MINUTE, "A1", ""),
        (1, t + 3 * MINUTE + SECOND, "A1", ""),
        (1, e - SECOND, "A1", ""),
        (1, e, "A1", "TOO_LATE"),
        (2, e - SECOND, "A1", "TOO_EARLY"),
        (2, e, "A1", ""),
        (2, e + 3 * MINUTE, "A1", ""),
        (2, e + 3 * MINUTE + SECOND, "A1", "TOO_LATE"),
    ]
    for kind, received_at, reference, code in expected:
        sent = volumes if reference == "A1" else {B: volumes[A]}
        assert market.notify(kind, received_at, start, sent, reference) == code, (kind, received_at)
    updates = Notification.objects.filter(is_update=True).order_by("received_at")
    assert [update.received_at for update in updates] == [t + 3 * MINUTE + SECOND, e - SECOND]


def test_an_update_may_change_only_open_quarter_hours(market):
    market.activate(T, HOUR)
    assert market.notify(1, "2025-03-19T17:18:00", T, {A: [1, 9, 3, 4]}) == ""
    assert market.notify(1, "2025-03-19T17:18:01", T, {A: [1, 8, 3, 4]}) == "QUARTER_HOUR_CLOSED"
    assert market.notify(1, "2025-03-19T17:18:02", T, {A: [1, 9, 7, 4]}) == ""
    assert effective() == [[1, 9, 7, 4]]
    assert market.notify(2, "2025-03-19T18:01", T, {A: [5, 5, 5, 5]}) == ""
    assert effective() == [[5, 5, 5, 5]]
    assert list(Notification.objects.order_by("received_at").values_list("version", flat=True)) == [1, 2, None, 3, 4]


@pytest.mark.parametrize(
    ("code", "kind", "received_at", "start", "volumes", "reference"),
    [
        ("INVALID_INPUT", 0, "16:50", "17:00", {B: [1, None, 1]}, "A1"),
        ("INVALID_INPUT", 1, "17:00", "17:00", {A: [1, 1, 1, 1], B: [1]}, "A1"),
        ("DUPLICATE_ACTIVATION", 0, "12:00", "23:45", {B: [1, 1]}, "A1"),
        ("PERIOD_SPANS_DAYS", 0, "12:00", "23:45", {B: [1, 1]}, "A2"),
        ("TOO_EARLY", 0, "12:00", "17:00", {C: [1]}, "A2"),
        ("POINT_NOT_AVAILABLE", 0, "16:51", "17:00", {A: [1], C: [1]}, "A2"),
        ("POINT_ALREADY_ACTIVATED", 0, "17:35", "17:45", {A: [0], B: [1]}, "A2"),
        ("", 0, "17:50", "18:00", {A: [1]}, "A2"),
        ("UNKNOWN_ACTIVATION", 1, "12:00", "17:00", HOUR, "A2"),
        ("UNKNOWN_ACTIVATION", 1, "16:49", "17:00", HOUR, "A1"),
        ("SCOPE_CHANGED", 2, "17:00", "17:00", {B: [1, 2, 3, 4]}, "A1"),
        ("SCOPE_CHANGED", 1, "17:00", "17:00", {A: [1, 2, 3]}, "A1"),
    ],
)
def test_codes_in_the_order_in_which_they_are_checked(market, code, kind, received_at, start, volumes, reference):
    market.activate(T, HOUR)
    assert market.notify(kind, f"2025-03-19T{received_at}", f"2025-03-19T{start}", volumes, reference) == code


@pytest.mark.parametrize("tested_on", ["", "2025-03-20"])
def test_notifications_need_a_passed_communication_test(market, tested_on):
    market.load("fsp-agreements", {"communication_test_on": tested_on})
    assert market.notify(0, "2025-03-19T16:50", T, {C: [1]}) == "COMMUNICATION_TEST_REQUIRED"


def test_a_point_without_a_regime_is_not_available(market):
    market.point(C, voltage="low")
    assert market.notify(0, "2025-03-19T16:50", T, {C: [1]}) == "POINT_NOT_AVAILABLE"
    assert "low voltage" in Notification.objects.get().reason


def test_a_competitors_point_gets_the_same_answer_as_an_unknown_one(market):
    market.notify(0, "2025-03-19T16:50", T, {C: [1]})
    market.point(C, fsp="FSP-B", voltage="low")
    market.notify(0, "2025-03-19T16:51", T, {C: [1]})
    first, second = Notification.objects.values_list("code", "reason")
    assert first == second


def test_references_are_unique_to_each_fsp(market):
    market.point(C, fsp="FSP-B")
    market.activate(T, HOUR)
    assert market.notify(0, "2025-03-19T16:50", T, {C: [1]}, "A1", "FSP-B") == ""


def test_a_volume_beyond_the_maximum_is_accepted_with_a_warning(market):
    market.activate(T, {A: [10, -10], B: [0, "-10.000001"]})
    assert Notification.objects.get().warnings == [f"{B} has a volume beyond its maximum."]


def test_the_time_of_receipt_decides_what_is_effective(market):
    market.activate(T, HOUR)
    market.notify(2, "2025-03-19T18:01", T, {A: [2, 2, 2, 2]})
    assert market.notify(1, "2025-03-19T17:01", T, {A: [3, 3, 3, 3]}) == ""
    assert effective() == [[2, 2, 2, 2]]


def test_a_window_follows_the_parameter_of_the_delivery_day(market):
    market.load("rule-parameters", {"name": "notification_0_opens_minutes", "value": 60, "first_day": "2025-03-20"})
    assert market.notify(0, "2025-03-19T23:00", "2025-03-19T23:45", {A: [1]}) == "TOO_EARLY"
    assert market.notify(0, "2025-03-19T23:00", "2025-03-20T00:00", {A: [1]}, "A2") == ""


def test_messages_cannot_be_changed(market):
    market.activate(T, HOUR)
    with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
        Notification.objects.update(received_at=at(T))
