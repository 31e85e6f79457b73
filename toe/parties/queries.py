from django.db.models import QuerySet

from toe.core.faults import RefusedError
from toe.market.errors import ErrorCode
from toe.market.values import quoted
from toe.parties.models import Event, Party, Token, Webhook, WebhookDelivery


def party_with_code(code: str, field: str = "") -> Party:
    party = Party.objects.filter(code=code).first()
    if party is None:
        raise RefusedError.because(f"There is no party {quoted(code)}.", field, ErrorCode.NOT_FOUND)
    return party


def codes() -> dict[int, str]:
    """Every party's code by its id."""
    return dict(Party.objects.values_list("pk", "code"))


def tokens(party: Party) -> QuerySet[Token]:
    return Token.objects.filter(party=party)


def events(party: Party) -> QuerySet[Event]:
    return Event.objects.filter(party=party)


def webhooks(party: Party) -> QuerySet[Webhook]:
    return Webhook.objects.filter(party=party, removed_at=None)


def webhook_deliveries(party: Party) -> QuerySet[WebhookDelivery]:
    return WebhookDelivery.objects.filter(webhook__party=party).select_related("event", "webhook")
