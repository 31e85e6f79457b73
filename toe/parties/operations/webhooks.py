"""Registering webhooks, and delivering the outbox to them as Standard Webhooks."""

import base64
import json
import secrets
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

import standardwebhooks
from django.db import connection, transaction
from django.db.models import Q, QuerySet

from toe.core import facts, outbound
from toe.core.actors import Actor
from toe.core.faults import RefusedError
from toe.core.jobs import wake
from toe.market.time import format_instant
from toe.market.values import InvalidValueError
from toe.parties.models import DeliveryState, EventType, Party, Webhook, WebhookAttempt, WebhookDelivery

MOST_WEBHOOKS = 5
RETRY_FOR = timedelta(days=3)
BOTH_SECRETS_FOR = timedelta(hours=24)

_FIRST_WAIT, _LONGEST_WAIT = timedelta(seconds=5), timedelta(hours=4)
_BUSY_FOR = timedelta(seconds=4 * outbound.TIMEOUT_SECONDS)


def _new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


@transaction.atomic
def register(party: Party, url: str, event_types: Sequence[EventType], *, actor: Actor, at: datetime) -> Webhook:
    try:
        outbound.check_target(url)
    except InvalidValueError as error:
        raise RefusedError.because(str(error), "url") from None
    if Webhook.objects.filter(party=party, removed_at=None).count() >= MOST_WEBHOOKS:
        raise RefusedError.because(f"A party has at most {MOST_WEBHOOKS} webhooks. Remove one first.")
    webhook = Webhook(party=party, url=url, event_types=sorted(set(event_types)), secret=_new_secret(), created_at=at)
    facts.create([webhook], actor=actor, at=at)
    return webhook


@transaction.atomic
def rotate_secret(webhook: Webhook, *, actor: Actor, at: datetime) -> None:
    """For a day, messages carry a signature for the old secret too."""
    facts.update([webhook], secret=_new_secret(), previous_secret=webhook.secret, rotated_at=at, actor=actor, at=at)


@transaction.atomic
def remove(webhook: Webhook, *, actor: Actor, at: datetime) -> None:
    if webhook.removed_at is None:
        facts.update([webhook], removed_at=at, actor=actor, at=at)
        webhook.deliveries.filter(state=DeliveryState.PENDING).update(state=DeliveryState.FAILED, next_attempt_at=None)


@transaction.atomic
def resend(delivery: WebhookDelivery, *, actor: Actor, at: datetime) -> None:
    if delivery.webhook.removed_at:
        raise RefusedError.because("The webhook has been removed.", "id")
    delivery.state, delivery.queued_at, delivery.next_attempt_at, delivery.failures = DeliveryState.PENDING, at, at, 0
    delivery.save()
    # The history of the webhook says who asked.
    facts.update([delivery.webhook], resent_at=at, actor=replace(actor, reason=f"Sent {delivery.event} again"), at=at)
    wake("toe.parties.tasks.deliver_webhook", str(delivery.webhook_id))


def due(at: datetime) -> QuerySet[WebhookDelivery]:
    is_free = Q(webhook__busy_until=None) | Q(webhook__busy_until__lte=at)
    return WebhookDelivery.objects.filter(is_free, state=DeliveryState.PENDING, next_attempt_at__lte=at)


def deliver_next(webhook_id: str, *, at: datetime) -> bool:
    """Try the webhook's oldest due delivery. False if there is none, or another worker is calling the receiver."""
    with transaction.atomic():
        webhook = Webhook.objects.select_for_update(no_key=True).get(pk=webhook_id)
        delivery = due(at).filter(webhook=webhook).select_related("event__party").order_by("event__sequence").first()
        if delivery is None:
            return False
        Webhook.objects.filter(pk=webhook_id).update(busy_until=at + _BUSY_FOR)
    if not connection.in_atomic_block:
        connection.close()  # A slow receiver should hold no database connection.
    status_code, error = outbound.post(webhook.url, *_signed(webhook, delivery, at))
    with transaction.atomic():
        Webhook.objects.filter(pk=webhook_id).update(busy_until=None)
        WebhookAttempt.objects.create(delivery=delivery, attempted_at=at, status_code=status_code, error=error)
        pending = WebhookDelivery.objects.filter(pk=delivery.pk, state=DeliveryState.PENDING)
        if status_code and 200 <= status_code < 300:
            pending.update(state=DeliveryState.DELIVERED, next_attempt_at=None)
        elif at >= delivery.queued_at + RETRY_FOR:
            pending.update(state=DeliveryState.FAILED, next_attempt_at=None, failures=delivery.failures + 1)
        else:
            wait = min(_FIRST_WAIT * 3 ** min(delivery.failures, 10), _LONGEST_WAIT)
            pending.update(next_attempt_at=at + wait, failures=delivery.failures + 1)
    return True


def _signed(webhook: Webhook, delivery: WebhookDelivery, at: datetime) -> tuple[bytes, dict[str, str]]:
    event = delivery.event
    head = {"type": event.type.upper(), "timestamp": format_instant(event.created_at), "party": event.party.code}
    body = json.dumps({**head, "sequence": event.sequence, "data": event.data})
    keys = [webhook.secret]
    if webhook.rotated_at and at < webhook.rotated_at + BOTH_SECRETS_FOR:
        keys.append(webhook.previous_secret)
    return body.encode(), {
        "Content-Type": "application/json",
        "webhook-id": str(event.pk),
        "webhook-timestamp": str(int(at.timestamp())),
        "webhook-signature": " ".join(standardwebhooks.Webhook(key).sign(str(event.pk), at, body) for key in keys),
    }
