from django.db import models

from toe.core.fields import Valid
from toe.core.models import DatedFact, dated_constraints
from toe.market.parameters import parse_parameter_name


class RuleParameter(DatedFact):
    """Another value than the default, on some days."""

    KEY = ("name",)
    OVERLAP = "The parameter already has a value on some of these days. End that one first."

    name = models.CharField(max_length=64, validators=[Valid(parse_parameter_name)])
    value = models.CharField(max_length=64)

    class Meta:
        constraints = dated_constraints("parameter", text_key="name")

    def __str__(self) -> str:
        return f"{self.name} = {self.value} {self.period}"
