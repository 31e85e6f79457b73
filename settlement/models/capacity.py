"""Capacity units, what their providers declare, and their availability."""

from django.db import models
from django.db.models import F
from django.db.models.functions import Cast

from activation.models.contracts import Timed
from activation.models.messages import Judged
from registration.models.points import point_key
from settlement.models.results import reference, written_by_running_runs
from settlement.models.runs import Run
from settlement.rules.capacity import CLOCK_TIMES
from settlement.rules.words import CapacityBaseline, CapacityEventKind, CapacityExclusionReason, CapacityMarket
from toe.core.fields import QuantityField, Valid, choices
from toe.core.models import DatedFact, Fact, append_only, dated_constraints, text_number
from toe.market.identifiers import format_ean
from toe.market.time import checked_day, format_instant
from toe.market.words import Role
from toe.parties.models import Party, party_key


def _cmu() -> models.CharField:
    return models.CharField("CMU", max_length=100)


class CapacityPoint(DatedFact):
    """A point in a capacity unit (CMU)."""

    KEY = ("point",)
    OVERLAP = "The point is already in a capacity unit on some of these days."

    cmu = _cmu()
    provider = party_key(Role.FSP, "provider")
    point = point_key()
    nrp_mw = QuantityField("NRP (MW)")
    unsheddable_mw = QuantityField("unsheddable margin (MW)", default=0)
    baseline = models.CharField(max_length=16, choices=choices(CapacityBaseline))
    monday_category = models.BooleanField(default=False)
    is_injection = models.BooleanField(
        "injection point",
        null=True,
        blank=True,
        help_text="It needs no baseline. Unknown means yes for a point that is no net consumer.",
    )

    class Meta:
        verbose_name = "point of a capacity unit"
        verbose_name_plural = "capacity units"
        constraints = dated_constraints("capacity", "point")

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} in {self.cmu} {self.period}"

    @property
    def injects(self) -> bool:
        if self.is_injection is not None:
            return self.is_injection
        return self.baseline == CapacityBaseline.HISTORICAL and not self.point.net_offtake


class DeclaredPrice(DatedFact):
    KEY = ("cmu", "market", "mw")
    OVERLAP = "The unit already has a price for this market and volume on some of these days."

    cmu = _cmu()
    market = models.CharField(max_length=16, choices=choices(CapacityMarket))
    mw = QuantityField("volume (MW)", help_text="The total that reacts above the price.")
    price_eur_mwh = QuantityField("price (EUR/MWh)")

    class Meta:
        constraints = dated_constraints(
            "declared_price", text_number("cmu"), Cast(F("mw") * 1_000_000, models.BigIntegerField()), text_key="market"
        )

    def __str__(self) -> str:
        return f"{self.cmu}, {self.mw} MW {self.period}"


class Unavailability(Timed):
    KEY = ("cmu", "start_at")

    cmu = _cmu()
    mw = QuantityField("unavailable (MW)")

    class Meta(Timed.Meta):
        verbose_name_plural = "unavailabilities"

    def __str__(self) -> str:
        return f"{self.cmu} {self.period}"


class CapacityEvent(Timed):
    """An availability test, a redispatch, or an ancillary activation that no message or 4-second data of ours shows."""

    KEY = ("point", "kind", "start_at")

    point = point_key()
    kind = models.CharField(max_length=16, choices=choices(CapacityEventKind))
    mw = QuantityField("activated (MW)", default=0, help_text="Positive is upward.")
    correction_mw = QuantityField("correction (MW)", default=0, help_text="It is added to the active volume.")

    def __str__(self) -> str:
        return f"{self.kind} of {format_ean(self.point_id)} {self.period}"


class CapacityExclusion(Fact):
    KEY = ("point", "day")

    point = point_key(db_index=False)
    day = models.DateField(validators=[Valid(checked_day)])
    reason = models.CharField("ground", max_length=16, choices=choices(CapacityExclusionReason))

    class Meta:
        constraints = [models.UniqueConstraint(fields=["point", "day"], name="capacity_exclusion_once")]

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} on {self.day}"


class CapacityAdjustment(DatedFact):
    """The historical baseline is adjusted in one MTU of the day."""

    KEY = ("point", "provider", "slot")
    OVERLAP = "The point already has the adjustment for this time on some of these days."

    point = point_key()
    provider = party_key(Role.FSP, "provider")
    #: The quarter-hour of the clock in which the MTU starts: 68 is 17:00.
    slot = models.PositiveSmallIntegerField("MTU")
    days_tested = models.PositiveSmallIntegerField(default=0)
    days_better = models.PositiveSmallIntegerField(default=0)

    class Meta:
        constraints = dated_constraints("capacity_adjustment", "point", "provider", "slot")

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} at {self.time} {self.period}"

    @property
    def time(self) -> str:
        return CLOCK_TIMES[self.slot]


class IntradayPrice(Timed):
    KEY = ("start_at",)

    eur_mwh = QuantityField("price (EUR/MWh)")

    def __str__(self) -> str:
        return self.period


class DeclaredBaseline(Judged):
    """A message with its outcome. Its watts are for each quarter-hour of the day, and MISSING where none was given."""

    provider = party_key(Role.FSP, "provider")
    ean = models.CharField("EAN", max_length=18)
    day = models.DateField(db_index=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["ean", "day", "provider", "version"], name="declared_version_unique")
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.ean} on {self.day}"


class CapacityLine(models.Model):
    """A unit's availability in one MTU of an AMT moment. Volumes are in MW, and null if a reading is missing."""

    VOLUMES = ("nrp_mw", "required_mw", "remaining_mw", "active_mw", "passive_mw", "available_mw")

    run = reference(Run)
    provider = reference(Party)
    #: Its place among the provider's lines in the run.
    number = models.PositiveIntegerField()
    cmu = _cmu()
    start_at = models.DateTimeField("start")
    end_at = models.DateTimeField("end")
    nrp_mw = QuantityField("NRP (MW)")
    required_mw = QuantityField("required (MW)")
    remaining_mw = QuantityField("remaining (MW)")
    active_mw = QuantityField("active (MW)", null=True)
    passive_mw = QuantityField("passive (MW)", null=True)
    available_mw = QuantityField("available (MW)", null=True)
    #: Sentences on how each figure came about.
    explanation = models.JSONField()

    class Meta:
        verbose_name_plural = "capacity availability"
        constraints = [models.UniqueConstraint(fields=["run", "provider", "number"], name="capacity_line_unique")]
        triggers = written_by_running_runs()

    def __str__(self) -> str:
        return f"{self.cmu} at {format_instant(self.start_at)}"
