from collections.abc import Sequence
from datetime import datetime

from settlement.models.exclusions import DayWithReason
from toe.core import facts
from toe.core.actors import Actor
from toe.parties.operations.parties import missing_roles


def save(rows: Sequence[DayWithReason], *, actor: Actor, at: datetime) -> facts.Saved:
    """Put exclusions or circumstances on record. Whether a reason holds is tested for each activation."""
    return facts.save(rows, actor=actor, at=at, before=[missing_roles])
