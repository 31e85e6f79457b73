from django.db import models

from activation.models.messages import Judged
from activation.rules.nominations import NominationMarket
from toe.core.fields import choices
from toe.core.models import append_only
from toe.market.words import Role, label
from toe.parties.models import party_key


class Nomination(Judged):
    """A BRP's volumes for a day, with their outcome. The last accepted one counts."""

    brp = party_key(Role.BRP, "BRP", db_index=False)
    market = models.CharField(max_length=16, choices=choices(NominationMarket))
    day = models.DateField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["brp", "day", "market", "version"], name="nomination_version_unique")
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.brp}, {label(self.market)} for {self.day}"
