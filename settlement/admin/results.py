from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest

from registration.admin.base import SearchByEan
from settlement import models
from settlement.queries import runs
from toe.core.admin import RecordAdmin, html_table, megawatts_column
from toe.market.time import format_clock
from toe.market.words import label


class InRun(admin.SimpleListFilter):
    title = "run"
    parameter_name = "in_run"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterator[tuple[str, str]]:
        recent = runs.runs().filter(status__in=runs.FINISHED).order_by("-first_day", "-number")[:24]
        return ((str(run.pk), f"{run} ({run.status})") for run in recent)

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if (value := self.value()) is None:
            return queryset.filter(run__in=runs.runs().filter(status__in=runs.FINISHED).values("pk"))
        chosen = runs.runs().filter(status__in=runs.FINISHED, pk=int(value) if value.isdecimal() else 0)
        if queryset.model is models.Delivery:
            return queryset.filter(runs.in_runs(chosen))
        return queryset.filter(run__in=list(chosen))


class ResultAdmin(RecordAdmin):
    # Each relation is fetched for the page alone, so that finding the page needs no join.
    list_select_related = ()
    prefetched: list[str] = []
    sortable_by = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related(Prefetch("run", runs.runs()), *self.prefetched)


@admin.register(models.Delivery)
class DeliveryAdmin(SearchByEan, ResultAdmin):
    list_display = ["point", "start_at", "fsp", "service", "outcome", "run"]
    list_filter = [InRun, "service"]
    prefetched = ["point", "fsp"]
    search_fields = ["point__name"]
    search_help_text = "A whole EAN, or a point's name."
    fields = ["point", "activation", "run", ("fsp", "brp_fsp"), ("supplier", "brp_source"), "days", "quarter_hours"]

    def outcome(self, delivery: models.Delivery) -> str:
        return ", ".join(sorted({label(line.status) for line in delivery.lines()}))

    @admin.display(description="Reference days")
    def days(self, delivery: models.Delivery) -> str:
        return ", ".join(map(str, delivery.reference_days)) or "None"

    @admin.display(description="Quarter-hours")
    def quarter_hours(self, delivery: models.Delivery) -> str:
        rows = [
            (
                format_clock(q.start),
                label(q.status),
                q.notified_mw,
                q.baseline_mw,
                q.measured_mw,
                q.delivered_mw,
                q.quality,
            )
            for q in delivery.lines()
        ]
        figures = [f"{name} (MW)" for name in ("Notified", "Baseline", "Measured", "Delivered")]
        return html_table(["Start", "Status", *figures, "Quality"], rows)


@admin.register(models.PerimeterCorrection)
class PerimeterCorrectionAdmin(ResultAdmin):
    list_display = ["start_at", "brp", "role", megawatts_column("watts", "Correction"), "run"]
    list_display_links = None
    list_filter = [InRun, "role", "brp"]
    prefetched = ["brp"]


@admin.register(models.TransferVolume)
class TransferVolumeAdmin(ResultAdmin):
    list_display = [
        "start_at",
        "supplier",
        "fsp",
        megawatts_column("up", "Up"),
        megawatts_column("down", "Down"),
        "run",
    ]
    list_display_links = None
    list_filter = [InRun, "supplier", "fsp"]
    prefetched = ["supplier", "fsp"]
