from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from settlement.models import Run
from settlement.operations import runs
from settlement.queries import runs as run_queries
from settlement.rules.words import RunStatus
from toe.core.admin import ActionForm, RecordAdmin, page_action
from toe.core.requests import logged_in_actor
from toe.market.time import Month, day_of


class StartForm(ActionForm):
    month = forms.CharField(initial=lambda: Month.of(day_of(timezone.now())).plus(-1), help_text="Such as 2025-03.")


class PublishForm(ActionForm):
    accept_gaps = forms.BooleanField(label="Accept the gaps", required=False)

    def prepare(self) -> None:
        if self.row.gaps:
            self.fields["accept_gaps"].help_text = f"Lines with gaps: {runs.describe_gaps(self.row)}."
        else:
            del self.fields["accept_gaps"]


@admin.register(Run)
class RunAdmin(RecordAdmin):
    list_display = ["__str__", "state", "started_at", "lines_with_gaps", "published_at"]
    list_filter = ["status"]
    ordering = ["-first_day", "-number"]
    fields = ["state", "failure", "lines_with_gaps", ("started_at", "actor"), ("published_at", "published_by")]
    actions_list = ["start"]
    actions_detail = ["publish"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Run]:
        return super().get_queryset(request).defer("fingerprints")

    @admin.display(description="Status")
    def state(self, run: Run) -> str:
        if run.status != RunStatus.RUNNING:
            return run.get_status_display()
        return "Running: {} of {} steps done".format(*run_queries.progress(run))

    def lines_with_gaps(self, run: Run) -> str:
        return runs.describe_gaps(run) or "None"

    @page_action("Settle a month", form=StartForm, permission="settlement.add_run")
    def start(self, request: HttpRequest, _: None, month: str) -> str:
        return f"{runs.start(Month.parse(month), actor=logged_in_actor(request), at=timezone.now())} has started."

    @page_action(
        "Publish",
        form=PublishForm,
        permission="settlement.publish_run",
        when=lambda run: run.status == RunStatus.DRAFT,
        explanation="Every party sees its part from now on. A published run never changes.",
    )
    def publish(self, request: HttpRequest, run: Run, accept_gaps: bool = False) -> str:
        runs.publish(run, accept_gaps=accept_gaps, actor=logged_in_actor(request), at=timezone.now())
        return f"{run} is published."
