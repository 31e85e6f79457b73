"""What providers have undertaken to bid, and the power plants behind their bids."""

from fractions import Fraction

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Cast

from activation.rules.bids import CONTRACTED
from activation.rules.messages import LONGEST_REFERENCE
from toe.core.fields import QuantityField, choices
from toe.core.models import DatedFact, Fact, dated_constraints, text_number
from toe.market.time import format_instant
from toe.market.words import Role
from toe.parties.models import party_key

_FOR_PLANTS = "The contract is for scheduled power plants, and not for a pool."


class Timed(Fact):
    """A fact that holds from one instant up to another."""

    start_at = models.DateTimeField("start", db_index=True)
    end_at = models.DateTimeField("end")

    class Meta:
        abstract = True
        constraints = [models.CheckConstraint(condition=Q(end_at__gt=F("start_at")), name="%(class)s_ends_later")]

    @property
    def period(self) -> str:
        return f"from {format_instant(self.start_at)} to {format_instant(self.end_at)}"


class Obligation(DatedFact):
    KEY = ("fsp", "product", "for_plants")
    OVERLAP = "The provider already has an obligation for this product on some of these days."

    fsp = party_key(Role.FSP, "FSP")
    product = models.CharField(max_length=16, choices=choices(CONTRACTED))
    for_plants = models.BooleanField(default=False, help_text=_FOR_PLANTS)
    mw = QuantityField("volume (MW)")
    price_eur_mw_h = QuantityField("capacity price (EUR/MW/h)")

    class Meta:
        verbose_name = "mFRR obligation"
        constraints = dated_constraints(
            "obligation", "fsp", Cast("for_plants", models.IntegerField()), text_key="product"
        )

    def __str__(self) -> str:
        return f"{self.fsp}, {self.product} {self.period}"


class ObligationTransfer(Timed):
    KEY = ("from_fsp", "to_fsp", "product", "for_plants", "start_at")

    from_fsp = party_key(Role.FSP, "from FSP")
    to_fsp = party_key(Role.FSP, "to FSP")
    product = models.CharField(max_length=16, choices=choices(CONTRACTED))
    for_plants = models.BooleanField(default=False, help_text=_FOR_PLANTS)
    mw = QuantityField("volume (MW)")
    price_eur_mw_h = QuantityField(
        "capacity price (EUR/MW/h)", null=True, blank=True, help_text="For a taker without an obligation of its own."
    )

    def __str__(self) -> str:
        return f"{self.from_fsp} to {self.to_fsp}, {self.product} {self.period}"


class PlantConfiguration(DatedFact):
    """One way in which a plant can be started."""

    KEY = ("fsp", "plant", "name")
    OVERLAP = "The plant already has this configuration on some of these days."

    fsp = party_key(Role.FSP, "FSP")
    plant = models.CharField(max_length=LONGEST_REFERENCE)
    name = models.CharField("configuration", max_length=LONGEST_REFERENCE)
    pmax_mw = QuantityField("Pmax (MW)")
    fixed_cost_eur = QuantityField("fixed cost (EUR)")
    start_fuel_gj = QuantityField("start fuel (GJ)", default=0)
    fuel_price_eur_gj = QuantityField("fuel price (EUR/GJ)", default=0)
    co2_cost_eur = QuantityField("CO2 cost (EUR)", default=0)

    class Meta:
        constraints = dated_constraints("configuration", "fsp", text_number("plant"), text_key="name")

    def __str__(self) -> str:
        return f"{self.name} of {self.plant} {self.period}"

    @property
    def start_up_cost(self) -> Fraction:
        fuel = Fraction(self.start_fuel_gj) * Fraction(self.fuel_price_eur_gj)
        return Fraction(self.fixed_cost_eur) + fuel + Fraction(self.co2_cost_eur)


class PlantSchedule(Timed):
    """A unit of a plant is scheduled to run."""

    KEY = ("fsp", "plant", "unit", "start_at")

    fsp = party_key(Role.FSP, "FSP")
    plant = models.CharField(max_length=LONGEST_REFERENCE)
    unit = models.CharField(max_length=LONGEST_REFERENCE)

    def __str__(self) -> str:
        return f"{self.unit} of {self.plant} {self.period}"


class PlantStart(Fact):
    """The configuration that was really started for an activation."""

    KEY = ("fsp", "reference")

    fsp = party_key(Role.FSP, "FSP")
    reference = models.CharField("activation", max_length=LONGEST_REFERENCE)
    configuration = models.CharField(max_length=LONGEST_REFERENCE)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["fsp", "reference"], name="plant_start_once")]

    def __str__(self) -> str:
        return f"{self.configuration} for {self.reference}"
