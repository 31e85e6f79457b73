"""Each party's inbox of events, and the outbox that carries them to its webhooks."""

import uuid
from enum import StrEnum

from django.contrib.postgres.fields import ArrayField
from django.db import models

from toe.core.fields import choices
from toe.core.models import History, append_only
from toe.parties.models.parties import Party


class EventType(StrEnum):
    TABLE_DUE = "table_due"
    NOTIFICATION_MISSING = "notification_missing"
    JUSTIFICATION_REQUESTED = "justification_requested"
    REQUEST_DECIDED = "request_decided"
    SUSPENSION = "suspension"
    RUN_PUBLISHED = "run_published"
    DISPUTE_ANSWERED = "dispute_answered"
    ADJUSTMENT_WITHDRAWN = "adjustment_withdrawn"
    ACTIVATION_REQUESTED = "activation_requested"
    BID_SHORTFALL = "bid_shortfall"
    BASELINE_QUALITY_LOW = "baseline_quality_low"


class Event(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    party = models.ForeignKey(Party, models.PROTECT, related_name="+", db_index=False)
    #: Counts from 1 for each party, without gaps, in the order of commits.
    sequence = models.PositiveIntegerField()
    type = models.CharField(max_length=32, choices=choices(EventType))
    created_at = models.DateTimeField()
    data = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["party", "sequence"], name="event_sequence_unique")]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.get_type_display()} {self.sequence}"


class Webhook(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    party = models.ForeignKey(Party, models.PROTECT, related_name="+")
    url = models.TextField("URL")
    #: Empty means all.
    event_types = ArrayField(models.CharField(max_length=32, choices=choices(EventType)), default=list)
    created_at = models.DateTimeField()
    resent_at = models.DateTimeField("last resend", null=True)
    removed_at = models.DateTimeField(null=True)

    # Signing needs the secrets themselves, so unlike tokens they cannot be hashed.
    secret = models.TextField()
    previous_secret = models.TextField(blank=True)
    rotated_at = models.DateTimeField(null=True)

    #: One worker at a time calls a receiver, so a slow one holds up one thread and no more.
    busy_until = models.DateTimeField(null=True)

    history = History(excluded_fields=["secret", "previous_secret", "busy_until"])

    def __str__(self) -> str:
        return self.url


class DeliveryState(StrEnum):
    PENDING = "pending"
    DELIVERED = "delivered"
    FAILED = "failed"


class WebhookDelivery(models.Model):
    """One event on its way to one webhook."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries", db_index=False)
    event = models.ForeignKey(Event, models.PROTECT, related_name="+", db_index=False)
    state = models.CharField(max_length=16, choices=choices(DeliveryState), default=DeliveryState.PENDING.value)
    #: Since it was queued, or last sent again on request.
    queued_at = models.DateTimeField()
    failures = models.PositiveIntegerField(default=0)
    next_attempt_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name_plural = "webhook deliveries"
        indexes = [
            models.Index(fields=["next_attempt_at"], condition=models.Q(state="pending"), name="webhook_delivery_due")
        ]
        constraints = [models.UniqueConstraint(fields=["webhook", "event"], name="webhook_delivery_unique")]

    def __str__(self) -> str:
        return f"{self.event} to {self.webhook}"


class WebhookAttempt(models.Model):
    delivery = models.ForeignKey(WebhookDelivery, models.PROTECT, related_name="attempts")
    attempted_at = models.DateTimeField()
    status_code = models.PositiveSmallIntegerField(null=True)
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["attempted_at"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.error or str(self.status_code)
