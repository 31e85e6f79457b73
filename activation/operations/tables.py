"""Making the source BRPs' tables."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from django.db.models import Q

from activation.models import BrpNotification, Deadline, Duty
from activation.queries.tables import Perimeters, last_pool_change, latest_tables
from activation.rules import tables
from toe.api.keys import node_id
from toe.market.quantities import pack
from toe.parties.models import EventType
from toe.parties.operations.events import emit


def make(deadlines: Sequence[Deadline], now: datetime) -> None:
    """Make the tables of these moments, and remake those that a message stored since should have been in."""
    to_tell = {deadline.due_at for deadline in deadlines if deadline.duty == Duty.TABLE and not deadline.is_history}
    instants = {deadline.due_at for deadline in deadlines if deadline.duty == Duty.TABLE}
    for is_history in (True, False):
        stale = _made_since([one for one in deadlines if one.duty == Duty.RECHECK and one.is_history == is_history])
        instants |= stale
        to_tell |= set() if is_history else stale
    # After an outage, a table is made from the register as it stood. History has only the register of today.
    changed_at = last_pool_change(min(to_tell), now) if to_tell else None
    overtaken = {instant for instant in to_tell if changed_at and instant < changed_at}
    new = _new_tables(instants - overtaken, None, now)
    new += [table for instant in sorted(overtaken) for table in _new_tables({instant}, instant, now)]
    BrpNotification.objects.bulk_create(new)
    told = sorted((table for table in new if table.due_at in to_tell), key=lambda table: table.due_at)
    emit(EventType.TABLE_DUE, ((table.brp_id, _told(table)) for table in told), at=now)


def _new_tables(instants: set[datetime], known_at: datetime | None, now: datetime) -> list[BrpNotification]:
    if not instants:
        return []
    causes = Deadline.objects.filter(duty=Duty.TABLE, due_at__any=instants)
    due = list(causes.values_list("due_at", "activation", "activation__day"))
    perimeters = Perimeters({day for _, _, day in due}, known_at)
    days: dict[tuple[datetime, int], set[date]] = defaultdict(set)
    for due_at, activation, day in due:
        for brp in perimeters.brps_of(activation):
            days[due_at, brp].add(day)

    made = {(t.due_at, t.brp_id): t for t in latest_tables(BrpNotification.objects.filter(due_at__any=instants))}
    new = []
    for (due_at, brp), its_days in sorted(days.items()):
        packed = pack(tables.rows(list(perimeters.listings(brp, its_days, due_at))))
        before = made.get((due_at, brp))
        if before is None or bytes(before.packed_rows) != packed:
            span = {"first_day": min(its_days), "last_day": max(its_days)}
            version = before.version + 1 if before else 1
            new.append(
                BrpNotification(brp_id=brp, due_at=due_at, version=version, made_at=now, packed_rows=packed, **span)
            )
    return new


def _made_since(rechecks: Sequence[Deadline]) -> set[datetime]:
    """The moments whose tables were made without the rechecked messages, although those came in time."""
    earliest: dict[date, datetime] = {}
    for recheck in rechecks:
        earliest[recheck.activation.day] = min(recheck.due_at, earliest.get(recheck.activation.day, recheck.due_at))
    affected = Q(pk__in=[])
    for day, received_at in earliest.items():
        affected |= Q(activation__day=day, due_at__gte=received_at)
    return set(
        Deadline.objects.filter(affected, duty=Duty.TABLE, done_at__isnull=False).values_list("due_at", flat=True)
    )


def _told(table: BrpNotification) -> dict[str, Any]:
    rows = [{"start": r.start, "mw": r.mw, "maxDownMw": r.max_down_mw, "maxUpMw": r.max_up_mw} for r in table.rows()]
    id = node_id("BrpNotification", table.due_at, table.version)
    return {"id": id, "dueAt": table.due_at, "version": table.version, "quarterHours": rows}
