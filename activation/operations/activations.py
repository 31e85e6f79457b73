"""Creating an activation, whether a notification 0 or a request announces it."""

from datetime import datetime

from activation.models import ActivatedPoint, Activation, Duty
from activation.rules import windows
from activation.rules.messages import Period
from toe.core.database import copy_in
from toe.market.parameters import Parameters
from toe.market.quantities import Integers, pack
from toe.parties.models import Party


def create(
    fsp: Party, reference: str, service: str, period: Period, points: Integers, at: datetime, is_test: bool = False
) -> Activation:
    span = {"day": period.day, "start_at": period.start, "end_at": period.end}
    activation = Activation.objects.create(
        fsp=fsp,
        reference=reference,
        service=service,
        created_at=at,
        packed_points=pack(points),
        is_test=is_test,
        **span,
    )
    if not is_test:
        rows = ((activation.pk, point, service, period.start, period.end) for point in points.tolist())
        copy_in(ActivatedPoint, ["activation", "point", "service", "start_at", "end_at"], rows)
    return activation


def first_duties(activation: Activation, parameters: Parameters) -> list[tuple[Duty, datetime, str]]:
    moments = windows.table_moments(activation.service, activation.period, activation.created_at, parameters)
    inspections = [(Duty.INSPECT, window.closes, str(kind)) for kind, window in activation.expected(parameters).items()]
    return [(Duty.RECHECK, activation.created_at, ""), *((Duty.TABLE, moment, "") for moment in moments), *inspections]
