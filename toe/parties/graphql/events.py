from datetime import datetime
from typing import Annotated

import strawberry
from strawberry.scalars import JSON

from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import about, derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.parties import queries
from toe.parties.graphql.history import Change, history
from toe.parties.graphql.mutations import Answer, Payload, given, mutation, optional
from toe.parties.graphql.tokens import IdInput
from toe.parties.models import DeliveryState, Event, EventType, Webhook, WebhookDelivery
from toe.parties.operations import webhooks

enum(EventType, "What an event is about.")
enum(DeliveryState, "Where a webhook delivery stands.", name="WebhookDeliveryStatus")


@node_type(Event, "Something that your party should know.", key=("id",), visible=queries.events)
class EventNode(Node):
    sequence: int = field("Counts from 1 for your party, without gaps.")
    type: EventType = field("What it is about.")
    created_at: datetime = field("When it was recorded.")
    data: JSON = field("The details. The manual lists them for each type.")


@node_type(Webhook, "An address to which your events are sent.", key=("id",), visible=queries.webhooks)
class WebhookNode(Node):
    url: str = field("The address.")
    event_types: list[EventType] = field("The events that it gets. Empty means all.")
    created_at: datetime = field("When it was registered.")
    rotated_at: datetime | None = field("When its secret was last replaced.")
    history: list[Change] = history("url", "event_types", "rotated_at", "removed_at")


@strawberry.type(description="One call to a webhook.")
class WebhookAttempt:
    attempted_at: datetime = field("When it was made.")
    status_code: int | None = field("The receiver's HTTP status.")
    error: str | None = derived("Why there was no status.", lambda attempt: attempt.error or None)


@node_type(WebhookDelivery, "One event on its way to one webhook.", key=("id",), visible=queries.webhook_deliveries)
class WebhookDeliveryNode(Node):
    webhook: WebhookNode = field("The webhook.")
    event: EventNode = field("The event.")
    status: DeliveryState = derived("Where it stands.", lambda delivery: delivery.state)
    next_attempt_at: datetime | None = field("When it is tried next.")
    attempts: list[WebhookAttempt] = derived("The calls so far.", lambda delivery: delivery.attempts.all())


@strawberry.type
class EventQuery:
    @resolved(Connection[EventNode], "Your inbox, oldest first. Keep the last `sequence` to resume from it.")
    def events(
        self,
        info: Info,
        after_sequence: Annotated[int, about("Only later events.")] = 0,
        type: Annotated[EventType | None, about("Only this type.")] = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        events = queries.events(info.context.party).filter(sequence__gt=after_sequence)
        return paginate(events.filter(type=type) if type else events, ("sequence",), first, after)

    @resolved(Connection[WebhookNode], "Your webhooks.")
    def webhooks(self, info: Info, first: First = None, after: After = None) -> Page:
        return paginate(queries.webhooks(info.context.party), ("created_at", "id"), first, after)

    @resolved(Connection[WebhookDeliveryNode], "The log of your webhook deliveries, newest first.")
    def webhook_deliveries(
        self,
        info: Info,
        status: Annotated[DeliveryState | None, about("Only with this status.")] = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        rows = queries.webhook_deliveries(info.context.party).prefetch_related("attempts")
        return paginate(rows.filter(state=status) if status else rows, ("-event__sequence", "id"), first, after)


@strawberry.input(description="A new webhook. It takes no idempotency key, since its secret is shown once.")
class RegisterWebhookInput:
    url: str = field("A public https address.")
    event_types: list[EventType] | None = optional("The events to send. Without it, all.")


@strawberry.input(description="The webhook. It takes no idempotency key, since the new secret is shown once.")
class RotateWebhookSecretInput:
    id: strawberry.ID = field("Its id.")


@strawberry.type(description="The outcome for a webhook.")
class WebhookPayload(Payload):
    webhook: WebhookNode | None = optional("The webhook.")
    secret: str | None = optional("A new signing secret. It is not shown again.")


@strawberry.type(description="The outcome for a webhook delivery.")
class WebhookDeliveryPayload(Payload):
    webhook_delivery: WebhookDeliveryNode | None = optional("The delivery.")


@strawberry.type
class WebhookMutation:
    @mutation(WebhookPayload, "Have your events sent to an address.")
    @staticmethod
    def register_webhook(context: Context, input: RegisterWebhookInput) -> Answer:
        webhook = webhooks.register(
            context.party, input.url, input.event_types or (), actor=context.actor, at=context.now
        )
        return {"webhook": webhook, "secret": webhook.secret}

    @mutation(WebhookPayload, "Replace a webhook's secret. For 24 hours, messages are signed with both.")
    @staticmethod
    def rotate_webhook_secret(context: Context, input: RotateWebhookSecretInput) -> Answer:
        webhook = given(context, Webhook, input.id)
        webhooks.rotate_secret(webhook, actor=context.actor, at=context.now)
        return {"webhook": webhook, "secret": webhook.secret}

    @mutation(WebhookPayload, "Stop sending to a webhook. Its log stays.")
    @staticmethod
    def remove_webhook(context: Context, input: IdInput) -> Answer:
        webhook = given(context, Webhook, input.id)
        webhooks.remove(webhook, actor=context.actor, at=context.now)
        return {"webhook": webhook}

    @mutation(WebhookDeliveryPayload, "Send a delivery again, with retries for another three days.")
    @staticmethod
    def resend_webhook_delivery(context: Context, input: IdInput) -> Answer:
        delivery = given(context, WebhookDelivery, input.id)
        webhooks.resend(delivery, actor=context.actor, at=context.now)
        return {"webhook_delivery": delivery}
