import json
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from activation import models, queries
from activation.admin.requests import MAY_REQUEST, ProlongForm, ReserveForm, issue_from_form
from activation.views.activations import describe_request, volumes_table
from toe.core.admin import RecordAdmin, html_table, link, named_filter, page_action
from toe.core.admin.records import today_filter
from toe.market.words import Service


@admin.register(models.Activation)
class ActivationAdmin(RecordAdmin):
    list_display = ["reference", "fsp", "service", "start_at", "end_at", "point_count"]
    list_filter = [today_filter("start_at"), "service", "fsp"]
    search_fields = ["reference"]
    ordering = ["-day", "-start_at"]
    fields = ["reference", "fsp", "service", "start_at", "end_at", "requested", "messages", "effective_volumes"]
    actions_list = ["request_reserve"]
    actions_detail = ["prolong"]

    @admin.display(description="Points")
    def point_count(self, activation: models.Activation) -> int:
        return len(activation.points)

    def requested(self, activation: models.Activation) -> str:
        return (
            "No: the FSP announced it." if activation.service == Service.DA_ID else describe_request(activation.request)
        )

    @page_action("Request strategic reserve", form=ReserveForm, permission=MAY_REQUEST)
    def request_reserve(self, request: HttpRequest, _: None, **values: Any) -> str:
        return issue_from_form(
            request, [(values["fsp"], "", values["mw"])], values, price_eur_mwh=values["price_eur_mwh"]
        )

    @page_action("Prolong", form=ProlongForm, permission=MAY_REQUEST, when=lambda row: row.service != Service.DA_ID)
    def prolong(self, request: HttpRequest, activation: models.Activation, **values: Any) -> str:
        first = activation.request
        wanted = activation.fsp, first.bid.reference if first.bid else "", values["mw"]
        terms = {"is_direct": first.is_direct, "price_eur_mwh": first.price_eur_mwh}
        return issue_from_form(request, [wanted], values | {"start": activation.end_at}, **terms)

    def messages(self, activation: models.Activation) -> str:
        sent = activation.notifications.order_by("received_at", "pk")
        rows = [(link(row), row.received_at, row.status, row.version, row.reason) for row in sent]
        return html_table(["Message", "Received", "Outcome", "Version", "Reason"], rows)

    def effective_volumes(self, activation: models.Activation) -> str:
        version = queries.effective(activation)
        return volumes_table(version.volumes) if version else "None yet."


def as_sent(rejected: models.Notification | models.Bid) -> str:
    return format_html('<code class="toe-wide">{}</code>', json.dumps(rejected.content)[:20_000])


Outcome = named_filter(
    "outcome",
    "outcome",
    accepted=("Accepted", lambda rows: rows.filter(code="")),
    rejected=("Rejected", lambda rows: rows.exclude(code="")),
)


@admin.register(models.Notification)
class NotificationAdmin(RecordAdmin):
    list_display = ["received_at", "fsp", "reference", "type", "status", "code", "version", "is_test"]
    list_filter = [Outcome, today_filter("received_at"), "is_test", "type", "fsp"]
    search_fields = ["reference"]
    ordering = ["-received_at"]
    fields = ["fsp", "activation", "type", "received_at", "status", "code", "reason", "version", "warnings"]
    fields += ["actor", "door", "sent"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[models.Notification]:
        return super().get_queryset(request).defer("packed_watts", "content")

    def sent(self, notification: models.Notification) -> str:
        if notification.code:
            return as_sent(notification)
        return volumes_table(notification.volumes)
