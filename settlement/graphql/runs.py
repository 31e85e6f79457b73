from datetime import date, datetime
from typing import Annotated, Any

import strawberry

from settlement.models import Response, Run
from settlement.operations.responses import respond
from settlement.operations.upkeep import is_out_of_date_for
from settlement.queries import runs, visibility
from settlement.rules.words import ResponseStatus
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import about, derived, enum, field, require_in_order, resolved
from toe.api.nodes import Node, node_type
from toe.market.time import Month
from toe.market.values import InvalidValueError
from toe.parties.graphql.history import Change, history
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, given, mutation, optional
from toe.parties.graphql.tokens import IdInput

RunNumber = Annotated[int | None, about("A published run of the month. Without it, each month's latest.")]


MonthText = Annotated[str, about("The month, such as 2025-03.")]

enum(
    ResponseStatus, "Whether you accepted or disputed, and whether a dispute has its answer.", name="RunResponseStatus"
)


@node_type(Response, "Your acceptance or dispute of a run.", key=("id",), visible=visibility.responses)
class RunResponseNode(Node):
    status: ResponseStatus = field("What it is.")
    reason: str | None = derived("Why you disputed it.", lambda response: response.reason or None)
    created_at: datetime = field("When you sent it.")
    answer: str | None = derived("The operator's answer.", lambda response: response.answer or None)
    answered_at: datetime | None = field("When it came.")
    history: list[Change] = history("status", "reason", "answer")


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

    @strawberry.field(description="Whether data behind your part has changed since. A replaced run always is.")
    @staticmethod
    def is_out_of_date(root: Any, info: Info) -> bool:
        context = info.context
        return context.once(("out of date", root.pk), lambda: is_out_of_date_for(context.party, root))

    @resolved(list[RunResponseNode], "Your acceptances and disputes, oldest first. The last counts.")
    @staticmethod
    def responses(root: Any, info: Info) -> list[Response]:
        own = visibility.responses(info.context.party).filter(run=root).order_by("created_at")
        return info.context.once(("responses", root.pk), lambda: list(own))


def published_runs(first_day: date, last_day: date, number: int | None) -> list[Run]:
    """The runs that a list of results is asked from."""
    require_in_order(first_day, last_day)
    if number is None:
        return runs.latest_published(first_day, last_day)
    if Month.of(first_day) != Month.of(last_day):
        raise InvalidValueError("With `run`, firstDay and lastDay must be in one month.")
    return list(runs.published().filter(first_day=Month.of(first_day).first_day, number=number))


def published_or_none(month: str, number: int | None) -> Run | None:
    first_day = Month.parse(month).first_day
    return next(iter(published_runs(first_day, first_day, number)), None)


@strawberry.input(description="A dispute of your part of a run.")
class DisputeRunInput(Repeatable):
    id: strawberry.ID = field("The run's id.")
    reason: str = field("What you think is wrong.")


@strawberry.type(description="The outcome of an acceptance or dispute.")
class RunResponsePayload(Payload):
    run_response: RunResponseNode | None = optional("What was recorded.")


@strawberry.type
class RunQuery:
    @resolved(Connection[RunNode], "The published runs, newest first.")
    def runs(
        self,
        month: Annotated[str | None, about("Only this month, such as 2025-03.")] = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        rows = runs.published() if month is None else runs.published().filter(first_day=Month.parse(month).first_day)
        return paginate(rows, ("-first_day", "-number"), first, after)


@strawberry.type
class RunMutation:
    @mutation(RunResponsePayload, "Accept your part of a run.")
    @staticmethod
    def accept_run(context: Context, input: IdInput) -> Answer:
        run = given(context, Run, input.id)
        return {"run_response": respond(context.party, run, None, actor=context.actor, at=context.now)}

    @mutation(RunResponsePayload, "Dispute your part of a run.")
    @staticmethod
    def dispute_run(context: Context, input: DisputeRunInput) -> Answer:
        run = given(context, Run, input.id)
        return {"run_response": respond(context.party, run, input.reason, actor=context.actor, at=context.now)}
