import uuid

import pgtrigger
from django.db import models
from django.db.models import Q

from settlement.rules.totals import GAPS
from settlement.rules.words import ResponseStatus, RunStatus
from toe.core.fields import choices, one_of
from toe.core.models import Attributed, History
from toe.market.time import Month
from toe.parties.models import Party

_PUBLICATION = ["status", "published_at", "published_by", "gaps_accepted"]


class Run(Attributed):
    """One version of a month's settlement."""

    #: Large, and needed only to compare the run with the data.
    BULKY = ("fingerprints", "packed_versions", "balancing", "capacity")

    first_day = models.DateField()
    number = models.PositiveIntegerField()
    status = models.CharField(max_length=16, choices=choices(RunStatus), default=RunStatus.RUNNING.value)
    started_at = models.DateTimeField()
    #: The run before it, whose deliveries it keeps where nothing has changed.
    base = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    recalculate_all = models.BooleanField(default=False)

    # The state of the data that it settles, fixed in one snapshot when it is planned.
    planned_at = models.DateTimeField(null=True)
    engine_version = models.PositiveSmallIntegerField(default=0)
    metering_watermark = models.BigIntegerField(default=0)
    price_watermark = models.BigIntegerField(default=0)
    imbalance_watermark = models.BigIntegerField(default=0)
    sample_watermark = models.BigIntegerField(default=0)
    #: Every parameter's value over the month, defaults included, as a list of `Override`.
    parameters = models.JSONField(default=list)
    #: The transfer prices and futures of the month. See `settlement.queries.tariffs`.
    tariffs = models.JSONField(default=dict)
    #: What the balancing services are settled on. See `settlement.queries.balancing`.
    balancing = models.JSONField(default=dict)
    #: What capacity units are checked on. See `settlement.queries.capacity.record`.
    capacity = models.JSONField(default=dict)
    fingerprints = models.BinaryField(default=bytes)
    #: See `settlement.queries.marks`.
    history_marks = models.JSONField(default=dict)
    packed_versions = models.BinaryField(default=bytes)
    chunk_count = models.PositiveIntegerField(default=0)

    finished_at = models.DateTimeField(null=True)
    counts = models.JSONField(default=dict)
    failure = models.TextField(blank=True)

    published_at = models.DateTimeField(null=True)
    published_by = models.TextField(blank=True)
    gaps_accepted = models.BooleanField(default=False)

    class Meta:
        verbose_name = "settlement run"
        permissions = [("publish_run", "Can publish settlement run")]
        constraints = [
            models.UniqueConstraint(fields=["first_day", "number"], name="run_number_unique"),
            models.UniqueConstraint(
                fields=["first_day"], condition=Q(status=RunStatus.RUNNING.value), name="one_run_at_a_time"
            ),
            models.CheckConstraint(condition=Q(first_day__day=1), name="run_is_for_a_month"),
            one_of("status", RunStatus, "run_status_known"),
        ]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="final_once_finished",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    "OLD.status <> 'running' AND NOT (OLD.status = 'draft' AND NEW.status = 'published' AND "
                    f"to_jsonb(OLD) - ARRAY{_PUBLICATION} = to_jsonb(NEW) - ARRAY{_PUBLICATION})"
                ),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.month} run {self.number}"

    @property
    def month(self) -> Month:
        return Month(self.first_day)

    @property
    def gaps(self) -> dict[str, int]:
        return {name: self.counts[name] for name in GAPS if self.counts.get(name)}


class Chunk(models.Model):
    """Some points of a run, for one task. Chunks exist only while their run is running."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="chunks")
    packed_points = models.BinaryField()
    packed_terms = models.BinaryField()
    #: What the chunk adds to the base run's totals. Null until it is done.
    packed_totals = models.BinaryField(null=True)

    def __str__(self) -> str:
        return f"Chunk {self.pk} of {self.run}"


class Staleness(models.Model):
    """What has changed since a run was planned, as last worked out."""

    run = models.OneToOneField(Run, models.PROTECT, primary_key=True, related_name="staleness")
    #: Names the state of the data that was compared. While it is the same, so is the outcome.
    stamp = models.TextField()
    #: Sentences for staff. Empty if the run is up to date.
    reasons = models.JSONField()
    #: The ids of the parties whose part may change.
    parties = models.JSONField()

    def __str__(self) -> str:
        return " ".join(self.reasons)


class Response(models.Model):
    """A party accepts its part of a published run, or disputes it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    run = models.ForeignKey(Run, models.PROTECT, related_name="responses")
    party = models.ForeignKey(Party, models.PROTECT, related_name="+")
    status = models.CharField(max_length=16, choices=choices(ResponseStatus))
    reason = models.TextField(blank=True)
    created_at = models.DateTimeField()
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)

    history = History()

    class Meta:
        verbose_name = "acceptance or dispute"
        verbose_name_plural = "acceptances and disputes"

    def __str__(self) -> str:
        return f"{self.party} on {self.run}"
