"""Getting the baseline adjustment, and keeping it."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from activation.models import Activation, Justified
from registration.models import Request
from registration.models.points import point_key
from toe.core.models import History
from toe.market.identifiers import format_ean


class AdjustmentTest(models.Model):
    """Whether the adjustment would have made the point's baseline better in the days before a request."""

    request = models.OneToOneField(Request, models.PROTECT, related_name="adjustment_test")
    left_out = ArrayField(models.DateField(), default=list, verbose_name="left out by staff")
    #: Null while it waits for a worker.
    calculated_at = models.DateTimeField(null=True)
    #: For each day an object with `day` and `outcome`, and `plain_rmse` and `adjusted_rmse` in watts if it was tested.
    days = models.JSONField(default=list)
    days_tested = models.PositiveIntegerField(default=0)
    days_better = models.PositiveIntegerField(default=0)
    passed = models.BooleanField(default=False)

    history = History()

    def __str__(self) -> str:
        return f"Adjustment test for {self.request.ean}"


class AdjustmentReview(Justified):
    """An adjustment factor beyond its limit, which staff have asked the FSP to justify."""

    activation = models.ForeignKey(Activation, models.PROTECT, related_name="+", db_index=False)
    point = point_key()
    #: Null over a zero mean.
    factor_percent = models.DecimalField("factor (%)", max_digits=22, decimal_places=2, null=True)
    withdrawn_from = models.DateField("option withdrawn from", null=True)
    creg_told_on = models.DateField("CREG told on", null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["activation", "point"], name="adjustment_reviewed_once")]

    def __str__(self) -> str:
        return f"Adjustment of {format_ean(self.point_id)} in {self.activation.reference}"
