from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone

from activation import models
from activation.operations import findings, justifications
from activation.queries import versions
from toe.core.admin import FactAdmin, HistoryAdmin, ReasonForm, RecordAdmin, html_table, page_action
from toe.core.admin.records import today_filter
from toe.core.requests import logged_in_actor
from toe.market.identifiers import format_ean
from toe.market.time import format_clock

_CHANGES_SHOWN = 500


@admin.register(models.MissingNotification)
class MissingNotificationAdmin(RecordAdmin, HistoryAdmin):
    fields = list_display = ["activation", "type", "due_at", "excuse"]
    list_select_related = ["activation__fsp"]
    list_filter = [today_filter("due_at"), "type"]
    ordering = ["-due_at"]


class JustifiedAdmin(RecordAdmin, HistoryAdmin):
    list_filter = ["status"]
    ordering = ["-requested_at"]

    def decide(self, request: HttpRequest, finding: Any, status: models.JustificationStatus, reason: str) -> str:
        justifications.decide(finding, status, reason, actor=logged_in_actor(request, reason), at=timezone.now())
        return f"The justification is {status}."


def is_open(finding: models.Justified) -> bool:
    return finding.is_open


@admin.register(models.Deviation)
class DeviationAdmin(JustifiedAdmin):
    list_display = ["activation", "status", "requested_at", "justify_by"]
    list_select_related = ["activation__fsp"]
    fields = [*list_display, "justification", "decision_reason", "differences"]
    actions_detail = ["accept", "refuse"]

    def differences(self, deviation: models.Deviation) -> str:
        sent, eans = versions.versions(deviation.activation), set(map(format_ean, deviation.points))
        changes = versions.changes(deviation.activation, versions.before_closing(sent), sent[-1])
        rows = [(c.ean, format_clock(c.start), c.before_mw, c.after_mw) for c in changes if c.ean in eans]
        return html_table(["EAN", "Start", "Before (MW)", "Notification 2 (MW)"], rows[:_CHANGES_SHOWN])

    @page_action("Accept", form=ReasonForm, permission="activation.change_deviation", when=is_open)
    def accept(self, request: HttpRequest, deviation: models.Deviation, reason: str) -> str:
        return self.decide(request, deviation, models.JustificationStatus.ACCEPTED, reason)

    @page_action(
        "Refuse",
        form=ReasonForm,
        permission="activation.change_deviation",
        when=is_open,
        explanation="A suspension is proposed for each of the points.",
    )
    def refuse(self, request: HttpRequest, deviation: models.Deviation, reason: str) -> str:
        return self.decide(request, deviation, models.JustificationStatus.REFUSED, reason)


@admin.register(models.Outage)
class OutageAdmin(FactAdmin):
    save_operation = staticmethod(findings.save_outages)
    fields = list_display = ["start_at", "end_at", "description"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """What it excused stays excused."""
        return False
