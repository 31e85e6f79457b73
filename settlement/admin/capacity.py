from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from unfold.widgets import UnfoldAdminSelectWidget

from activation.admin.activations import Outcome
from registration.admin.points import PointFactAdmin
from settlement import models
from settlement.admin.results import InRun, ResultAdmin
from settlement.operations import capacity
from settlement.queries.capacity.trials import qualities
from settlement.rules.capacity import CLOCK_TIMES
from settlement.views.capacity import explanation
from toe.core.admin import FactAdmin, RecordAdmin, html_table
from toe.market.quantities import known, unpack
from toe.market.time import Month, format_clock, quarter_start, quarters_of


class OfPointAdmin(PointFactAdmin):
    save_operation = staticmethod(capacity.save)


class OfUnitAdmin(FactAdmin):
    save_operation = staticmethod(capacity.save)


@admin.register(models.CapacityPoint)
class CapacityPointAdmin(OfPointAdmin):
    list_display = ["cmu", "provider", "point", "nrp_mw", "baseline", "first_day", "last_day"]
    fields = [*list_display, "unsheddable_mw", "monday_category", "is_injection"]
    search_fields = ["cmu", *OfPointAdmin.search_fields]
    list_filter = ["baseline", "provider"]


@admin.register(models.CapacityEvent)
class CapacityEventAdmin(OfPointAdmin):
    fields = list_display = ["point", "kind", "start_at", "end_at", "mw", "correction_mw"]


@admin.register(models.CapacityExclusion)
class CapacityExclusionAdmin(OfPointAdmin):
    fields = list_display = ["point", "day", "reason"]


@admin.register(models.CapacityAdjustment)
class CapacityAdjustmentAdmin(OfPointAdmin):
    list_display = ["point", "provider", "time", "first_day", "last_day", "days_tested", "days_better"]
    fields = ["point", "provider", "slot", *list_display[3:]]
    readonly_fields = ["days_tested", "days_better"]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        if db_field.name == "slot":
            times = list(enumerate(CLOCK_TIMES))
            return forms.TypedChoiceField(label="MTU", choices=times, coerce=int, widget=UnfoldAdminSelectWidget)
        return super().formfield_for_dbfield(db_field, request, **options)


@admin.register(models.DeclaredPrice)
class DeclaredPriceAdmin(OfUnitAdmin):
    fields = list_display = ["cmu", "market", "mw", "price_eur_mwh", "first_day", "last_day"]


@admin.register(models.Unavailability)
class UnavailabilityAdmin(OfUnitAdmin):
    fields = list_display = ["cmu", "start_at", "end_at", "mw"]


@admin.register(models.IntradayPrice)
class IntradayPriceAdmin(OfUnitAdmin):
    fields = list_display = ["start_at", "end_at", "eur_mwh"]


@admin.register(models.DeclaredBaseline)
class DeclaredBaselineAdmin(RecordAdmin):
    list_display = ["ean", "day", "provider", "received_at", "status", "code", "version"]
    list_filter = [Outcome, "provider"]
    search_fields = ["ean"]
    fields = [*list_display, "reason", "quality_of_the_month", "values"]

    def quality_of_the_month(self, row: models.DeclaredBaseline) -> str:
        month = dict(qualities(Month.of(row.day), row.provider_id, int(row.ean))).get(int(row.ean))
        rows = [(day.day, day.periods, day.rmse_mw, day.quality_percent) for day in month.days] if month else []
        whole = [[month.fall_back or "The month so far", None, None, month.quality_percent]] if month else []
        return html_table(["Day", "MTUs", "RMSE (MW)", "Quality (%)"], [*rows, *whole])

    def values(self, row: models.DeclaredBaseline) -> str:
        given = zip(quarters_of(row.day), unpack(row.packed_watts or b"").tolist(), strict=False)
        return html_table(
            ["Start", "MW"], [(format_clock(quarter_start(quarter)), known(watts)) for quarter, watts in given]
        )


@admin.register(models.CapacityLine)
class CapacityLineAdmin(ResultAdmin):
    list_display = ["start_at", "cmu", "provider", "required_mw", "available_mw", "run"]
    search_fields = ["cmu"]
    list_filter = [InRun, "provider"]
    prefetched = ["provider"]
    fields = ["start_at", "end_at", "cmu", "provider", "run", *models.CapacityLine.VOLUMES, "explained"]

    def explained(self, line: models.CapacityLine) -> str:
        return explanation(line)
