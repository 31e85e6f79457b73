from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from activation import models
from activation.admin.activations import Outcome, as_sent
from activation.admin.requests import MAY_REQUEST, BidRequestForm, issue_from_form
from activation.views.bids import STRETCH_COLUMNS, stretches
from toe.core.admin import RecordAdmin, html_table, page_action
from toe.core.admin.records import today_filter
from toe.market.identifiers import format_ean
from toe.market.quantities import from_millionths, unpack
from toe.market.time import format_clock, quarter_start, quarters_of
from toe.market.words import Service


@admin.register(models.Bid)
class BidAdmin(RecordAdmin):
    list_display = ["reference", "fsp", "day", "service", "product", "received_at", "status", "code", "version"]
    list_filter = [Outcome, "service", "product", "fsp"]
    search_fields = ["reference"]
    ordering = ["-day", "-pk"]
    fields = [*list_display, "reason", "plant", "max_quarters", "warnings", "actor", "door", "points", "offered"]
    actions_detail = ["request_it"]

    def points(self, bid: models.Bid) -> str:
        return " ".join(map(format_ean, unpack(bid.packed_points).tolist()))

    def offered(self, bid: models.Bid) -> str:
        if bid.code:
            return as_sent(bid)
        return html_table(STRETCH_COLUMNS, stretches(bid), "Nothing: it is withdrawn.")

    @page_action(
        "Request",
        form=BidRequestForm,
        permission=MAY_REQUEST,
        when=lambda bid: bid.service == Service.MFRR and not bid.code,
        explanation="The request is on the bid's latest version, whatever its place in the merit order.",
    )
    def request_it(self, request: HttpRequest, bid: models.Bid, **values: Any) -> str:
        return issue_from_form(request, [(bid.fsp, bid.reference, values["mw"])], values, is_direct=values["is_direct"])


@admin.register(models.Shortfall)
class ShortfallAdmin(RecordAdmin):
    list_display = ["day", "fsp", "product", "for_plants", "reported_at"]
    list_filter = [today_filter("reported_at")]
    ordering = ["-day"]
    fields = [*list_display, "not_bid"]

    def not_bid(self, shortfall: models.Shortfall) -> str:
        missing = zip(quarters_of(shortfall.day), unpack(shortfall.packed_watts).tolist(), strict=True)
        return html_table(
            ["Start", "MW"], [(format_clock(quarter_start(q)), from_millionths(w)) for q, w in missing if w]
        )
