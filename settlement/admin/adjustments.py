from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html

from activation.admin.findings import JustifiedAdmin, is_open
from activation.models import JustificationStatus
from registration.admin.base import FromDayForm, day_field
from registration.models import Request
from settlement.models import AdjustmentReview, AdjustmentTest
from settlement.operations import adjustments
from toe.core.admin import (
    ActionForm,
    HistoryAdmin,
    ReasonForm,
    RecordAdmin,
    html_table,
    link,
    page_action,
    reason_field,
)
from toe.core.requests import logged_in_actor
from toe.market.quantities import MISSING, known
from toe.market.time import parse_day
from toe.market.words import label


class RepeatForm(ActionForm):
    left_out = forms.CharField(label="Days to leave out", required=False, help_text="Such as 2025-03-03 2025-03-04.")
    reason = reason_field()

    def prepare(self) -> None:
        self.initial = {"left_out": " ".join(map(str, self.row.left_out))}


def outcome(test: AdjustmentTest) -> str:
    if not test.calculated_at:
        return "Being calculated"
    return f"{'Passed' if test.passed else 'Failed'}: better on {test.days_better} of {test.days_tested} days"


def test_of(request: Request) -> str:
    test = AdjustmentTest.objects.filter(request=request).first()
    return format_html("<p>{}. {}.</p>", link(test), outcome(test)) if test else ""


@admin.register(AdjustmentTest)
class AdjustmentTestAdmin(RecordAdmin, HistoryAdmin):
    list_display = ["request", outcome, "calculated_at"]
    fields = ["request", "result", "calculated_at", "daily_table"]
    actions_detail = ["repeat"]

    def result(self, test: AdjustmentTest) -> str:
        return outcome(test)

    def daily_table(self, test: AdjustmentTest) -> str:
        names = ("plain_rmse", "adjusted_rmse")
        rows = [
            (day["day"], label(day["outcome"]), *(known(day.get(name, MISSING)) for name in names)) for day in test.days
        ]
        return html_table(["Day", "Outcome", "RMSE without (MW)", "RMSE with (MW)"], rows)

    @page_action("Leave out days and test again", form=RepeatForm, permission="settlement.change_adjustmenttest")
    def repeat(self, request: HttpRequest, test: AdjustmentTest, left_out: str, reason: str) -> str:
        days = [parse_day(text) for text in left_out.replace(",", " ").split()]
        adjustments.repeat_test(test, days, actor=logged_in_actor(request, reason), at=timezone.now())
        return "The test is being calculated again."


class WithdrawForm(FromDayForm):
    creg_told_on = day_field("CREG told on")


@admin.register(AdjustmentReview)
class AdjustmentReviewAdmin(JustifiedAdmin):
    list_display = ["point", "activation", "factor_percent", "status", "requested_at"]
    fields = [*list_display, "justification", "decision_reason", "withdrawn_from", "creg_told_on"]
    actions_detail = ["accept", "withdraw"]

    @page_action("Accept", form=ReasonForm, permission="settlement.change_adjustmentreview", when=is_open)
    def accept(self, request: HttpRequest, review: AdjustmentReview, reason: str) -> str:
        return self.decide(request, review, JustificationStatus.ACCEPTED, reason)

    @page_action(
        "Withdraw the option",
        form=WithdrawForm,
        permission="settlement.change_adjustmentreview",
        when=is_open,
        explanation="The point loses the adjustment from the given day. The FSP is told, with your reason.",
    )
    def withdraw(self, request: HttpRequest, review: AdjustmentReview, first_day: date, **values: Any) -> str:
        adjustments.withdraw(
            review, first_day, **values, actor=logged_in_actor(request, values["reason"]), at=timezone.now()
        )
        return f"The adjustment is withdrawn from {first_day}."
