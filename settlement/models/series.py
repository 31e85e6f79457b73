"""Series, packed: a row for each day and version.

Writers take turns under a lock, so ids rise in the order of commits. The highest id that a run saw,
its *watermark*, therefore names one state of a whole table for good.
"""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from django.db import models
from django.db.models.functions import Length
from django.db.models.lookups import In

from registration.models.points import point_key
from settlement.rules.words import Quality
from toe.core.fields import QuantityField, Valid
from toe.core.models import Fact, append_only
from toe.market.identifiers import format_ean
from toe.market.quantities import Integers, known, unpack
from toe.market.time import parse_month, quarter_start, quarters_of
from toe.tables.models import Import


class PackedDay(models.Model):
    day = models.DateField()
    version = models.PositiveIntegerField()
    #: A value for each quarter-hour of the day, in millionths of the unit. See `toe.market.quantities`.
    packed_values = models.BinaryField()
    #: A `Quality` code for each quarter-hour. Empty when all are validated.
    packed_qualities = models.BinaryField()
    #: Whether no quarter-hour is missing.
    is_whole = models.BooleanField()
    # The import is written last, in the same transaction, and is never deleted.
    source = models.ForeignKey(Import, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False)

    class Meta:
        abstract = True

    def quarter_hours(self) -> Iterator[tuple[datetime, Decimal | None, Quality]]:
        values = unpack(self.packed_values).tolist()
        qualities = bytes(self.packed_qualities) or bytes(len(values))
        for quarter, value, quality in zip(quarters_of(self.day), values, qualities, strict=True):
            yield quarter_start(quarter), known(value), Quality.of(quality)


def _whole_day(name: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=models.Q(In(Length("packed_values"), [92 * 8, 96 * 8, 100 * 8])), name=name)


class MeteringDay(PackedDay):
    """Net offtake in watts."""

    point = point_key(db_index=False)

    class Meta:
        verbose_name = "day of metering"
        verbose_name_plural = "metering"
        constraints = [
            models.UniqueConstraint(fields=["point", "day", "version"], name="metering_version_unique"),
            _whole_day("metering_whole_day"),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} on {self.day}, version {self.version}"


class PriceDay(PackedDay):
    """Day-ahead prices in millionths of a EUR/MWh."""

    class Meta:
        verbose_name = "day of day-ahead prices"
        verbose_name_plural = "day-ahead prices"
        constraints = [
            models.UniqueConstraint(fields=["day", "version"], name="price_version_unique"),
            _whole_day("price_whole_day"),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.day}, version {self.version}"


class ImbalanceDay(models.Model):
    day = models.DateField()
    version = models.PositiveIntegerField()
    #: A row for each `Figure` that existed when it was stored, in millionths, and a column for each quarter-hour.
    packed_figures = models.BinaryField()
    source = models.ForeignKey(Import, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False)

    class Meta:
        verbose_name = "day of imbalance prices"
        verbose_name_plural = "imbalance prices"
        constraints = [models.UniqueConstraint(fields=["day", "version"], name="imbalance_version_unique")]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.day}, version {self.version}"

    @property
    def figures(self) -> Integers:
        return unpack(self.packed_figures).reshape(-1, len(quarters_of(self.day)))


class FuturesPrice(Fact):
    """The futures behind a month's default transfer price."""

    KEY = ("month",)
    PRICES = ("cal_y2_eur_mwh", "cal_y1_eur_mwh", "m1_eur_mwh")

    month = models.CharField(max_length=7, unique=True, validators=[Valid(parse_month)], help_text="Such as 2025-03.")
    cal_y2_eur_mwh = QuantityField("Cal Y+2 (EUR/MWh)")
    cal_y1_eur_mwh = QuantityField("Cal Y+1 (EUR/MWh)")
    m1_eur_mwh = QuantityField("M+1 (EUR/MWh)")

    def __str__(self) -> str:
        return f"for {self.month}"
