from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone

from registration.admin.base import SearchByEan
from settlement import models
from settlement.operations import adjustments
from settlement.queries import differences, gaps, runs
from settlement.queries.explanation import Explanation
from settlement.rules.causes import SENTENCES
from settlement.views import tables
from settlement.views.downloads import explanation_workbook
from toe.core.admin import RecordAdmin, megawatts_column, page_action
from toe.core.requests import logged_in_actor


def chosen_run(request: HttpRequest) -> models.Run | None:
    value = request.GET.get("in_run", "")
    return runs.runs().filter(status__in=runs.FINISHED, pk=int(value) if value.isdecimal() else 0).first()


class InRun(admin.SimpleListFilter):
    title = "run"
    parameter_name = "in_run"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterator[tuple[str, str]]:
        recent = runs.runs().filter(status__in=runs.FINISHED).order_by("-first_day", "-number")[:24]
        return ((str(run.pk), f"{run} ({run.status})") for run in recent)

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        run = chosen_run(request)
        if run is None or request.GET.get("show") == "changed":
            return queryset.filter(
                run__in=list(runs.runs().filter(status__in=runs.FINISHED).values_list("pk", flat=True))
            )
        return queryset.filter(runs.in_runs([run])) if queryset.model is models.Delivery else queryset.filter(run=run)


class ResultAdmin(RecordAdmin):
    # Each relation is fetched for the page alone, so that finding the page needs no join.
    list_select_related = ()
    prefetched: list[str] = []
    sortable_by = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related(Prefetch("run", runs.runs()), *self.prefetched)


def to_justify(rows: QuerySet[models.Delivery]) -> QuerySet[models.Delivery]:
    """Current deliveries whose adjustment is beyond its limit, and that the FSP has not been asked about."""
    asked = models.AdjustmentReview.objects.filter(activation=OuterRef("activation"), point=OuterRef("point"))
    return rows.filter(~Exists(asked), needs_justification=True, replacement=None, run__status__in=runs.FINISHED)


class Show(admin.SimpleListFilter):
    title = "kind of delivery"
    parameter_name = "show"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            ("gaps", "With gaps"),
            ("justify", "Adjustment beyond the limit"),
            ("changed", "Differs from the run before"),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        match self.value():
            case "gaps":
                return gaps.with_gaps(queryset)
            case "justify":
                return to_justify(queryset)
            case "changed" if run := chosen_run(request):
                return differences.changed_deliveries(queryset, run, runs.previous(run))
        return queryset


@admin.register(models.Delivery)
class DeliveryAdmin(SearchByEan, ResultAdmin):
    list_display = ["point", "start_at", "fsp", "service", tables.outcome, "run"]
    list_filter = [InRun, Show, "service"]
    prefetched = ["point", "fsp"]
    search_fields = ["point__name"]
    search_help_text = "A whole EAN, or a point's name."
    fields = [("point", "activation"), ("fsp", "run"), "what_changed"]
    change_form_after_template = "settlement/explanation.html"
    actions = ["ask_to_justify"]
    actions_detail = ["workbook"]

    def render_change_form(self, request: HttpRequest, context: Any, **options: Any) -> HttpResponse:
        delivery = options["obj"]
        explanation = Explanation.of(delivery)
        return super().render_change_form(request, context | tables.explained(delivery, explanation), **options)

    def what_changed(self, delivery: models.Delivery) -> str:
        said = []
        if since := runs.previous(delivery.run):
            causes = differences.pair_up([delivery], delivery.run, since)[0].causes
            said.append(f"Against {since}: {' '.join(SENTENCES[cause] for cause in causes) or 'nothing.'}")
        if replacement := models.Replacement.objects.filter(delivery=delivery).first():
            said.append(f"From {replacement.run} on, it is replaced or no longer settled.")
        return " ".join(said) or "This is its first calculation."

    @page_action(
        "Download the workbook", permission="settlement.view_delivery", explanation="Its formulas recalculate it."
    )
    def workbook(self, request: HttpRequest, delivery: models.Delivery) -> HttpResponseBase:
        return explanation_workbook(delivery)

    @admin.action(description="Ask the FSP to justify the adjustment", permissions=["act"])
    def ask_to_justify(self, request: HttpRequest, rows: QuerySet[models.Delivery]) -> None:
        actor = logged_in_actor(request, "The adjustment factor is beyond its limit")
        reviews = adjustments.ask_to_justify(list(to_justify(rows)), actor=actor, at=timezone.now())
        self.message_user(request, f"{len(reviews):,} asked. Only an adjustment beyond its limit is asked about, once.")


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
