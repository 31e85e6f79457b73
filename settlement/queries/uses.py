"""Whether a settlement run used a fact, which then cannot be deleted."""

from datetime import date, timedelta
from typing import Any

from django.db.models import Q

from activation.models import ActivatedPoint, Activation, PlantStart
from activation.models.contracts import Timed
from registration.models import NetOfftakeYear
from registration.queries import dated_parameters
from settlement.models import (
    CapacityAdjustment,
    CapacityEvent,
    CapacityExclusion,
    CapacityPoint,
    DeclaredPrice,
    FuturesPrice,
    PlatformPrice,
    Run,
    StatementEntry,
    Unavailability,
)
from settlement.models.exclusions import DayWithReason
from settlement.queries import runs
from settlement.rules.words import RunStatus
from toe.core.models import DatedFact
from toe.market.time import DAY, LAST_DAY, Month, day_of, day_start


def _days(fact: Any) -> tuple[date, date] | None:
    """The delivery days on which the fact can bear."""
    match fact:
        case DatedFact():
            return fact.first_day, fact.last_day or LAST_DAY
        case NetOfftakeYear():
            return date(fact.year, 1, 1), LAST_DAY
        case FuturesPrice():
            return Month.parse(fact.month).first_day, Month.parse(fact.month).last_day
        case Timed():
            return day_of(fact.start_at), day_of(fact.end_at)
        case PlatformPrice():
            return day_of(fact.start_at), day_of(fact.start_at)
        case StatementEntry():
            return fact.day, fact.day
        case PlantStart() if activation := Activation.objects.filter(fsp=fact.fsp_id, reference=fact.reference).first():
            return activation.day, activation.day
        case DayWithReason() | CapacityExclusion():
            return fact.day, fact.day + timedelta(dated_parameters().on(fact.day).look_back_to_days)
    return None


def run_using(fact: Any) -> Run | None:
    """By the fact as it is stored and every earlier version, so that moving its days first frees nothing."""
    versions = list(type(fact).history.filter(id=fact.pk))
    spans = [span for version in versions if (span := _days(version.instance))]
    if not spans:
        return None
    first_day, last_day = min(first for first, _ in spans), max(last for _, last in spans)
    could_have_seen = Q(planned_at__gte=min(version.history_date for version in versions)) | Q(planned_at=None)
    candidates = runs.runs().filter(could_have_seen, first_day__range=(first_day.replace(day=1), last_day))
    if isinstance(fact, DeclaredPrice | Unavailability):
        # A run during the month has checked nothing of the days to come, which a provider can still withdraw.
        begins = [version.start_at if isinstance(fact, Timed) else day_start(version.first_day) for version in versions]
        candidates = candidates.exclude(planned_at__lt=min(begins))
    point = fact.serializable_value("point") if "point" in fact.KEY else None
    for run in candidates.exclude(status=RunStatus.FAILED).order_by("first_day", "number"):
        start, end = day_start(max(first_day, run.first_day)), day_start(min(last_day, run.month.last_day) + DAY)
        if isinstance(fact, CapacityPoint | CapacityEvent | CapacityExclusion | CapacityAdjustment):
            if Run.objects.filter(pk=run.pk, capacity__points__contains=[{"point": point}]).exists():
                return run
        elif (
            point is None or ActivatedPoint.objects.filter(point=point, start_at__gte=start, start_at__lt=end).exists()
        ):
            return run
    return None


USES = run_using
