import json

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from activation import models, queries
from activation.views.activations import volumes_table
from toe.core.admin import RecordAdmin, html_table, link, named_filter
from toe.core.admin.records import today_filter


@admin.register(models.Activation)
class ActivationAdmin(RecordAdmin):
    list_display = ["reference", "fsp", "service", "start_at", "end_at", "point_count"]
    list_filter = [today_filter("start_at"), "service", "fsp"]
    search_fields = ["reference"]
    ordering = ["-day", "-start_at"]
    fields = ["reference", "fsp", "service", "start_at", "end_at", "messages", "effective_volumes"]

    @admin.display(description="Points")
    def point_count(self, activation: models.Activation) -> int:
        return len(activation.points)

    def messages(self, activation: models.Activation) -> str:
        sent = activation.notifications.order_by("received_at", "pk")
        rows = [(link(row), row.received_at, row.status, row.version, row.reason) for row in sent]
        return html_table(["Message", "Received", "Outcome", "Version", "Reason"], rows)

    def effective_volumes(self, activation: models.Activation) -> str:
        version = queries.effective(activation)
        return volumes_table(version.volumes) if version else "None yet."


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
            return format_html('<code class="toe-wide">{}</code>', json.dumps(notification.content)[:20_000])
        return volumes_table(notification.volumes)
