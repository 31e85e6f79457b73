from datetime import date, datetime
from typing import Annotated

from settlement.models import Run
from settlement.queries import runs
from toe.api.fields import about, derived, field, require_in_order
from toe.api.nodes import Node, node_type
from toe.market.time import Month
from toe.market.values import InvalidValueError

RunNumber = Annotated[int | None, about("A published run of the month. Without it, each month's latest.")]


@node_type(
    Run,
    "One published version of a month's settlement. It never changes.",
    key=("first_day", "number"),
    visible=lambda party: runs.published(),
)
class RunNode(Node):
    month: str = derived("The month, such as 2025-03.", lambda run: str(run.month))
    number: int = field("Runs count from 1 per month. Drafts that were never published leave gaps.")
    published_at: datetime = field("When it was published.")


def published_runs(first_day: date, last_day: date, number: int | None) -> list[Run]:
    """The runs that a list of results is asked from."""
    require_in_order(first_day, last_day)
    if number is None:
        return runs.latest_published(first_day, last_day)
    if Month.of(first_day) != Month.of(last_day):
        raise InvalidValueError("With `run`, firstDay and lastDay must be in one month.")
    return list(runs.published().filter(first_day=Month.of(first_day).first_day, number=number))
