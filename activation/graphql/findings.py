from datetime import datetime

import strawberry

from activation import models
from activation.graphql.activations import ActivationNode
from activation.operations.justifications import justify
from activation.queries import visibility
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.market.identifiers import format_ean
from toe.parties.graphql.history import Change, history
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, given, mutation, optional

enum(models.JustificationStatus, "Where a justification stands.")


@strawberry.type
class Justified:
    status: models.JustificationStatus = field("Where its justification stands.")
    requested_at: datetime = field("When you were asked to justify it.")
    justification: str | None = derived("What you answered.", lambda finding: finding.justification or None)
    decision_reason: str | None = derived("What the operator said.", lambda finding: finding.decision_reason or None)
    history: list[Change] = history("status", "justification", "decision_reason")


@node_type(
    models.Deviation,
    "A notification 2 that differs much from the version before it. Unjustified, it is a ground for suspension.",
    key=("id",),
    visible=visibility.deviations,
)
class DeviationNode(Node, Justified):
    activation: ActivationNode = field("The activation.")
    eans: list[str] = derived("The points that differ much.", lambda deviation: list(map(format_ean, deviation.points)))
    justify_by: datetime = field("When the justification counts as absent.")


@strawberry.input(description="A justification. It replaces an earlier one until the operator has decided.")
class JustifyInput(Repeatable):
    id: strawberry.ID = field("The id of what you justify.")
    justification: str = field("What happened.")


@strawberry.type(description="The outcome for a deviation.")
class DeviationPayload(Payload):
    deviation: DeviationNode | None = optional("The deviation.")


@strawberry.type
class FindingQuery:
    @resolved(Connection[DeviationNode], "An FSP's deviations, newest first.")
    def deviations(self, info: Info, first: First = None, after: After = None) -> Page:
        rows = visibility.deviations(info.context.party).select_related("activation__fsp")
        return paginate(rows, ("-requested_at", "id"), first, after)


@strawberry.type
class FindingMutation:
    @mutation(DeviationPayload, "Justify a notification 2 that differs much.")
    @staticmethod
    def justify_deviation(context: Context, input: JustifyInput) -> Answer:
        deviation = given(context, models.Deviation, input.id)
        justify(deviation, input.justification, actor=context.actor, at=context.now)
        return {"deviation": deviation}
