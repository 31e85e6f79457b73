from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from registration.rules.words import ProposalStatus
from settlement import models
from settlement.admin.results import InRun, ResultAdmin
from settlement.operations import balancing
from settlement.views.balancing import outcome
from toe.core.admin import FactAdmin, HistoryAdmin, ReasonForm, RecordAdmin, html_table, page_action
from toe.core.requests import logged_in_actor
from toe.market.quantities import format_decimal, known, unpack
from toe.market.time import format_clock, quarter_start, quarters_of


def _figure(name: str, title: str) -> Any:
    def column(line: models.BalancingLine) -> str | None:
        return None if (value := getattr(line, name)) is None else format_decimal(value)

    return admin.display(description=title)(column)


@admin.register(models.BalancingLine)
class BalancingLineAdmin(ResultAdmin):
    list_display: list[Any] = [
        "start_at",
        "fsp",
        "item",
        "activation_reference",
        _figure("expected_mw", "Expected (MW)"),
    ]
    list_display += [_figure("actual_mw", "Actual (MW)"), outcome, _figure("amount_eur", "Amount (EUR)"), "note", "run"]
    list_display_links = None
    list_filter = [InRun, "item", "has_failed", "fsp"]
    prefetched = ["fsp", "activation"]


@admin.register(models.SampleDay)
class SampleDayAdmin(RecordAdmin):
    list_display = ["day", "kind", "point", "fsp", "version"]
    list_select_related = ["point", "fsp"]
    list_filter = ["kind"]
    fields = [*list_display, "source", "quarter_hours"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[models.SampleDay]:
        return super().get_queryset(request).defer("packed_samples")

    def quarter_hours(self, row: models.SampleDay) -> str:
        means = zip(quarters_of(row.day), unpack(row.packed_means).tolist(), strict=True)
        return html_table(
            ["Start", "Mean (MW, + is upward)"], [(format_clock(quarter_start(q)), known(w)) for q, w in means]
        )


@admin.register(models.PlatformPrice)
class PlatformPriceAdmin(FactAdmin):
    save_operation = staticmethod(balancing.save)
    fields = list_display = ["start_at", "up_eur_mwh", "down_eur_mwh"]


@admin.register(models.StatementEntry)
class StatementEntryAdmin(FactAdmin):
    save_operation = staticmethod(balancing.save)
    fields = list_display = ["fsp", "day", "description", "amount_eur"]


_DECISION: dict[str, Any] = {
    "form": ReasonForm,
    "permission": "settlement.change_controlproposal",
    "when": lambda proposal: proposal.status == ProposalStatus.PROPOSED,
}


@admin.register(models.ControlProposal)
class ControlProposalAdmin(RecordAdmin, HistoryAdmin):
    list_display = ["fsp", "text", "status", "proposed_at"]
    list_filter = ["status"]
    ordering = ["-proposed_at"]
    fields = [*list_display, "first", "second", "decision_reason"]
    actions_detail = ["confirm", "dismiss"]

    def _decide(self, request: HttpRequest, proposal: Any, status: ProposalStatus, reason: str) -> str:
        balancing.decide(proposal, status, reason, actor=logged_in_actor(request, reason), at=timezone.now())
        return f"The proposal is {status}."

    @page_action(
        "Confirm", **_DECISION, explanation="Then change the maxima or products of the pool entries concerned."
    )
    def confirm(self, request: HttpRequest, proposal: Any, reason: str) -> str:
        return self._decide(request, proposal, ProposalStatus.CONFIRMED, reason)

    @page_action("Dismiss", **_DECISION)
    def dismiss(self, request: HttpRequest, proposal: Any, reason: str) -> str:
        return self._decide(request, proposal, ProposalStatus.DISMISSED, reason)
