from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from registration.admin.base import InForce, SearchByEan, day_field, today
from registration.admin.points import PointFactAdmin
from registration.models import Suspension, SuspensionProposal
from registration.operations import suspensions
from registration.rules.words import ProposalStatus
from toe.core.admin import ActionForm, HistoryAdmin, RecordAdmin, html_table, page_action, reason_field
from toe.core.requests import logged_in_actor
from toe.market.time import DAY

_DECIDE = "registration.change_suspensionproposal"


class ConfirmForm(ActionForm):
    first_day = day_field("From", initial=lambda: today() + DAY, help_text="The ground decides how long it lasts.")
    creg_told_on = day_field("CREG told on", required=False, help_text="Needed for every ground but a combo.")


class DismissForm(ActionForm):
    reason = reason_field()


class LiftForm(DismissForm):
    lifted_from = day_field("Lifted from", initial=today, help_text="The first day on which it no longer holds.")
    field_order = ["lifted_from"]


def is_open(proposal: SuspensionProposal) -> bool:
    return proposal.status == ProposalStatus.PROPOSED


@admin.register(SuspensionProposal)
class ProposalAdmin(SearchByEan, RecordAdmin, HistoryAdmin):
    list_display = ["point", "fsp", "ground", "proposed_at", "status"]
    list_filter = ["status", "ground", "fsp"]
    search_fields = ["point__name"]
    ordering = ["-proposed_at"]
    fields = [*list_display, "findings", "decided_at", "decision_reason"]
    actions = ["confirm_selected", "dismiss_selected"]
    actions_detail = ["confirm", "dismiss"]

    @admin.display(description="Evidence")
    def findings(self, proposal: SuspensionProposal) -> str:
        return html_table(["Day", "Finding"], [(item["day"], item["text"]) for item in proposal.evidence])

    def _confirm(self, request: HttpRequest, rows: Sequence[SuspensionProposal], **values: Any) -> str:
        suspensions.confirm(rows, **values, actor=logged_in_actor(request, "Confirmed a proposal"), at=timezone.now())
        return f"{len(rows):,} suspended from {values['first_day']}."

    def _dismiss(self, request: HttpRequest, rows: Sequence[SuspensionProposal], reason: str) -> str:
        suspensions.dismiss(rows, reason, actor=logged_in_actor(request, reason), at=timezone.now())
        return f"{len(rows):,} dismissed."

    @page_action("Confirm", form=ConfirmForm, permission=_DECIDE, when=is_open)
    def confirm(self, request: HttpRequest, proposal: SuspensionProposal, **values: Any) -> str:
        return self._confirm(request, [proposal], **values)

    @page_action("Dismiss", form=DismissForm, permission=_DECIDE, when=is_open)
    def dismiss(self, request: HttpRequest, proposal: SuspensionProposal, reason: str) -> str:
        return self._dismiss(request, [proposal], reason)

    @admin.action(description="Confirm the selected proposals", permissions=["act"])
    def confirm_selected(self, request: HttpRequest, rows: QuerySet[SuspensionProposal]) -> HttpResponse | None:
        return self.run_bulk_action(request, rows, "Confirm", ConfirmForm, partial(self._confirm, request))

    @admin.action(description="Dismiss the selected proposals", permissions=["act"])
    def dismiss_selected(self, request: HttpRequest, rows: QuerySet[SuspensionProposal]) -> HttpResponse | None:
        return self.run_bulk_action(request, rows, "Dismiss", DismissForm, partial(self._dismiss, request))


@admin.register(Suspension)
class SuspensionAdmin(PointFactAdmin):
    save_operation = staticmethod(suspensions.save)
    list_display = ["point", "fsp", "ground", "first_day", "last_day", "lifted_from"]
    list_filter = [InForce, "ground", "fsp"]
    fields = [*list_display, "creg_told_on", "proposal"]
    readonly_fields = ["lifted_from", "proposal"]
    fixed_fields = ["point", "fsp", "ground"]
    reason_required = True
    actions_detail = ["lift"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """The FSP has been told of it, so it is lifted instead."""
        return False

    @page_action(
        "Lift", form=LiftForm, permission="registration.change_suspension", when=lambda row: not row.lifted_from
    )
    def lift(self, request: HttpRequest, suspension: Suspension, lifted_from: date, reason: str) -> str:
        suspensions.lift(suspension, lifted_from, actor=logged_in_actor(request, reason), at=timezone.now())
        return f"The suspension no longer holds from {lifted_from}."
