from datetime import datetime
from decimal import Decimal

import strawberry

from activation.graphql.activations import ActivationNode, NotificationNode
from activation.graphql.messages import answer_with
from activation.models import Activation
from activation.operations.notifications import receive_notification
from activation.operations.requests import refuse_request
from activation.rules.messages import Message, NotificationType
from toe.api.context import Context
from toe.api.fields import field
from toe.core.database import rehearsal
from toe.market.quantities import to_millionths
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, mutation, optional, parsed


@strawberry.input(description="One point's volumes.")
class PointVolumesInput:
    ean: str = field("The point's EAN.")
    mw: list[Decimal] = field("A volume for each quarter-hour from `start`. Positive is upward.")


@strawberry.input(
    description="A notification for every quarter-hour. Only the answer to a request can leave points out."
)
class SendFspNotificationInput(Repeatable):
    reference: str = field("Your own name for a DA/ID activation, or the reference of a request.")
    type: NotificationType = field("Which notification it is.")
    start: datetime = field("T: the start of the first quarter-hour.")
    points: list[PointVolumesInput] = field("The points.")
    total_mw: list[Decimal] | None = optional("The sum for each quarter-hour, as a check.")
    is_test: bool = optional("A round of the communication test: 0, 1 and 2 at any time, with no market effect.", False)
    dry_run: bool = optional("Only check the message, as if it were sent now.", False)


@strawberry.type(description="The outcome of a notification. A rejected one is stored too, and has `errors`.")
class SendFspNotificationPayload(Payload):
    notification: NotificationNode | None = optional("The accepted message. Null for a dry run.")
    warnings: list[str] = field("What is odd about an accepted message.", default_factory=list)


@strawberry.input(description="A refusal of some of a flex request.")
class RefuseActivationInput(Repeatable):
    reference: str = field("The reference of the request.")
    mw: Decimal = field("How much you refuse: at most its `refusableMw`.")


@strawberry.type(description="The outcome of a refusal.")
class RefuseActivationPayload(Payload):
    activation: ActivationNode | None = optional("The activation.")


@strawberry.type
class NotificationMutation:
    @mutation(
        RefuseActivationPayload,
        "As an FSP, refuse a flex request while a bid of the day before still rests.",
        urgent=True,
    )
    @staticmethod
    def refuse_activation(context: Context, input: RefuseActivationInput) -> Answer:
        watts = parsed(to_millionths, input.mw, "mw")
        activation = refuse_request(context.party, input.reference, watts, actor=context.actor, received_at=context.now)
        return {"activation": Activation.objects.get(pk=activation.pk)}

    @mutation(
        SendFspNotificationPayload, "As an FSP, send a notification. It is judged at its time of arrival.", urgent=True
    )
    @staticmethod
    def send_fsp_notification(context: Context, input: SendFspNotificationInput) -> Answer:
        points = [(point.ean, point.mw) for point in input.points]
        message = Message(input.reference, input.type, input.start, points, input.total_mw, input.is_test)
        with rehearsal(undo=input.dry_run):
            stored = receive_notification(context.party, message, actor=context.actor, received_at=context.now)
        return answer_with("notification", stored, input.dry_run)
