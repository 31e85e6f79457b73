from typing import Any

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models

from toe.core.fields import Valid, choices
from toe.core.models import Fact
from toe.market import identifiers
from toe.market.words import Role


class Party(Fact):
    KEY = ("code",)

    code = models.CharField(max_length=32, unique=True, validators=[Valid(identifiers.parse_party_code)])
    name = models.CharField(max_length=200)
    roles = ArrayField(
        models.CharField(max_length=16, choices=choices(Role)), help_text="BRP implies a valid BRP contract."
    )
    gln = models.CharField("GLN", max_length=13, blank=True, validators=[Valid(identifiers.parse_gln)])
    eic = models.CharField("EIC", max_length=16, blank=True, validators=[Valid(identifiers.parse_eic)])
    enterprise_number = models.CharField(
        max_length=16, blank=True, validators=[Valid(identifiers.parse_enterprise_number)]
    )

    class Meta:
        ordering = ["code"]
        verbose_name_plural = "parties"
        constraints = [
            models.CheckConstraint(
                condition=models.Q(roles__contained_by=[role.value for role in Role], roles__len__gt=0),
                name="party_has_known_roles",
            )
        ]
        # Messages and results name a party for good.
        triggers = [pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return self.code


def party_key(role: Role, verbose_name: str, **options: Any) -> Any:
    """A foreign key to a party that must hold a role."""
    return models.ForeignKey(
        Party,
        models.PROTECT,
        verbose_name=verbose_name,
        related_name="+",
        limit_choices_to={"roles__contains": [role.value]},
        **options,
    )


def required_role(field: Any) -> Role | None:
    """The role that `party_key` gave a field."""
    if field.related_model is Party and (limit := field.get_limit_choices_to()):
        return Role(limit["roles__contains"][0])
    return None
