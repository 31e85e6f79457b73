from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.db.models.lookups import GreaterThan

from registration.models.points import point_key
from registration.rules.words import BaselineMethod, MfrrProduct
from toe.core.fields import QuantityField, choices, one_of
from toe.core.models import DatedFact, dated_constraints, one_value_per_day
from toe.market.identifiers import format_ean
from toe.market.words import Role, Service, label
from toe.parties.models import party_key


def _or_zero(name: str) -> Coalesce:
    return Coalesce(name, 0, output_field=models.DecimalField())


class PoolEntry(DatedFact):
    KEY = ("point", "service")
    OVERLAP = "The point is already in a pool for this service on some of these days."

    point = point_key(related_name="pool_entries")
    fsp = party_key(Role.FSP, "FSP")
    service = models.CharField(max_length=16, choices=choices(Service))
    max_up_mw = QuantityField("maximum up (MW)", null=True, blank=True, help_text="Positive. Empty means N/A.")
    max_down_mw = QuantityField("maximum down (MW)", null=True, blank=True, help_text="Negative. Empty means N/A.")
    baseline_method = models.CharField(
        "baseline",
        max_length=24,
        blank=True,
        choices=choices(BaselineMethod),
        help_text="DA/ID always has High X of Y*.",
    )
    monday_category = models.BooleanField(default=False, help_text="DA/ID: Mondays are a category of their own.")
    adjustment = models.BooleanField(default=False, help_text="DA/ID: the baseline is adjusted to the day itself.")
    products = ArrayField(
        models.CharField(max_length=16, choices=choices(MfrrProduct)),
        default=list,
        blank=True,
        help_text="mFRR: what the point is prequalified for. None ticked means all.",
    )
    unsheddable_mw = QuantityField("unsheddable margin (MW)", null=True, blank=True, help_text="mFRR only.")

    documents_elsewhere = models.BooleanField(
        "documents on file elsewhere", default=False, help_text="The point's documents are kept outside toe."
    )

    class Meta:
        verbose_name_plural = "pool entries"
        indexes = [models.Index(fields=["fsp", "point"], name="pool_by_fsp")]
        constraints = [
            *dated_constraints("pool", "point", text_key="service"),
            one_of("service", Service, "pool_service_known"),
            models.CheckConstraint(condition=Q(max_up_mw__gte=0) & Q(max_down_mw__lte=0), name="pool_maxima_signs"),
            models.CheckConstraint(
                condition=Q(GreaterThan(_or_zero("max_up_mw"), _or_zero("max_down_mw"))), name="pool_has_a_maximum"
            ),
        ]
        triggers = [
            one_value_per_day(
                "one_fsp_per_day", key="point_id", value="fsp_id", lock_table="registration_deliverypoint"
            )
        ]

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} with {self.fsp}, {label(self.service)} {self.period}"
