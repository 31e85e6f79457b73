from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import ArrayField, DateTimeRangeField, RangeOperators
from django.db import models
from django.db.models import F, Func, Q

from activation.rules.messages import MessageStatus, NotificationType, Period, Volumes
from registration.models.points import point_key
from toe.core.fields import choices
from toe.core.models import Attributed, append_only, same
from toe.market.quantities import Integers, unpack
from toe.market.time import QUARTER
from toe.market.words import Role, Service
from toe.parties.models import party_key


class Activation(models.Model):
    """A period and a list of points. Its volumes are in its notifications."""

    fsp = party_key(Role.FSP, "FSP", db_index=False)
    reference = models.TextField()
    service = models.CharField(max_length=16, choices=choices(Service))
    day = models.DateField(db_index=True)
    start_at = models.DateTimeField("start")
    end_at = models.DateTimeField("end")
    created_at = models.DateTimeField("announced")
    #: The ids of its points, ascending. This is the order of the rows in each notification.
    packed_points = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["fsp", "start_at"], name="activation_by_fsp")]
        constraints = [
            models.UniqueConstraint(fields=["fsp", "reference"], name="activation_reference_unique"),
            models.CheckConstraint(condition=Q(end_at__gt=F("start_at")), name="activation_ends_after_start"),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.reference} of {self.fsp}"

    @property
    def period(self) -> Period:
        return Period(self.start_at, (self.end_at - self.start_at) // QUARTER)

    @property
    def points(self) -> Integers:
        return unpack(self.packed_points)


class ActivatedPoint(models.Model):
    """Finds a point's activations, and lets the database refuse two DA/ID ones at the same time."""

    pk = models.CompositePrimaryKey("activation", "point")
    activation = models.ForeignKey(Activation, models.PROTECT, related_name="+", db_index=False)
    point = point_key(db_index=False)
    service = models.CharField(max_length=16)
    start_at = models.DateTimeField()
    end_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["point", "start_at"], name="activated_by_point")]
        constraints = [
            ExclusionConstraint(
                name="point_activated_once",
                expressions=[
                    same("point"),
                    (
                        Func("start_at", "end_at", function="tstzrange", output_field=DateTimeRangeField()),
                        RangeOperators.OVERLAPS,
                    ),
                ],
                condition=Q(service=Service.DA_ID.value),
            )
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.point_id} in {self.activation}"


class Notification(Attributed):
    """A message with its outcome. An accepted one is a version of its activation's volumes."""

    fsp = party_key(Role.FSP, "FSP", db_index=False)
    reference = models.TextField()
    type = models.CharField(max_length=16, choices=choices(NotificationType))
    received_at = models.DateTimeField(db_index=True)
    digest = models.CharField(max_length=64)
    #: Also set on a rejected message whose reference was known.
    activation = models.ForeignKey(Activation, models.PROTECT, null=True, related_name="notifications", db_index=False)

    version = models.PositiveIntegerField(null=True)
    is_update = models.BooleanField(default=False)
    packed_watts = models.BinaryField(null=True)
    warnings = ArrayField(models.TextField(), default=list)

    code = models.CharField(max_length=40, blank=True)
    field = models.CharField(max_length=40, blank=True)
    reason = models.TextField(blank=True)
    #: A rejected message as it was sent.
    content = models.JSONField(null=True)

    class Meta:
        indexes = [models.Index(fields=["fsp", "received_at"], name="notification_by_fsp")]
        constraints = [
            models.UniqueConstraint(fields=["activation", "version"], name="notification_version_unique"),
            models.CheckConstraint(
                condition=Q(code="", activation__isnull=False, version__isnull=False, packed_watts__isnull=False)
                | (~Q(code="") & Q(version=None, packed_watts=None)),
                name="notification_accepted_or_rejected",
            ),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.get_type_display()} for {self.reference}"

    @property
    def status(self) -> MessageStatus:
        return MessageStatus.REJECTED if self.code else MessageStatus.ACCEPTED

    @property
    def volumes(self) -> Volumes:
        """Of an accepted message."""
        assert self.activation is not None
        assert self.packed_watts is not None
        period = self.activation.period
        return Volumes(period, self.activation.points, unpack(self.packed_watts).reshape(-1, period.quarters))
