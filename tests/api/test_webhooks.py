import socket
from datetime import timedelta
from itertools import pairwise

import pytest
import standardwebhooks
from django.db import transaction
from django.utils import timezone

from tests.support.market import errors, party
from tests.support.receiver import Receiver
from toe.core import outbound
from toe.parties.models import EventType, Webhook, WebhookDelivery
from toe.parties.operations import webhooks
from toe.parties.operations.events import emit


@pytest.fixture
def receiver(settings):
    settings.WEBHOOKS_ALLOW_PRIVATE = True
    with Receiver() as listening:
        yield listening


def register(market, url, **more):
    payload = market.do("BRP-1", "registerWebhook", "secret webhook { id }", url=url, **more)
    return payload["webhook"]["id"], payload["secret"]


def tell(kind=EventType.RUN_PUBLISHED, code="BRP-1"):
    emit(kind, [(party(code).pk, {"month": "2025-03"})], at=timezone.now())


def deliver():
    for webhook in Webhook.objects.all():
        while webhooks.deliver_next(webhook.pk, at=timezone.now()):
            pass


def test_own_events_of_the_chosen_types_arrive_signed_and_in_order(market, receiver):
    _, secret = register(market, receiver.address, eventTypes=["RUN_PUBLISHED"])
    tell()
    tell(EventType.SUSPENSION)
    tell(code="BRP-2")
    tell()
    deliver()
    assert [(body["sequence"], body["type"], body["data"]) for body in receiver.verified(secret)] == [
        (sequence, "RUN_PUBLISHED", {"month": "2025-03"}) for sequence in (1, 3)
    ]


def test_the_outbox_is_written_with_the_event_or_not_at_all(market, receiver):
    register(market, receiver.address)
    with transaction.atomic():
        tell()
        assert WebhookDelivery.objects.count() == 1
        transaction.set_rollback(True)
    assert (WebhookDelivery.objects.count(), market.listed("BRP-1", "events", "id")) == (0, [])


def test_retries_back_off_for_three_days_and_can_be_started_again(market, receiver, clock):
    clock("2025-03-19T12:00")
    _, secret = register(market, receiver.address)
    receiver.status, times = 302, []
    tell()
    while due := WebhookDelivery.objects.get().next_attempt_at:
        clock(due)
        deliver()
        times.append(due)
    waits = [later - earlier for earlier, later in pairwise(times)]
    assert waits == sorted(waits)
    assert waits[0] == timedelta(seconds=5)
    assert times[-2] - times[0] < timedelta(days=3) <= times[-1] - times[0]
    (logged,) = market.listed("BRP-1", "webhookDeliveries(status: FAILED)", "id attempts { statusCode }")
    assert logged["attempts"] == [{"statusCode": 302}] * len(receiver.calls)

    receiver.status = 200
    assert errors(market.mutate("BRP-2", "resendWebhookDelivery", id=logged["id"])) == [("NOT_FOUND", "id")]
    market.do("BRP-1", "resendWebhookDelivery", id=logged["id"])
    deliver()
    assert len(receiver.verified(secret, last=1)) == 1
    assert len({headers["webhook-id"] for _, headers, _, _ in receiver.calls}) == 1
    assert WebhookDelivery.objects.get().state == "delivered"


def test_after_a_rotation_the_old_secret_works_for_a_day(market, receiver, clock):
    clock("2025-03-19T12:00")
    id, old = register(market, receiver.address)
    new = market.do("BRP-1", "rotateWebhookSecret", "secret", id=id)["secret"]
    tell()
    deliver()
    assert receiver.verified(old) == receiver.verified(new) != []
    clock("2025-03-20T12:00")
    tell()
    deliver()
    assert receiver.verified(new, last=1)
    with pytest.raises(standardwebhooks.WebhookVerificationError):
        receiver.verified(old, last=1)
    assert old not in str(list(Webhook.history.values()))


def test_a_removed_webhook_gets_nothing_more(market, receiver):
    id, _ = register(market, receiver.address)
    tell()
    market.do("BRP-1", "removeWebhook", id=id)
    tell()
    deliver()
    assert (receiver.calls, market.listed("BRP-1", "webhooks", "id")) == ([], [])


def test_a_receiver_that_drips_its_answer_is_cut_off(receiver, monkeypatch):
    monkeypatch.setattr(outbound, "TIMEOUT_SECONDS", 0.3)
    status, error = outbound.post(receiver.address + "/slow", b"{}", {})
    assert (status, "no answer within" in error) == (None, True)


@pytest.fixture
def names(monkeypatch):
    """A resolver of our own, and no way to connect anywhere."""
    known = {}

    def resolve(host, port, *arguments, **options):
        return [(socket.AF_INET, socket.SOCK_STREAM, 6, "", (known.get(host, host), port))]

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    monkeypatch.setattr(socket.socket, "connect", lambda *arguments: pytest.fail("It tried to connect."))
    return known


@pytest.mark.parametrize("address", ["127.0.0.1", "10.0.0.1", "192.168.1.1", "::1", "::ffff:127.0.0.1"])
def test_a_private_target_is_refused_when_registered_and_again_when_called(market, names, address):
    names["receiver.example"] = address
    assert errors(market.mutate("BRP-1", "registerWebhook", url="https://receiver.example/")) == [
        ("INVALID_INPUT", "url")
    ]
    status, error = outbound.post("https://receiver.example/", b"{}", {})
    assert (status, "private or local" in error) == (None, True)


@pytest.mark.parametrize(
    "url", ["http://receiver.example/", "file:///x", "https://a:b@receiver.example/", "https://[", ""]
)
def test_an_address_must_be_plain_https(market, names, url):
    assert errors(market.mutate("BRP-1", "registerWebhook", url=url)) == [("INVALID_INPUT", "url")]
