from toe.parties.models.access import AccessChange, Membership, Token, User
from toe.parties.models.answers import RememberedAnswer
from toe.parties.models.events import DeliveryState, Event, EventType, Webhook, WebhookAttempt, WebhookDelivery
from toe.parties.models.parties import Party, party_key, required_role

__all__ = [
    "AccessChange",
    "DeliveryState",
    "Event",
    "EventType",
    "Membership",
    "Party",
    "RememberedAnswer",
    "Token",
    "User",
    "Webhook",
    "WebhookAttempt",
    "WebhookDelivery",
    "party_key",
    "required_role",
]
