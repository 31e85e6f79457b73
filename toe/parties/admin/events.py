from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from toe.core.admin import HistoryAdmin, RecordAdmin, html_table, named_filter, page_action
from toe.core.admin.todo import Todo
from toe.core.requests import logged_in_actor
from toe.parties.models import DeliveryState, Event, Webhook, WebhookDelivery
from toe.parties.operations import webhooks


@admin.register(Event)
class EventAdmin(RecordAdmin):
    list_display = ["created_at", "party", "sequence", "type"]
    list_filter = ["type", "party"]
    ordering = ["-created_at"]
    fields = ["party", "sequence", "type", "created_at", "data"]


@admin.register(Webhook)
class WebhookAdmin(RecordAdmin, HistoryAdmin):
    fields = list_display = ["url", "party", "event_types", "created_at", "removed_at"]
    ordering = ["-created_at"]
    actions_detail = ["remove"]

    @page_action("Remove", permission="parties.change_webhook", when=lambda webhook: not webhook.removed_at)
    def remove(self, request: HttpRequest, webhook: Webhook) -> str:
        webhooks.remove(webhook, actor=logged_in_actor(request, "Removed in the admin"), at=timezone.now())
        return "Nothing more is sent to this webhook."


def undelivered(rows: QuerySet[WebhookDelivery]) -> QuerySet[WebhookDelivery]:
    return rows.filter(failures__gt=0, webhook__removed_at=None).exclude(state=DeliveryState.DELIVERED)


@admin.register(WebhookDelivery)
class WebhookDeliveryAdmin(RecordAdmin):
    list_display = ["event", "webhook", "state", "failures", "queued_at", "next_attempt_at"]
    list_filter = [named_filter("show", "trouble", undelivered=("Undelivered", undelivered)), "state"]
    ordering = ["-queued_at"]
    fields = [*list_display, "log"]
    actions = ["resend"]

    def log(self, delivery: WebhookDelivery) -> str:
        rows = [(attempt.attempted_at, attempt.status_code, attempt.error) for attempt in delivery.attempts.all()]
        return html_table(["When", "HTTP status", "Error"], rows, "Not tried yet.")

    @admin.action(description="Send again", permissions=["act"])
    def resend(self, request: HttpRequest, rows: QuerySet[WebhookDelivery]) -> None:
        live = list(rows.filter(webhook__removed_at=None))
        for delivery in live:
            webhooks.resend(delivery, actor=logged_in_actor(request), at=timezone.now())
        messages.success(request, f"{len(live)} queued again.")


TO_DO = [
    Todo(
        "Failures",
        "Undelivered webhooks",
        WebhookDelivery,
        lambda: undelivered(WebhookDelivery.objects.all()).count(),
        "?show=undelivered",
    )
]
