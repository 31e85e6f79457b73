"""What the balancing services are settled on, and their results."""

import uuid
import zlib
from decimal import Decimal

from django.db import models
from django.db.models import Q

from activation.models import Activation
from registration.models.points import point_key
from registration.rules.words import ProposalStatus
from settlement.models.results import reference, written_by_running_runs
from settlement.models.runs import Run
from settlement.rules.samples import PER_QUARTER
from settlement.rules.words import BalancingItem, SampleKind
from toe.core.fields import QuantityField, Valid, choices
from toe.core.models import Fact, History, append_only
from toe.market.identifiers import format_ean
from toe.market.quantities import Integers, from_millionths, unpack
from toe.market.time import checked_day, format_instant, quarters_of
from toe.market.words import Role, label
from toe.parties.models import Party, party_key
from toe.tables.models import Import


class SampleDay(models.Model):
    """A version of a day of 4-second data. Like other series, it has a watermark."""

    kind = models.CharField(max_length=16, choices=choices(SampleKind))
    # Data is a point's, and requests are a provider's.
    point = point_key(null=True, db_index=False)
    fsp = party_key(Role.FSP, "FSP", null=True, db_index=False)
    day = models.DateField(db_index=True)
    version = models.PositiveIntegerField()
    #: Packed, and compressed with zlib. See `settlement.rules.samples`.
    packed_samples = models.BinaryField()
    #: The power in each quarter-hour.
    packed_means = models.BinaryField()
    source = models.ForeignKey(Import, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False)

    class Meta:
        verbose_name = "day of 4-second data"
        verbose_name_plural = "4-second data"
        constraints = [
            models.UniqueConstraint(fields=["point", "day", "kind", "version"], name="point_samples_unique"),
            models.UniqueConstraint(fields=["fsp", "day", "kind", "version"], name="request_samples_unique"),
            models.CheckConstraint(condition=Q(point=None) ^ Q(fsp=None), name="samples_of_point_or_fsp"),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.fsp or format_ean(self.point_id or 0)} on {self.day}, version {self.version}"

    @property
    def samples(self) -> Integers:
        return unpack(zlib.decompress(self.packed_samples)).reshape(-1, len(quarters_of(self.day)) * PER_QUARTER)


class PlatformPrice(Fact):
    """The price of scheduled activations on the mFRR platform in a quarter-hour."""

    KEY = ("start_at",)

    start_at = models.DateTimeField("start", unique=True)
    up_eur_mwh = QuantityField("upward (EUR/MWh)", null=True, blank=True)
    down_eur_mwh = QuantityField("downward (EUR/MWh)", null=True, blank=True)

    def __str__(self) -> str:
        return f"at {format_instant(self.start_at)}"


class StatementEntry(Fact):
    """A line that staff put on a provider's statement, such as the penalty for using reserved capacity oneself."""

    KEY = ("fsp", "day", "description")

    fsp = party_key(Role.FSP, "FSP")
    day = models.DateField(validators=[Valid(checked_day)])
    description = models.CharField(max_length=200, help_text="The provider will read it.")
    amount_eur = models.DecimalField(
        "amount (EUR)", max_digits=12, decimal_places=2, help_text="A penalty is negative."
    )

    class Meta:
        verbose_name_plural = "statement entries"
        constraints = [models.UniqueConstraint(fields=["fsp", "day", "description"], name="statement_entry_once")]

    def __str__(self) -> str:
        return f"{self.fsp} on {self.day}: {self.description}"


class BalancingLine(models.Model):
    """A provider's control, payment or penalty in a quarter-hour."""

    #: Enough for watts times a price times a factor, so that only a statement rounds to the cent.
    DECIMALS = 14

    run = reference(Run)
    fsp = reference(Party, "FSP")
    #: Its place among the provider's lines in the run.
    number = models.PositiveIntegerField()
    item = models.CharField(max_length=16, choices=choices(BalancingItem))
    start_at = models.DateTimeField("start")
    activation = reference(Activation, null=True)
    #: The watts requested, or the obligation.
    expected = models.BigIntegerField(null=True)
    #: The watts supplied or available. Null if a reading is missing.
    actual = models.BigIntegerField(null=True)
    has_failed = models.BooleanField(null=True)
    price = QuantityField(null=True)
    amount_eur = models.DecimalField("amount (EUR)", max_digits=28, decimal_places=DECIMALS, null=True)
    note = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "fsp", "number"], name="balancing_line_unique")]
        triggers = written_by_running_runs()

    def __str__(self) -> str:
        return f"{self.fsp}, {label(self.item)} at {format_instant(self.start_at)}"

    @property
    def expected_mw(self) -> Decimal | None:
        return None if self.expected is None else from_millionths(self.expected)

    @property
    def actual_mw(self) -> Decimal | None:
        return None if self.actual is None else from_millionths(self.actual)

    @property
    def activation_reference(self) -> str | None:
        return self.activation.reference if self.activation else None


class ControlProposal(models.Model):
    """Two activations in a row have failed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    fsp = party_key(Role.FSP, "FSP")
    first = models.ForeignKey(Activation, models.PROTECT, related_name="+")
    second = models.OneToOneField(Activation, models.PROTECT, related_name="+")
    text = models.TextField("proposal")
    proposed_at = models.DateTimeField()
    status = models.CharField(max_length=16, choices=choices(ProposalStatus), default=ProposalStatus.PROPOSED.value)
    decision_reason = models.TextField(blank=True)

    history = History()

    class Meta:
        verbose_name = "prequalification proposal"

    def __str__(self) -> str:
        return f"{self.fsp} after {self.second.reference}"
