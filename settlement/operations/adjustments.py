"""The test by which a point gets the baseline adjustment, and the review by which it can lose it."""

from collections.abc import Sequence
from datetime import date, datetime
from enum import StrEnum
from typing import Any

from django.db import transaction

from activation.models import JustificationStatus
from activation.operations import justifications
from registration.models import PoolEntry, Request
from registration.operations import register
from registration.queries import dated_parameters
from registration.rules.words import RequestStatus
from settlement.models import AdjustmentReview, AdjustmentTest, Delivery
from settlement.queries import lab
from settlement.queries.explanation import Explanation
from settlement.rules import accuracy
from toe.api.keys import node_id
from toe.core import facts
from toe.core.actors import Actor
from toe.core.database import Lock, lock
from toe.core.faults import RefusedError
from toe.core.jobs import wake
from toe.core.models import during
from toe.market.identifiers import format_ean
from toe.market.time import DAY, day_of, days_between
from toe.market.words import Service
from toe.parties.models import EventType
from toe.parties.operations.events import emit


class DayOutcome(StrEnum):
    BETTER = "better"
    NOT_BETTER = "not_better"
    ACTIVATION_DAY = "activation_day"
    LEFT_OUT = "left_out"
    LACKS_READINGS = "lacks_readings"


def start_tests(requests: Sequence[Request], *, actor: Actor, at: datetime) -> None:
    tests = [AdjustmentTest(request=request) for request in requests]
    facts.create(tests, actor=actor, at=at)
    for test in tests:
        wake("settlement.tasks.run_adjustment_test", test.pk)


@transaction.atomic
def repeat_test(test: AdjustmentTest, left_out: Sequence[date], *, actor: Actor, at: datetime) -> None:
    if test.request.status != RequestStatus.PENDING:
        raise RefusedError.because(f"The request is already {test.request.status}.")
    facts.update([test], left_out=sorted(set(left_out)), calculated_at=None, passed=False, actor=actor, at=at)
    wake("settlement.tasks.run_adjustment_test", test.pk)


@transaction.atomic
def run_test(test_id: int, *, at: datetime) -> None:
    test = AdjustmentTest.objects.filter(pk=test_id, calculated_at=None).select_for_update(skip_locked=True).first()
    if test is None:
        return
    request = test.request
    point, asked_on = request.point or 0, day_of(request.submitted_at)
    parameters = dated_parameters().on(asked_on)
    days = days_between(asked_on - DAY * parameters.adjustment_test_days, asked_on - DAY)
    skipped = dict.fromkeys(test.left_out, DayOutcome.LEFT_OUT) | dict.fromkeys(
        lab.activation_days(point, days), DayOutcome.ACTIVATION_DAY
    )
    entries = PoolEntry.objects.filter(
        during(date.fromisoformat(request.details["first_day"])), point=point, service=Service.DA_ID
    )
    monday = request.details.get("monday_category", entries.filter(monday_category=True).exists())
    variants = [lab.Options(monday, adjustment) for adjustment in (False, True)]
    errors = lab.daily_errors(point, request.fsp_id, [day for day in days if day not in skipped], variants)
    better = {day: adjusted.squares < plain.squares for day, (plain, adjusted) in errors.items()}

    def row(day: date) -> dict[str, Any]:
        if day not in errors:
            return {"day": str(day), "outcome": skipped.get(day, DayOutcome.LACKS_READINGS)}
        outcome = DayOutcome.BETTER if better[day] else DayOutcome.NOT_BETTER
        return {
            "day": str(day),
            "outcome": outcome,
            "plain_rmse": errors[day][0].rmse,
            "adjusted_rmse": errors[day][1].rmse,
        }

    counts = {
        "days_tested": len(better),
        "days_better": sum(better.values()),
        "passed": accuracy.passes(better.values(), parameters),
    }
    facts.update(
        [test], days=list(map(row, days)), calculated_at=at, **counts, actor=Actor.task("Adjustment test"), at=at
    )


@transaction.atomic
def ask_to_justify(deliveries: Sequence[Delivery], *, actor: Actor, at: datetime) -> list[AdjustmentReview]:
    """Those of the deliveries whose factor is beyond the limit, and that have not been asked about."""
    lock(Lock.FINDINGS)
    reviews: dict[tuple[int, int], AdjustmentReview] = {}
    for delivery in (delivery for delivery in deliveries if delivery.needs_justification):
        same = {"activation": delivery.activation, "point_id": delivery.point_id}
        if not AdjustmentReview.objects.filter(**same).exists() and (adjustment := Explanation.of(delivery).adjustment):
            review = AdjustmentReview(**same, factor_percent=adjustment.factor_percent, requested_at=at)
            reviews[delivery.activation_id, delivery.point_id] = review
    facts.create(list(reviews.values()), actor=actor, at=at)
    emit(EventType.JUSTIFICATION_REQUESTED, [_told(review, about="ADJUSTMENT") for review in reviews.values()], at=at)
    return list(reviews.values())


@transaction.atomic
def withdraw(
    review: AdjustmentReview, first_day: date, creg_told_on: date, reason: str, *, actor: Actor, at: datetime
) -> None:
    """Take the option off the FSP's entries for the point. What was delivered before that day still settles with it."""
    lock(Lock.REGISTER)
    justifications.decide(review, JustificationStatus.REFUSED, reason, actor=actor, at=at)
    facts.update([review], withdrawn_from=first_day, creg_told_on=creg_told_on, actor=actor, at=at)
    entries = PoolEntry.objects.filter(
        during(first_day, date.max), point=review.point_id, fsp=review.activation.fsp_id, adjustment=True
    )
    register.save(
        [row for entry in entries for row in register.split(entry, first_day, {"adjustment": False})],
        actor=actor,
        at=at,
    )
    emit(EventType.ADJUSTMENT_WITHDRAWN, [_told(review, firstDay=first_day, reason=reason)], at=at)


def _told(review: AdjustmentReview, **more: Any) -> tuple[int, dict[str, Any]]:
    head = {"id": node_id("AdjustmentReview", review.pk), "reference": review.activation.reference}
    return review.activation.fsp_id, head | {"eans": [format_ean(review.point_id)], **more}
