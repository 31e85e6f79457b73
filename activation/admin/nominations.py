from django.contrib import admin

from activation import models
from activation.admin.activations import Outcome
from activation.queries import nominations
from activation.views.tables import rows_table
from toe.core.admin import RecordAdmin, html_table
from toe.market.quantities import from_millionths, unpack
from toe.market.time import format_clock


@admin.register(models.Nomination)
class NominationAdmin(RecordAdmin):
    list_display = ["day", "brp", "market", "received_at", "status", "code", "version"]
    list_filter = [Outcome, "market", "brp"]
    ordering = ["-received_at"]
    fields = [*list_display, "reason", "actor", "volumes"]

    def volumes(self, nomination: models.Nomination) -> str:
        day, brp = nomination.day, nomination.brp_id
        sums = nominations.sums_by_day(day, day, brp).get((brp, day), {})
        sent = map(from_millionths, unpack(nomination.packed_watts or b"").tolist())
        rows = [
            (format_clock(row.start), mw, row.total_mw, row.notified_mw, row.imbalance_mw)
            for row, mw in zip(nominations.quarter_hours(day, sums), sent, strict=False)
        ]
        names = ["This message", "Nominated in all", "Notified", "Day-ahead imbalance"]
        return html_table(["Start", *(f"{name} (MW)" for name in names)], [row for row in rows if any(row[1:])])


@admin.register(models.BrpNotification)
class BrpNotificationAdmin(RecordAdmin):
    list_display = ["due_at", "brp", "version", "made_at"]
    list_filter = ["brp"]
    ordering = ["-due_at"]
    fields = [*list_display, "table"]

    def table(self, table: models.BrpNotification) -> str:
        return rows_table(table)
