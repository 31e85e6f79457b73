"""Telling parties what happened, in the transaction in which it happened."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Max

from toe.core.database import Lock, lock
from toe.core.jobs import wake
from toe.parties.models import Event, EventType, Webhook, WebhookDelivery
from toe.tables.writing import as_text


def lock_inboxes(parties: Iterable[int]) -> None:
    """In one order. A transaction that emits more than once names all its parties here first."""
    for party in sorted(set(parties)):
        lock(Lock.EVENTS_OF_PARTY, party)


@transaction.atomic
def emit(
    kind: EventType, told: Iterable[tuple[int, Mapping[str, Any]]], *, at: datetime, inbox_only: bool = False
) -> None:
    """`told` has a party's id and the data for it, which must hold nothing that this party may not see.

    Call it late in a transaction: it locks those parties' inboxes until the commit.
    """
    by_party = defaultdict(list)
    for party, data in told:
        by_party[party].append(json.loads(json.dumps(data, default=as_text)))
    events = []
    lock_inboxes(by_party)
    for party in by_party:
        last = Event.objects.filter(party=party).aggregate(last=Max("sequence", default=0))["last"]
        for sequence, data in enumerate(by_party[party], start=last + 1):
            events.append(Event(party_id=party, sequence=sequence, type=kind, created_at=at, data=data))
    if not events:
        return
    Event.objects.bulk_create(events, batch_size=2000)
    webhooks = Webhook.objects.filter(party__in=list(by_party), removed_at=None) if not inbox_only else ()
    for webhook in (webhook for webhook in webhooks if kind in webhook.event_types or not webhook.event_types):
        WebhookDelivery.objects.bulk_create(
            WebhookDelivery(webhook=webhook, event=event, queued_at=at, next_attempt_at=at)
            for event in events
            if event.party_id == webhook.party_id
        )
        wake("toe.parties.tasks.deliver_webhook", str(webhook.pk))
