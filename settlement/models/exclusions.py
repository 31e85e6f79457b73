from typing import ClassVar

from django.db import models
from django.db.models.functions import Coalesce

from registration.models.points import point_key
from settlement.rules.words import CIRCUMSTANCES, ExclusionReason
from toe.core.fields import Valid, choices, one_of
from toe.core.models import Fact
from toe.market.identifiers import format_ean
from toe.market.time import checked_day
from toe.market.words import Role, label
from toe.parties.models import party_key


class DayWithReason(Fact):
    KEY: ClassVar[tuple[str, ...]] = ("point", "day", "reason")

    point = point_key(db_index=False)
    day = models.DateField(validators=[Valid(checked_day)])
    reason: models.CharField

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} on {self.day} for {label(self.reason)}"


class Exclusion(DayWithReason):
    """An approved request to leave a day out of a point's baselines. Its reason must still hold for each of them."""

    KEY = ("point", "day", "reason", "fsp")

    reason = models.CharField(max_length=16, choices=choices(ExclusionReason))
    fsp = party_key(
        Role.FSP,
        "FSP",
        null=True,
        blank=True,
        help_text="Whose baselines it is for. Empty means the point's, whoever its FSP.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint("point", "day", "reason", Coalesce("fsp", 0), name="exclusion_unique"),
            one_of("reason", ExclusionReason, "exclusion_reason_known"),
        ]


class Circumstance(DayWithReason):
    """Known to hold on a day. An activation on that day cannot exclude other days for the same reason."""

    reason = models.CharField(max_length=16, choices=choices(CIRCUMSTANCES))

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["point", "day", "reason"], name="circumstance_unique"),
            one_of("reason", CIRCUMSTANCES, "circumstance_reason_known"),
        ]
