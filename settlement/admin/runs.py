from collections import Counter
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join

from settlement.models import PerimeterCorrection, Response, Run, TransferVolume
from settlement.operations import responses, runs
from settlement.operations.upkeep import staleness_of
from settlement.queries import differences, gaps
from settlement.queries import runs as run_queries
from settlement.rules.words import ResponseStatus, RunStatus
from settlement.tables.ledger import LACKING_READINGS
from settlement.views.downloads import attachment
from toe.core.admin import (
    ActionForm,
    HistoryAdmin,
    ReasonForm,
    RecordAdmin,
    html_table,
    link,
    named_filter,
    page_action,
)
from toe.core.display import Signed, admin_url
from toe.core.requests import logged_in_actor
from toe.market.quantities import energy_mwh, from_millionths
from toe.market.time import Month, day_of
from toe.market.words import label
from toe.parties.queries import codes
from toe.tables.kinds import Selection
from toe.tables.writing import WRITERS

_LARGEST = 10


class StartForm(ActionForm):
    month = forms.CharField(initial=lambda: Month.of(day_of(timezone.now())).plus(-1), help_text="Such as 2025-03.")


class PublishForm(ActionForm):
    accept_gaps = forms.BooleanField(label="Accept the gaps", required=False)

    def prepare(self) -> None:
        if self.row.gaps:
            self.fields["accept_gaps"].help_text = f"Lines with gaps: {runs.describe_gaps(self.row)}."
        else:
            del self.fields["accept_gaps"]


def has_results(run: Run) -> bool:
    return run.status in run_queries.FINISHED


def _about_publishing(run: Run) -> str:
    reasons = staleness_of(run, waiting=True).reasons if has_results(run) else []
    warning = f" This run is out of date. {' '.join(reasons)}" if reasons else ""
    return f"Every party sees its part from now on. A published run never changes.{warning}"


def _lacking_by_dso(run: Run) -> str:
    if not has_results(run):
        return ""
    counts = Counter(str(one.point.dso or "No DSO on record") for one in gaps.lacking_readings(run))
    return html_table(["DSO", "Readings missing or provisional"], sorted(counts.items()), "The run lacks no reading.")


def _deliveries(run: Run, text: str, query: str = "") -> str:
    return link(f"{reverse('admin:settlement_delivery_changelist')}?in_run={run.pk}{query}", text)


@admin.register(Run)
class RunAdmin(RecordAdmin):
    list_display = ["__str__", "state", "started_at", "actor", "lines_with_gaps", "published_at"]
    list_filter = [
        named_filter(
            "last",
            "a month's last run",
            draft=("Is a draft", lambda rows: rows & run_queries.last_with(RunStatus.DRAFT)),
            failed=("Has failed", lambda rows: rows & run_queries.last_with(RunStatus.FAILED)),
        ),
        "status",
    ]
    ordering = ["-first_day", "-number"]
    actions_list = ["start"]
    actions_detail = ["publish", "lacking_readings"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Run]:
        return super().get_queryset(request).defer(*Run.BULKY)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        head = ["state", ("started_at", "actor")]
        if not has_results(obj):
            return [*head, "failure"] if obj.failure else head
        published = [("published_at", "published_by")] if obj.published_at else []
        return [
            *head,
            *published,
            "size",
            "lines_with_gaps",
            "freshness",
            "transfers",
            "corrections",
            "largest_differences",
        ]

    def render_change_form(self, request: HttpRequest, context: Any, **options: Any) -> HttpResponse:
        response = super().render_change_form(request, context, **options)
        if options["obj"].status == RunStatus.RUNNING:
            response["Refresh"] = "2"
        return response

    @admin.display(description="Status")
    def state(self, run: Run) -> str:
        if run.status != RunStatus.RUNNING:
            return run.get_status_display()
        done, steps = run_queries.progress(run)
        return format_html('<progress value="{0}" max="{1}"></progress> Running: step {0} of {1}', done, steps)

    @admin.display(description="Settled")
    def size(self, run: Run) -> str:
        return _deliveries(
            run, f"{run.counts.get('settled', 0):,} lines in {run.counts.get('deliveries', 0):,} deliveries"
        )

    def lines_with_gaps(self, run: Run) -> str:
        return _deliveries(run, runs.describe_gaps(run), "&show=gaps") if run.gaps else "No gaps"

    @admin.display(description="Against today's data")
    def freshness(self, run: Run) -> str:
        reasons = staleness_of(run, waiting=True).reasons
        return format_html_join("", "<div>Out of date. {}</div>", zip(reasons)) or "Up to date"

    def transfers(self, run: Run) -> str:
        key = ("supplier__code", "fsp__code")
        sums = TransferVolume.objects.filter(run=run).values_list(*key).annotate(Sum("up"), Sum("down")).order_by(*key)
        rows = [(supplier, fsp, Signed(energy_mwh(up)), Signed(energy_mwh(down))) for supplier, fsp, up, down in sums]
        return html_table(["Supplier", "FSP", "Upward (MWh)", "Downward (MWh)"], rows)

    def corrections(self, run: Run) -> str:
        key = ("brp__code", "role")
        sums = PerimeterCorrection.objects.filter(run=run).values_list(*key).annotate(Sum("watts")).order_by(*key)
        rows = [(brp, label(role), Signed(energy_mwh(watts))) for brp, role, watts in sums]
        return html_table(["BRP", "Role", "Net (MWh, + is added)"], rows)

    def largest_differences(self, run: Run) -> str:
        if (since := run_queries.previous(run)) is None:
            return "This is the month's first run."
        found, names = differences.of_totals(TransferVolume.objects.all(), run, since, *differences.TRANSFERS), codes()
        largest = sorted(found, key=lambda row: -abs(row.up) - abs(row.down))[:_LARGEST]
        rows = [
            (
                r.start_at,
                names[r.supplier_id],
                names[r.fsp_id],
                Signed(from_millionths(r.up)),
                Signed(from_millionths(r.down)),
            )
            for r in largest
        ]
        table = html_table(["Start", "Supplier", "FSP", "Upward (MW)", "Downward (MW)"], rows, "No total differs.")
        return format_html(
            "<p>Against {}. {}</p>{}",
            link(since),
            _deliveries(run, "The deliveries that differ", "&show=changed"),
            table,
        )

    @page_action("Settle a month", form=StartForm, permission="settlement.add_run")
    def start(self, request: HttpRequest, _: None, month: str) -> HttpResponse:
        return redirect(admin_url(runs.start(Month.parse(month), actor=logged_in_actor(request), at=timezone.now())))

    @page_action(
        "Publish",
        form=PublishForm,
        permission="settlement.publish_run",
        when=lambda run: run.status == RunStatus.DRAFT,
        explanation=_about_publishing,
    )
    def publish(self, request: HttpRequest, run: Run, accept_gaps: bool = False) -> str:
        runs.publish(run, accept_gaps=accept_gaps, actor=logged_in_actor(request), at=timezone.now())
        return f"{run} is published."

    @page_action(
        "Download lacking readings", permission="settlement.view_run", when=has_results, explanation=_lacking_by_dso
    )
    def lacking_readings(self, request: HttpRequest, run: Run) -> Any:
        rows = LACKING_READINGS.rows(Selection(run.month, run.number))
        return attachment(
            f"lacking-readings-{run.month}.csv", lambda out: WRITERS["csv"](out, LACKING_READINGS.columns, rows)
        )


@admin.register(Response)
class ResponseAdmin(RecordAdmin, HistoryAdmin):
    list_display = ["run", "party", "status", "created_at"]
    list_filter = ["status", "party"]
    ordering = ["-created_at"]
    fields = [*list_display, "reason", "answer", "answered_at"]
    actions_detail = ["give_answer"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Response]:
        return (
            super().get_queryset(request).select_related("run", "party").defer(*(f"run__{name}" for name in Run.BULKY))
        )

    @page_action(
        "Answer",
        form=ReasonForm,
        permission="settlement.change_response",
        when=lambda row: row.status == ResponseStatus.DISPUTED,
    )
    def give_answer(self, request: HttpRequest, response: Response, reason: str) -> str:
        responses.answer(response, reason, actor=logged_in_actor(request, "Answered a dispute"), at=timezone.now())
        return f"{response.party} has your answer."
