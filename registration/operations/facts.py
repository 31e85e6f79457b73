"""The one way to add to the register or correct it."""

from collections.abc import Sequence
from datetime import datetime

from registration import models
from registration.operations import checks
from registration.rules.words import BaselineMethod
from toe.core import facts
from toe.core.actors import Actor
from toe.core.models import Fact
from toe.market.words import Service
from toe.parties.operations.parties import missing_roles


def save(rows: Sequence[Fact], *, actor: Actor, at: datetime) -> facts.Saved:
    """Store facts of one model, or refuse them all with a sentence for each broken rule."""
    if not rows:
        return facts.Saved()
    for row in rows:
        _complete(row)
    model = type(rows[0])
    before = [missing_roles, *checks.BY_ITSELF.get(model, ())]
    return facts.save(rows, actor=actor, at=at, before=before, after=checks.IN_THE_REGISTER.get(model, ()))


def _complete(row: Fact) -> None:
    """Fill in what follows from the other fields."""
    match row:
        case models.DeliveryPoint() if row._state.adding and row.ean.isascii() and row.ean.isdigit():
            row.id = int(row.ean[:18])
        case models.PoolEntry(service=Service.DA_ID, baseline_method=""):
            row.baseline_method = BaselineMethod.HIGH_X_OF_Y_STAR
