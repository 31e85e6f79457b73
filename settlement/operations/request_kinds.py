"""Settlement's part in requests: excluding a day, and the test that the baseline adjustment needs."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from registration.models import PoolEntry, Request
from registration.operations import requests as queue
from registration.operations.requests import Handler
from registration.queries import dated_parameters
from registration.rules.words import RequestKind
from settlement.models import AdjustmentTest, Exclusion
from settlement.operations import adjustments, exclusions
from settlement.rules.words import CIRCUMSTANCES
from toe.core.actors import Actor
from toe.core.facts import grouped
from toe.core.faults import Fault
from toe.market.errors import ErrorCode
from toe.market.time import DAY, day_of


def _entries(requests: Sequence[Request]) -> dict[tuple[int | None, int], list[PoolEntry]]:
    return grouped(PoolEntry.objects.filter(point__any={request.point for request in requests}), ("point", "fsp"))


# An exclusion. The details have `day` and `ground`, which is the exclusion's reason.


def _check_exclusions(requests: Sequence[Request]) -> Iterator[Fault]:
    entries, parameters = _entries(requests), dated_parameters()
    for request in requests:
        day = date.fromisoformat(request.details["day"])
        reach = PoolEntry(first_day=day, last_day=day + DAY * parameters.on(day).look_back_to_days)
        if not any(entry.shares_a_day_with(reach) for entry in entries[request.point, request.fsp_id]):
            yield Fault(
                "The point is not in your pool on any day whose baseline this day could be in.",
                "ean",
                ErrorCode.NOT_FOUND,
                request,
            )
        if request.details["ground"] in CIRCUMSTANCES and not request.reason:
            yield Fault("Say what happened, so that staff can review it.", "reason", subject=request)


def _add_exclusions(requests: Sequence[Request], *, actor: Actor, at: datetime) -> None:
    rows = [
        Exclusion(
            point_id=r.point or 0, day=date.fromisoformat(r.details["day"]), reason=r.details["ground"], fsp_id=r.fsp_id
        )
        for r in requests
    ]
    on_record = grouped(Exclusion.objects.filter(point__any={row.point_id for row in rows}), Exclusion.KEY)
    new = {key: same[0] for key, same in grouped(rows, Exclusion.KEY).items() if key not in on_record}
    exclusions.save(list(new.values()), actor=actor, at=at)


def _approve_without_review(requests: Sequence[Request], *, actor: Actor, at: datetime) -> None:
    """Whether an activation or a price holds is a matter of record, which each run tests.

    A day before the FSP's own is reviewed all the same, or asking would reveal its predecessor's activations.
    """
    entries = _entries(requests)

    def is_plain(request: Request) -> bool:
        day = date.fromisoformat(request.details["day"])
        is_own = any(entry.covers(day) for entry in entries[request.point, request.fsp_id])
        return is_own and request.details["ground"] not in CIRCUMSTANCES

    if plain := list(filter(is_plain, requests)):
        queue.approve(plain, actor=actor, at=at)
        decided = Request.objects.in_bulk([request.pk for request in plain])
        for request in plain:
            request.status, request.decided_at = decided[request.pk].status, decided[request.pk].decided_at


# The adjustment, which is asked for as a change to a pool entry.


def _for_adjustment(requests: Sequence[Request]) -> list[Request]:
    return [request for request in requests if request.details.get("adjustment")]


def _not_with_a_new_entry(requests: Sequence[Request]) -> Iterator[Fault]:
    for request in _for_adjustment(requests):
        yield Fault(
            "Ask for the adjustment as a change, once the point is in your pool.", "adjustment", subject=request
        )


def _check_adjustments(requests: Sequence[Request]) -> Iterator[Fault]:
    entries = _entries(requests)
    for request in _for_adjustment(requests):
        if not any(entry.covers(day_of(request.submitted_at)) for entry in entries[request.point, request.fsp_id]):
            yield from _not_with_a_new_entry([request])
        if not request.reason:
            yield Fault("Give a reason for the adjustment.", "reason", subject=request)


def _tests_not_passed(requests: Sequence[Request]) -> Iterator[Fault]:
    asking = {request.pk: request for request in _for_adjustment(requests)}
    for test in AdjustmentTest.objects.filter(request__in=list(asking), passed=False).defer("days"):
        failed = f"The adjustment test failed: it was better on {test.days_better} of {test.days_tested} days."
        yield Fault(
            failed if test.calculated_at else "The adjustment test is being calculated.",
            subject=asking[test.request_id],
        )


def _start_tests(requests: Sequence[Request], *, actor: Actor, at: datetime) -> None:
    adjustments.start_tests(_for_adjustment(requests), actor=actor, at=at)


HANDLERS = [
    Handler(RequestKind.EXCLUSION, _check_exclusions, apply=_add_exclusions, submitted=_approve_without_review),
    Handler(RequestKind.POOL_ENTRY, _not_with_a_new_entry),
    Handler(RequestKind.POOL_CHANGE, _check_adjustments, _tests_not_passed, submitted=_start_tests),
]
