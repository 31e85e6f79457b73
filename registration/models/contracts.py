"""What parties have signed with the operator and with each other."""

from django.db import models

from registration.rules.words import PriceBasis
from toe.core.fields import QuantityField, Valid, choices, one_of
from toe.core.models import DatedFact, Fact, dated_constraints, one_value_per_day
from toe.market.time import checked_day
from toe.market.words import Role, Service, label
from toe.parties.models import party_key


class FspAgreement(DatedFact):
    KEY = ("fsp", "service")
    OVERLAP = "The FSP already has an agreement for this service on some of these days."

    fsp = party_key(Role.FSP, "FSP")
    service = models.CharField(max_length=16, choices=choices(Service))
    brp_fsp = party_key(Role.BRP, "BRPfsp", help_text="The BRP that the FSP designated, the same for all services.")
    communication_test_on = models.DateField(
        "communication test passed on", null=True, blank=True, validators=[Valid(checked_day)]
    )

    documents_elsewhere = models.BooleanField(
        "declaration on file elsewhere", default=False, help_text="The BRP's signed declaration is kept outside toe."
    )

    class Meta:
        verbose_name = "FSP agreement"
        constraints = [
            *dated_constraints("agreement", "fsp", text_key="service"),
            one_of("service", Service, "agreement_service_known"),
        ]
        triggers = [one_value_per_day("one_brp_per_day", key="fsp_id", value="brp_fsp_id", lock_table="parties_party")]

    def __str__(self) -> str:
        return f"{self.fsp}, {label(self.service)} {self.period}"


class CommunicationTest(Fact):
    """A passed test. It can predate the agreement, or repeat the one that the agreement names."""

    KEY = ("fsp", "passed_on")

    fsp = party_key(Role.FSP, "FSP")
    passed_on = models.DateField(validators=[Valid(checked_day)])

    class Meta:
        constraints = [models.UniqueConstraint(fields=["fsp", "passed_on"], name="communication_test_unique")]

    def __str__(self) -> str:
        return f"of {self.fsp} on {self.passed_on}"


class TransferPrice(DatedFact):
    KEY = ("fsp", "supplier")
    OVERLAP = "This FSP and supplier already have a transfer price on some of these days."

    fsp = party_key(Role.FSP, "FSP")
    supplier = party_key(Role.SUPPLIER, "supplier")
    basis = models.CharField(
        max_length=16,
        choices=choices(PriceBasis),
        help_text="A bilateral agreement, or CREG's permission to use the default formula.",
    )
    price_eur_mwh = QuantityField(
        "price (EUR/MWh)", null=True, blank=True, help_text="Optional: the parties may keep it to themselves."
    )

    class Meta:
        constraints = [
            *dated_constraints("transfer_price", "fsp", "supplier"),
            one_of("basis", PriceBasis, "transfer_price_basis_known"),
            models.CheckConstraint(
                condition=models.Q(basis=PriceBasis.BILATERAL.value) | models.Q(price_eur_mwh=None),
                name="transfer_price_only_if_bilateral",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.fsp} and {self.supplier} {self.period}"


class OptOut(DatedFact):
    KEY = ("fsp", "brp_fsp", "supplier", "brp_source")
    OVERLAP = "These four parties already have an opt-out on some of these days."

    fsp = party_key(Role.FSP, "FSP")
    brp_fsp = party_key(Role.BRP, "BRPfsp")
    supplier = party_key(Role.SUPPLIER, "supplier")
    brp_source = party_key(Role.BRP, "source BRP")

    class Meta:
        verbose_name = "opt-out"
        constraints = dated_constraints("opt_out", "fsp", "brp_fsp", "supplier", "brp_source")

    def __str__(self) -> str:
        return f"{self.fsp}, {self.brp_fsp}, {self.supplier} and {self.brp_source} {self.period}"
