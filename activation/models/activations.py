import numpy as np
from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import ArrayField, DateTimeRangeField, RangeOperators
from django.db import models
from django.db.models import F, Func, Q

from activation.models.messages import Judged
from activation.rules import windows
from activation.rules.messages import NotificationType, Period, Volumes
from registration.models.points import point_key
from toe.core.fields import choices
from toe.core.models import append_only, same
from toe.market.parameters import Parameters
from toe.market.quantities import Integers, unpack
from toe.market.time import QUARTER
from toe.market.words import Role, Service
from toe.parties.models import party_key


class _WithoutTests(models.Manager["Activation"]):
    def get_queryset(self) -> models.QuerySet["Activation"]:
        return super().get_queryset().filter(is_test=False)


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
    #: A round of the communication test, which has no effect on the market.
    is_test = models.BooleanField(default=False)

    objects = _WithoutTests()
    with_tests = models.Manager["Activation"]()

    class Meta:
        indexes = [models.Index(fields=["fsp", "start_at"], name="activation_by_fsp")]
        constraints = [
            models.UniqueConstraint(fields=["fsp", "reference", "is_test"], name="activation_reference_unique"),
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

    def expected(self, parameters: Parameters) -> dict[NotificationType, windows.Window]:
        return windows.expected(self.service, self.period, self.created_at, parameters)

    def watts_of(self, version: "Notification | None") -> Integers:
        """A row for each point and a column for each quarter-hour. Without a version, zeros."""
        shape = len(self.points), self.period.quarters
        return unpack(version.packed_watts or b"").reshape(shape) if version else np.zeros(shape, np.int64)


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


class Notification(Judged):
    """A message with its outcome. An accepted one is a version of its activation's volumes."""

    fsp = party_key(Role.FSP, "FSP", db_index=False)
    reference = models.TextField()
    type = models.CharField(max_length=16, choices=choices(NotificationType))
    is_test = models.BooleanField(default=False)
    #: Also set on a rejected message whose reference was known.
    activation = models.ForeignKey(Activation, models.PROTECT, null=True, related_name="notifications", db_index=False)
    is_update = models.BooleanField(default=False)
    warnings = ArrayField(models.TextField(), default=list)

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
    def volumes(self) -> Volumes:
        """Of an accepted message."""
        assert self.activation is not None
        return Volumes(self.activation.period, self.activation.points, self.activation.watts_of(self))
