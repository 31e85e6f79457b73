"""Deadlines, and the tables that they make due."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from django.db import models

from activation.models.activations import Activation
from activation.rules.messages import NotificationType
from activation.rules.tables import COLUMNS
from toe.core.fields import choices
from toe.core.models import append_only
from toe.market.quantities import from_millionths, unpack
from toe.market.time import format_instant, quarter_start
from toe.market.words import Role
from toe.parties.models import party_key


class Duty(StrEnum):
    #: Make the source BRPs' tables for this moment.
    TABLE = "table"
    #: A message with this time of receipt was stored: tables that were made for later moments may lack it.
    RECHECK = "recheck"
    #: See whether a notification came, and what it said.
    INSPECT = "inspect"


class Deadline(models.Model):
    """Something to do at a moment. A sweep does it then, or as soon after as it can."""

    activation = models.ForeignKey(Activation, models.PROTECT, related_name="deadlines")
    duty = models.CharField(max_length=16, choices=choices(Duty))
    due_at = models.DateTimeField()
    #: The notification to inspect.
    type = models.CharField(max_length=16, choices=choices(NotificationType), blank=True)
    #: It had passed when its message was imported, so nobody is told.
    is_history = models.BooleanField()
    done_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["due_at"], condition=models.Q(done_at=None), name="deadline_waiting"),
            models.Index(fields=["due_at"], condition=models.Q(duty="table"), name="deadline_of_tables"),
        ]

    def __str__(self) -> str:
        return f"{self.duty} at {format_instant(self.due_at)}"


@dataclass(frozen=True)
class TableRow:
    start: datetime
    mw: Decimal
    max_down_mw: Decimal
    max_up_mw: Decimal


class BrpNotification(models.Model):
    """A source BRP's table. It gets a second version only if a message received in time is stored after it."""

    brp = party_key(Role.BRP, "source BRP", db_index=False)
    due_at = models.DateTimeField(db_index=True)
    version = models.PositiveIntegerField()
    made_at = models.DateTimeField()
    first_day = models.DateField()
    last_day = models.DateField()
    #: See `activation.rules.tables`.
    packed_rows = models.BinaryField()

    class Meta:
        verbose_name = "BRP table"
        constraints = [models.UniqueConstraint(fields=["brp", "due_at", "version"], name="brp_table_once")]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.brp} at {format_instant(self.due_at)}"

    def rows(self) -> Iterator[TableRow]:
        for quarter, *watts in unpack(self.packed_rows).reshape(-1, COLUMNS).tolist():
            yield TableRow(quarter_start(quarter), *map(from_millionths, watts))
