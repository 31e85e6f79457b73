"""The forms with which staff issue requests."""

import secrets
from collections.abc import Sequence
from datetime import UTC
from decimal import Decimal
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils import timezone
from unfold.widgets import UnfoldAdminTextInputWidget

from activation.operations.requests import Order, issue
from registration.admin.base import party_choice
from toe.core.admin import ActionForm
from toe.core.fields import Valid
from toe.core.requests import logged_in_actor
from toe.market.quantities import to_millionths
from toe.market.time import BRUSSELS, QUARTER
from toe.market.values import listed
from toe.market.words import Role
from toe.parties.models import Party

MAY_REQUEST = "activation.add_activationrequest"


class ProlongForm(ActionForm):
    quarters = forms.IntegerField(label="Quarter-hours", min_value=1, max_value=100, initial=1)
    mw = forms.DecimalField(label="Volume (MW)", help_text="Positive is upward.", validators=[Valid(to_millionths)])


class RequestForm(ProlongForm):
    field_order = ["start"]

    start = forms.DateTimeField(
        widget=UnfoldAdminTextInputWidget,
        help_text="Brussels time, such as 2025-03-19 17:00. In the repeated October hour, add +02:00 or +01:00.",
    )


class BidRequestForm(RequestForm):
    is_direct = forms.BooleanField(label="Direct activation", required=False, initial=True)


class ReserveForm(RequestForm):
    fsp = party_choice(Role.FSP, "FSP")
    price_eur_mwh = forms.DecimalField(label="Price (EUR/MWh)", required=False, validators=[Valid(to_millionths)])


def issue_from_form(
    request: HttpRequest, wanted: Sequence[tuple[Party, str, Decimal]], values: dict[str, Any], **terms: Any
) -> str:
    """`wanted` has each provider with its bid, if any, and the volume."""
    now, start = timezone.now(), values["start"].astimezone(UTC)
    period = start, start + QUARTER * values["quarters"]
    # Not a serial number, which would count the competitors' activations.
    orders = [
        Order(
            fsp,
            f"R-{start.astimezone(BRUSSELS):%Y%m%d-%H%M}-{secrets.token_hex(3)}",
            bid,
            *period,
            to_millionths(mw),
            now,
            **terms,
        )
        for fsp, bid, mw in wanted
    ]
    issue(orders, actor=logged_in_actor(request), at=now)
    return f"Requested: {listed([f'{order.reference} of {order.fsp}' for order in orders], 'and')}."
