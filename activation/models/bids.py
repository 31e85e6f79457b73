from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from activation.models.messages import Judged
from activation.rules.bids import CONTRACTED, Offer
from registration.rules.words import MfrrProduct
from toe.core.fields import choices
from toe.core.models import append_only
from toe.market.quantities import unpack
from toe.market.words import Role, Service
from toe.parties.models import party_key


class Bid(Judged):
    """A message with its outcome. An accepted one is a version of the bid with its `IDENTITY`."""

    IDENTITY = ("fsp_id", "day", "service", "reference")

    fsp = party_key(Role.FSP, "FSP", db_index=False)
    reference = models.TextField()
    service = models.CharField(max_length=16, choices=choices(Service))
    day = models.DateField(db_index=True)
    product = models.CharField(max_length=16, choices=choices(MfrrProduct), blank=True)
    #: The name of a scheduled power plant, whose units the points are.
    plant = models.TextField(blank=True)
    max_quarters = models.PositiveSmallIntegerField("most quarter-hours", null=True)
    packed_points = models.BinaryField(default=bytes)
    #: Like the watts, one for each quarter-hour of the day.
    packed_prices = models.BinaryField(default=bytes)
    warnings = ArrayField(models.TextField(), default=list)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["fsp", "day", "service", "reference", "version"], name="bid_version_unique"
            ),
            models.CheckConstraint(
                condition=Q(code="", version__isnull=False, packed_watts__isnull=False)
                | (~Q(code="") & Q(version=None, packed_watts=None)),
                name="bid_accepted_or_rejected",
            ),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.reference} of {self.fsp} for {self.day}"

    @property
    def offer(self) -> Offer:
        series = map(unpack, (self.packed_points, self.packed_watts or b"", self.packed_prices))
        points, watts, prices = series
        return Offer(self.service, self.product, self.plant, self.day, points, watts, prices, self.max_quarters)


class Shortfall(models.Model):
    """Contracted volume that was not bid in time."""

    fsp = party_key(Role.FSP, "FSP", db_index=False)
    day = models.DateField()
    product = models.CharField(max_length=16, choices=choices(CONTRACTED))
    for_plants = models.BooleanField()
    #: For each quarter-hour of the day.
    packed_watts = models.BinaryField()
    reported_at = models.DateTimeField(db_index=True)

    class Meta:
        verbose_name = "bid shortfall"
        constraints = [models.UniqueConstraint(fields=["fsp", "day", "product", "for_plants"], name="shortfall_once")]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.fsp}, {self.product} on {self.day}"
