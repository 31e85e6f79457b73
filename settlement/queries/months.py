"""Where each month stands."""

from dataclasses import dataclass
from datetime import date, timedelta

from activation.models import Activation, Bid
from registration.queries import dated_parameters
from settlement.models import CapacityPoint, PriceDay, Run, StatementEntry
from settlement.queries import runs
from settlement.rules.words import RunStatus
from toe.market.time import Month

WARNING = timedelta(days=14)


@dataclass(frozen=True)
class MonthState:
    month: Month
    #: Its totals are due by the end of this day.
    deadline: date
    #: The last that has results, the last of any status, and the last that parties see.
    latest: Run | None
    newest: Run | None
    published: Run | None

    def is_urgent(self, today: date) -> bool:
        return self.published is None and self.deadline - today <= WARNING


def states() -> list[MonthState]:
    """Of months with an activation, a bid, a statement entry, a capacity unit and prices, or a run, newest first."""
    every_run = list(runs.runs().defer("parameters", "tariffs").order_by("-number"))
    first_days = {*Activation.objects.dates("day", "month"), *(run.first_day for run in every_run)}
    first_days |= {day for model in (Bid, StatementEntry) for day in model.objects.dates("day", "month")}
    units = list(CapacityPoint.objects.values_list("first_day", "last_day").distinct())
    priced = PriceDay.objects.dates("day", "month") if units else ()
    first_days |= {day for day in priced if any(first.replace(day=1) <= day <= (last or day) for first, last in units)}
    parameters, found = dated_parameters(), []
    for month in map(Month, sorted(first_days, reverse=True)):
        its = [run for run in every_run if run.first_day == month.first_day]
        found.append(
            MonthState(
                month,
                deadline=month.plus(parameters.on(month.last_day).totals_due_months).last_day,
                latest=next((run for run in its if run.status in runs.FINISHED), None),
                newest=next(iter(its), None),
                published=next((run for run in its if run.status == RunStatus.PUBLISHED), None),
            )
        )
    return found
