"""Metering that a DSO delivers over the API."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

import numpy as np
from django.db import transaction

from registration.models import DeliveryPoint
from settlement.operations import series
from settlement.rules.words import Quality
from toe.core.actors import Actor
from toe.core.faults import Fault, refuse
from toe.market.errors import ErrorCode
from toe.market.identifiers import parse_ean
from toe.market.quantities import MISSING, pack, to_millionths
from toe.market.time import parse_quarter
from toe.market.values import InvalidValueError
from toe.market.words import Role
from toe.parties.models import Party
from toe.parties.operations.parties import require_role
from toe.tables.importing import next_import_id
from toe.tables.kinds import Outcome
from toe.tables.models import Import


@dataclass(frozen=True)
class Readings:
    ean: str
    start: datetime
    mw: Sequence[Decimal | None]
    quality: Quality


@transaction.atomic
def receive(dso: Party, sent: Sequence[Readings], *, actor: Actor, at: datetime) -> dict[str, int]:
    """All of it or nothing. Gives how many readings were new, changed, unchanged and missing."""
    require_role(dso, Role.DSO)
    own = set(
        DeliveryPoint.objects.filter(dso=dso, ean__any={one.ean[:19] for one in sent}).values_list("ean", flat=True)
    )
    found: dict[tuple[int, int], tuple[int, int]] = {}
    faults = []
    for index, one in enumerate(sent):
        try:
            if parse_ean(one.ean) not in own:
                faults.append(Fault("The point is not on your grid.", f"series.{index}.ean", ErrorCode.NOT_FOUND))
            for quarter, mw in enumerate(one.mw, start=parse_quarter(one.start.isoformat())):
                value = MISSING if mw is None else to_millionths(mw), one.quality.code
                if found.setdefault((int(one.ean), quarter), value) != value:
                    raise InvalidValueError("An earlier series gives another value for one of these quarter-hours.")
        except InvalidValueError as error:
            faults.append(Fault(str(error), f"series.{index}"))
    refuse(faults)
    table, import_id = (
        np.array([key + value for key, value in found.items()], np.int64).reshape(-1, 4),
        next_import_id(),
    )
    values = series.Values(table[:, 0], table[:, 1], table[:, 2], table[:, 3].astype(np.uint8))
    outcome = Outcome("readings", series.record_metering(values, import_id=import_id))
    if outcome.stored_anything:
        source = {"file_name": f"Sent by {dso}", "sha256": hashlib.sha256(pack(table)).hexdigest()}
        Import.objects.create(
            id=import_id, kind="metering", received_at=at, summary=str(outcome), **source, **actor.attribution()
        )
    return outcome.counts
