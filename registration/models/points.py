"""Delivery points, and what holds for them whether or not they are in a pool."""

from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Cast

from registration.rules.words import Grid, Meter, Voltage
from toe.core.fields import EanField, Valid, choices, one_of
from toe.core.models import DatedFact, Fact, dated_constraints
from toe.market.identifiers import format_ean, parse_ean
from toe.market.time import FIRST_DAY, LAST_DAY
from toe.market.words import Role
from toe.parties.models import party_key


class DeliveryPoint(Fact):
    KEY = ("ean",)

    #: The EAN as a number, so that series, notifications and results name a point without a join.
    id = models.BigIntegerField(primary_key=True, editable=False)
    ean = models.CharField("EAN", max_length=18, unique=True, validators=[Valid(parse_ean)])
    name = models.CharField(max_length=200)
    grid_user = models.CharField(max_length=200)
    access_point_ean = models.CharField(
        "access point EAN", max_length=18, blank=True, validators=[Valid(parse_ean)], help_text="Only if it differs."
    )
    grid = models.CharField(max_length=16, choices=choices(Grid))
    dso = party_key(Role.DSO, "DSO", null=True, blank=True, help_text="For a distribution grid, if known.")
    voltage = models.CharField(max_length=16, choices=choices(Voltage))
    meter = models.CharField(max_length=16, choices=choices(Meter))
    net_offtake = models.BooleanField(
        "net consumer", help_text="Over a year, as found at registration. Later years have findings of their own."
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(condition=models.Q(ean__regex=r"^[0-9]{18}$"), name="point_ean_has_18_digits"),
            models.CheckConstraint(
                condition=models.Q(id=Cast("ean", models.BigIntegerField())), name="point_id_is_ean"
            ),
            models.CheckConstraint(
                condition=models.Q(grid=Grid.DISTRIBUTION.value) | models.Q(dso=None), name="point_dso_on_distribution"
            ),
            one_of("grid", Grid, "point_grid_known"),
            one_of("voltage", Voltage, "point_voltage_known"),
            one_of("meter", Meter, "point_meter_known"),
        ]

    def __str__(self) -> str:
        return f"{self.ean} {self.name}"


def point_key(**options: Any) -> Any:
    options.setdefault("related_name", "+")
    return models.ForeignKey(DeliveryPoint, models.PROTECT, verbose_name="delivery point", **options)


class Supply(DatedFact):
    KEY = ("point",)
    OVERLAP = "The point already has a supplier and source BRP on some of these days."

    point = point_key(related_name="supplies")
    supplier = party_key(Role.SUPPLIER, "supplier")
    brp_source = party_key(Role.BRP, "source BRP")

    class Meta:
        verbose_name = "supply period"
        constraints = dated_constraints("supply", "point")

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} by {self.supplier} {self.period}"


class PassThrough(DatedFact):
    KEY = ("point", "supplier")
    OVERLAP = "This supplier has already declared a pass-through contract for the point on some of these days."

    # Any EAN: if only registered ones were taken, a supplier could find out which customers sell flexibility.
    point = EanField(db_index=True)
    supplier = party_key(Role.SUPPLIER, "supplier")

    class Meta:
        verbose_name = "pass-through contract"
        constraints = dated_constraints("pass_through", "point", "supplier")

    def __str__(self) -> str:
        return f"{format_ean(self.point)} with {self.supplier} {self.period}"


class NetOfftakeYear(Fact):
    """Whether a point counts as a net consumer from 1 January of a year, until a later finding."""

    KEY = ("point", "year")

    point = point_key(related_name="net_offtake_years")
    year = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(FIRST_DAY.year), MaxValueValidator(LAST_DAY.year)]
    )
    net_offtake = models.BooleanField("net consumer")

    class Meta:
        verbose_name = "net-offtake finding"
        constraints = [models.UniqueConstraint(fields=["point", "year"], name="net_offtake_once_a_year")]

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} for {self.year}"
