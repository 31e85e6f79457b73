"""What runs produce. The database lets a row in or out only while its run is running, and never changes one."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import pgtrigger
from django.db import models

from activation.models import Activation, Notification
from registration.models import DeliveryPoint
from registration.rules.regimes import Regime
from registration.rules.words import BaselineMethod
from settlement.models.runs import Run
from settlement.rules.baselines import days_with
from settlement.rules.deliveries import Share, shares
from settlement.rules.words import NO_LINE, CorrectionRole, LineStatus, Quality, Verdict
from toe.core.fields import choices
from toe.market.identifiers import format_ean
from toe.market.quantities import from_millionths, known, unpack
from toe.market.time import QUARTER, format_instant
from toe.market.words import Service
from toe.parties.models import Party


def written_by_running_runs() -> list[pgtrigger.Trigger]:
    check = """
        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN
            RAISE EXCEPTION 'The results of a finished run cannot change';
        END IF;
        RETURN NULL;
    """
    after_statement: dict[str, Any] = {"when": pgtrigger.After, "level": pgtrigger.Statement, "func": check}
    return [
        pgtrigger.Protect(name="never_updated", operation=pgtrigger.Update),
        pgtrigger.Trigger(
            name="added_while_running",
            operation=pgtrigger.Insert,
            referencing=pgtrigger.Referencing(new="touched"),
            **after_statement,
        ),
        pgtrigger.Trigger(
            name="removed_while_running",
            operation=pgtrigger.Delete,
            referencing=pgtrigger.Referencing(old="touched"),
            **after_statement,
        ),
    ]


def reference(model: type[models.Model], verbose_name: str | None = None, null: bool = False) -> Any:
    """A foreign key without the check that PostgreSQL would make for each of a million rows.

    Runs, activations, notifications and parties are never deleted, and an activation holds on to its points.
    """
    options: dict[str, Any] = {"related_name": "+", "db_constraint": False, "db_index": False, "null": null}
    return models.ForeignKey(model, models.DO_NOTHING, verbose_name=verbose_name, **options)


@dataclass(frozen=True)
class Line:
    """One quarter-hour of a delivery."""

    start: datetime
    status: LineStatus
    notified_mw: Decimal
    baseline_mw: Decimal | None
    measured_mw: Decimal | None
    delivered_mw: Decimal | None
    quality: Quality | None
    #: If it differs from the plain calculation.
    share: Share | None

    @property
    def afrr_mw(self) -> Decimal | None:
        return known(self.share.afrr if self.share else 0)

    @property
    def uncapped_mw(self) -> Decimal | None:
        if self.baseline_mw is None or self.measured_mw is None or self.afrr_mw is None:
            return None
        return self.baseline_mw - self.measured_mw - self.afrr_mw

    @property
    def total_mw(self) -> Decimal | None:
        """The point's volume, before it is shared or cut back."""
        if self.share is None or self.delivered_mw is None or self.uncapped_mw is None:
            return self.delivered_mw
        return max(from_millionths(self.share.lowest), min(from_millionths(self.share.highest), self.uncapped_mw))

    @property
    def is_capped(self) -> bool:
        return self.total_mw not in (None, self.uncapped_mw)


class Delivery(models.Model):
    """One point in one activation, with the terms that it was settled on.

    It belongs to the run that calculated it and to the month's later runs, until one replaces it.
    """

    run = reference(Run, "calculated in")
    point = reference(DeliveryPoint)
    activation = reference(Activation)
    notification = reference(Notification)
    service = models.CharField(max_length=16, choices=choices(Service))
    day = models.DateField()
    start_at = models.DateTimeField("start")
    fsp = reference(Party, "FSP")
    brp_fsp = reference(Party, "BRPfsp")
    supplier = reference(Party)
    brp_source = reference(Party, "source BRP")
    max_up = models.BigIntegerField()
    max_down = models.BigIntegerField()
    baseline_method = models.CharField(max_length=24, choices=choices(BaselineMethod))
    monday_category = models.BooleanField()
    adjustment = models.BooleanField()
    #: See `settlement.rules.exclusions`.
    claims = models.BinaryField()
    # See `settlement.rules.deliveries`.
    regime = models.CharField(max_length=16, choices=choices(Regime), blank=True)
    requested = models.BigIntegerField()
    request_quarter = models.BigIntegerField()
    first_start = models.BigIntegerField()
    first_quarters = models.IntegerField()
    turn = models.IntegerField()
    allocation = models.BinaryField()

    # Packed, with an element for each quarter-hour of the activation.
    notified = models.BinaryField()
    baseline = models.BinaryField()
    measured = models.BinaryField()
    delivered = models.BinaryField()
    statuses = models.BinaryField()
    qualities = models.BinaryField()
    #: A `Verdict` code for each day from A-1 back to the last one considered.
    verdicts = models.BinaryField()
    #: The adjustment factor is beyond its limit.
    needs_justification = models.BooleanField()

    class Meta:
        verbose_name_plural = "deliveries"
        indexes = [
            models.Index(fields=["point", "day"], name="delivery_by_point"),
            models.Index(fields=["fsp", "start_at", "point"], name="delivery_by_fsp"),
            models.Index(fields=["run"], name="delivery_by_run"),
            models.Index(fields=["run"], condition=models.Q(needs_justification=True), name="delivery_to_justify"),
        ]
        triggers = written_by_running_runs()

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} at {format_instant(self.start_at)}"

    @property
    def reference_days(self) -> list[date]:
        return days_with(Verdict.REFERENCE, self.day, self.verdicts)

    @property
    def terms(self) -> dict[str, Any]:
        """Its fields by name, with relations as ids."""
        return {field.name: getattr(self, field.attname) for field in self._meta.concrete_fields}

    def lines(self) -> Iterator[Line]:
        series = (unpack(packed).tolist() for packed in (self.notified, self.baseline, self.measured, self.delivered))
        columns = zip(bytes(self.statuses), bytes(self.qualities), *series, strict=True)
        allocated = shares(self.allocation)
        for index, (status, quality, notified, baseline, measured, delivered) in enumerate(columns):
            if status != NO_LINE:
                values = known(baseline), known(measured), known(delivered)
                used = None if values == (None, None, None) else Quality.of(quality)
                yield Line(
                    self.start_at + QUARTER * index,
                    LineStatus.of(status),
                    from_millionths(notified),
                    *values,
                    used,
                    allocated.get(index),
                )


class Replacement(models.Model):
    """From this run on, the delivery no longer counts."""

    delivery = models.OneToOneField(
        Delivery, models.DO_NOTHING, primary_key=True, related_name="replacement", db_constraint=False
    )
    run = reference(Run)

    class Meta:
        triggers = written_by_running_runs()

    def __str__(self) -> str:
        return f"Delivery {self.delivery_id} replaced in {self.run}"


class Total(models.Model):
    run = reference(Run)
    start_at = models.DateTimeField("start")
    #: How many lines are in it. It says how many points are behind a total, so no party sees it.
    lines = models.IntegerField()

    class Meta:
        abstract = True


class PerimeterCorrection(Total):
    brp = reference(Party, "BRP")
    role = models.CharField(max_length=8, choices=choices(CorrectionRole))
    watts = models.BigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "brp", "start_at", "role"], name="correction_unique")]
        triggers = written_by_running_runs()

    def __str__(self) -> str:
        return f"{self.brp} at {format_instant(self.start_at)}"


class TransferVolume(Total):
    supplier = reference(Party)
    fsp = reference(Party, "FSP")
    up = models.BigIntegerField()
    down = models.BigIntegerField()
    up_injection = models.BigIntegerField()
    down_injection = models.BigIntegerField()

    class Meta:
        indexes = [models.Index(fields=["run", "fsp", "start_at"], name="transfer_by_fsp")]
        constraints = [models.UniqueConstraint(fields=["run", "supplier", "start_at", "fsp"], name="transfer_unique")]
        triggers = written_by_running_runs()

    def __str__(self) -> str:
        return f"{self.supplier} and {self.fsp} at {format_instant(self.start_at)}"
