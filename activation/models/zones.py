"""Electrical zones and their congestion."""

from django.db import models

from activation.models.contracts import Timed
from activation.rules.congestion import CongestionKind
from activation.rules.messages import LONGEST_REFERENCE
from registration.models.points import point_key
from toe.core.fields import choices
from toe.core.models import DatedFact, dated_constraints
from toe.market.identifiers import format_ean
from toe.market.words import label


class PointZone(DatedFact):
    KEY = ("point",)
    OVERLAP = "The point is already in a zone on some of these days."

    point = point_key()
    zone = models.CharField(max_length=LONGEST_REFERENCE)

    class Meta:
        constraints = dated_constraints("zone", "point")

    def __str__(self) -> str:
        return f"{format_ean(self.point_id)} in {self.zone} {self.period}"


class Congestion(Timed):
    KEY = ("zone", "kind", "start_at")

    zone = models.CharField(max_length=LONGEST_REFERENCE)
    kind = models.CharField(max_length=16, choices=choices(CongestionKind))
    known_at = models.DateTimeField(help_text="When it was announced or found. It has no effect before.")

    class Meta(Timed.Meta):
        verbose_name_plural = "red zones and congestion"

    def __str__(self) -> str:
        return f"{self.zone}: {label(self.kind)} {self.period}"
