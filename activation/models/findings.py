"""What can count against an FSP, and what excuses it."""

import uuid
from enum import StrEnum

from django.contrib.postgres.fields import ArrayField
from django.db import models

from activation.models.activations import Activation
from activation.rules.messages import NotificationType
from toe.core.fields import choices
from toe.core.models import Fact, History
from toe.market.time import format_instant


class MissingNotification(models.Model):
    """No accepted message of this type came inside its window. It counts for each point of the activation."""

    activation = models.ForeignKey(Activation, models.PROTECT, related_name="missing", db_index=False)
    type = models.CharField(max_length=16, choices=choices(NotificationType))
    opened_at = models.DateTimeField("window opened")
    due_at = models.DateTimeField("window closed", db_index=True)
    #: Why it counts against nobody. Empty if it counts.
    excuse = models.TextField(blank=True)

    history = History()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["activation", "type"], name="missing_once")]

    def __str__(self) -> str:
        return f"{self.get_type_display()} for {self.activation.reference}"

    @property
    def key(self) -> str:
        return f"missing/{self.type}/{self.activation.reference}"


class JustificationStatus(StrEnum):
    REQUESTED = "requested"
    GIVEN = "given"
    ACCEPTED = "accepted"
    REFUSED = "refused"
    ABSENT = "absent"


class Justified(models.Model):
    """Something that the FSP is asked to justify, and staff then judge."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    status = models.CharField(
        max_length=16, choices=choices(JustificationStatus), default=JustificationStatus.REQUESTED.value, db_index=True
    )
    requested_at = models.DateTimeField()
    justification = models.TextField(blank=True)
    decision_reason = models.TextField(blank=True)

    history = History(inherit=True)

    class Meta:
        abstract = True

    @property
    def is_open(self) -> bool:
        return self.status in (JustificationStatus.REQUESTED, JustificationStatus.GIVEN)


class Deviation(Justified):
    """A notification 2 that differs much from the version before it."""

    activation = models.OneToOneField(Activation, models.PROTECT, related_name="deviation")
    points = ArrayField(models.BigIntegerField())
    justify_by = models.DateTimeField()

    def __str__(self) -> str:
        return f"Notification 2 for {self.activation.reference}"


class Outage(Fact):
    """The platform could not be reached. A notification whose window it touches is missed through nobody's fault."""

    KEY = ("start_at",)

    start_at = models.DateTimeField("start", unique=True)
    end_at = models.DateTimeField("end")
    description = models.CharField(max_length=500, help_text="Parties whose notifications it excuses will read this.")

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(end_at__gt=models.F("start_at")), name="outage_ends_later")
        ]

    def __str__(self) -> str:
        return f"from {format_instant(self.start_at)} to {format_instant(self.end_at)}"
