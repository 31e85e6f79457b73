"""Whether an FSP and its points may be activated."""

from collections.abc import Collection
from datetime import date

from django.db.models import Q

from registration.models import CommunicationTest, FspAgreement, Suspension
from registration.rules.suspensions import needs_new_test
from toe.market.words import Service


def passed_tests(fsp: int, service: str = Service.DA_ID) -> list[date]:
    """The days of the FSP's passed communication tests, ascending."""
    in_agreements = FspAgreement.objects.filter(fsp=fsp, service=service, communication_test_on__isnull=False)
    recorded = CommunicationTest.objects.filter(fsp=fsp).values_list("passed_on", flat=True)
    return sorted(recorded.union(in_agreements.values_list("communication_test_on")))


def barred(fsp: int, points: Collection[int], day: date) -> dict[int, str]:
    """For each of the FSP's points that is suspended on the day, a sentence."""
    not_lifted = Q(lifted_from=None) | Q(lifted_from__gt=day)
    started = list(Suspension.objects.filter(not_lifted, point__any=points, first_day__lte=day))
    tests = passed_tests(fsp) if started else []
    last_test = max((passed for passed in tests if passed <= day), default=date.min)
    found = {}
    for suspension in started:
        if suspension.covers(day):
            found[suspension.point_id] = f"It is suspended from DA/ID up to {suspension.last_day}."
        elif needs_new_test(suspension.ground) and suspension.fsp_id == fsp and last_test < suspension.first_day:
            found.setdefault(suspension.point_id, "It returns once you have repeated the communication test.")
    return found
