from datetime import datetime

from django.db import models

from activation.models.activations import Activation
from activation.models.bids import Bid
from activation.rules.requests import Issued
from toe.core.fields import QuantityField
from toe.core.models import Attributed, append_only


class ActivationRequest(Attributed):
    """The operator's order that creates an mFRR or SDR activation."""

    activation = models.OneToOneField(Activation, models.PROTECT, primary_key=True, related_name="request")
    #: The version in force when it was requested. Null for SDR.
    bid = models.ForeignKey(Bid, models.PROTECT, null=True, related_name="+")
    watts = models.BigIntegerField()
    prolongs = models.OneToOneField("self", models.PROTECT, null=True, related_name="+")
    # Of the request that this one prolongs, through however many others; or its own.
    first_requested_at = models.DateTimeField()
    first_start_at = models.DateTimeField()
    is_direct = models.BooleanField("direct")
    #: For SDR, which has no bid to take it from.
    price_eur_mwh = QuantityField("price (EUR/MWh)", null=True)
    #: What it adds to the monthly flex counter.
    flex_tenths = models.PositiveSmallIntegerField(default=0)
    #: The volume of the contract's flex bids of the day before that still rest.
    resting_watts = models.BigIntegerField(default=0)

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return str(self.activation)

    @property
    def requested_at(self) -> datetime:
        return self.activation.created_at

    @property
    def refusable_watts(self) -> int:
        return min(self.resting_watts, abs(self.watts))

    @property
    def refused_watts(self) -> int:
        return self.refusal.watts if hasattr(self, "refusal") else 0

    @property
    def standing_watts(self) -> int:
        """What is requested after any refusal."""
        return self.watts - self.refused_watts

    @property
    def is_void(self) -> bool:
        """All of it was refused, so it counts for nothing."""
        return not self.standing_watts

    @property
    def issued(self) -> Issued:
        period = self.activation.period
        offered = int(self.bid.offer.watts[period.in_day.start]) if self.bid else 0
        return Issued(self.pk, period, self.first_start_at, offered, self.flex_tenths)


class Refusal(Attributed):
    """The provider refuses some of a flex request, because a bid of the day before still rests."""

    activation_request = models.OneToOneField(ActivationRequest, models.PROTECT, related_name="refusal")
    watts = models.BigIntegerField()
    received_at = models.DateTimeField()

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"Refusal of {self.activation_request}"
