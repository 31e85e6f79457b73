"""Keeping months up to date without anybody asking."""

import logging
from contextlib import suppress
from datetime import datetime, time

from settlement.models import Run, Staleness
from settlement.operations import runs
from settlement.queries import months, staleness
from settlement.queries.runs import published
from toe.core.actors import Actor, Door
from toe.core.database import snapshot
from toe.core.faults import RefusedError
from toe.market.time import at_clock_time, day_of
from toe.parties.models import Party

logger = logging.getLogger(__name__)

NIGHT = time(3), time(5)

#: Up to this many deliveries, comparing is quick enough for somebody who waits for a page.
_COMPARED_AT_ONCE = 20_000


def staleness_of(run: Run, *, waiting: bool = False) -> Staleness:
    """What changed since a finished run. For somebody `waiting`, a large run is as the last sweep found it."""
    known = Staleness.objects.filter(run=run).first()
    if waiting and run.counts.get("deliveries", 0) > _COMPARED_AT_ONCE:
        return known or Staleness(run=run, reasons=[], parties=[])
    with snapshot():
        stamp = staleness.stamp(run)
        if known and known.stamp == stamp:
            return known
        reasons, parties = staleness.compare(run)
    found = Staleness(run=run, stamp=stamp, reasons=reasons, parties=sorted(parties))
    Staleness.objects.bulk_create(
        [found], update_conflicts=True, update_fields=["stamp", "reasons", "parties"], unique_fields=["run"]
    )
    return found


def is_out_of_date_for(party: Party, run: Run) -> bool:
    """Only by changes to the party's own part: that a competitor's data changed is none of its business."""
    replaced = published().filter(first_day=run.first_day, number__gt=run.number).exists()
    return replaced or party.pk in staleness_of(run, waiting=True).parties


def check_months(now: datetime) -> None:
    """Compare each month's last runs with the data. At night, also draft the months that need a run, once each."""
    today = day_of(now)
    night_starts, night_ends = (at_clock_time(today, clock) for clock in NIGHT)
    for state in months.states():
        stale = {run: staleness_of(run).reasons for run in {state.latest, state.published} if run}
        if not night_starts <= now < night_ends:
            continue
        drafted_tonight = Run.objects.filter(
            first_day=state.month.first_day, door=Door.TASK, started_at__gte=night_starts
        )
        if (state.latest is None or stale[state.latest]) and not drafted_tonight.exists():
            with suppress(RefusedError):  # One is running.
                runs.start(state.month, actor=Actor.task("Nightly draft"), at=now)
        if state.is_urgent(today):
            logger.warning("The totals of %s are due by %s, and no run is published.", state.month, state.deadline)
