import uuid

from django.db import models

from registration.models.points import point_key
from registration.rules.words import Ground, ProposalStatus
from toe.core.fields import Valid, choices, one_of
from toe.core.models import DatedFact, History, dated_constraints
from toe.market.identifiers import format_ean
from toe.market.time import checked_day
from toe.market.words import Role, label
from toe.parties.models import party_key


class SuspensionProposal(models.Model):
    """A ground that the product detected. It has no effect until staff confirm it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    point = point_key()
    fsp = party_key(Role.FSP, "FSP")
    ground = models.CharField(max_length=32, choices=choices(Ground))
    #: Objects with a `key` that names the finding, its `day`, and a `text` for staff and the FSP.
    evidence = models.JSONField()
    proposed_at = models.DateTimeField()
    status = models.CharField(max_length=16, choices=choices(ProposalStatus), default=ProposalStatus.PROPOSED.value)
    decided_at = models.DateTimeField(null=True)
    decision_reason = models.TextField(blank=True)

    history = History()

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} for {label(self.ground)}"


class Suspension(DatedFact):
    """Bars a point from DA/ID."""

    KEY = ("point", "ground")
    OVERLAP = "The point is already suspended on this ground on some of these days. Let this one start after it."

    point = point_key(related_name="suspensions")
    fsp = party_key(Role.FSP, "FSP")
    ground = models.CharField(max_length=32, choices=choices(Ground))
    creg_told_on = models.DateField("CREG told on", null=True, blank=True, validators=[Valid(checked_day)])
    lifted_from = models.DateField(
        null=True, blank=True, validators=[Valid(checked_day)], help_text="The first day on which it no longer holds."
    )
    proposal = models.OneToOneField(SuspensionProposal, models.PROTECT, null=True, blank=True, editable=False)

    class Meta:
        constraints = [
            *dated_constraints("suspension", "point", text_key="ground"),
            one_of("ground", Ground, "suspension_ground_known"),
        ]

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} {self.period}"
