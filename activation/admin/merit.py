"""The merit order with its price curve, and the bids that it proposes for a needed volume."""

from collections.abc import Sequence
from datetime import UTC
from fractions import Fraction
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from activation.admin.requests import MAY_REQUEST, BidRequestForm, issue_from_form
from activation.models import Bid
from activation.queries.requests import Book
from activation.rules.messages import Period, RejectedError, require_head
from activation.rules.requests import Step, proposed
from toe.core.admin.todo import may_view
from toe.core.display import Signed, html_table, link
from toe.core.faults import RefusedError
from toe.market.quantities import from_millionths, rounded, to_millionths
from toe.market.time import BRUSSELS, quarter_number, quarter_start

_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 840, 30, 250


class NeedForm(BidRequestForm):
    def clean(self) -> None:
        if not self.errors:
            self.period = Period(self.cleaned_data["start"].astimezone(UTC), self.cleaned_data["quarters"])
            try:
                require_head("any", self.period.start)
                self.period.require_one_day("quarters")
            except RejectedError as error:
                raise forms.ValidationError({error.field: error.message}) from None


def _curve(order: Sequence[Step[Bid]], taken: dict[int, int]) -> dict[str, Any]:
    total = sum(abs(step.watts) for step in order)
    prices = [Fraction(0), *(step.price for step in order)]
    low, high = min(prices), max(prices)

    def x(watts: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * watts / total, 1)

    def y(price: Fraction) -> float:
        return round(float(_BOTTOM - (_BOTTOM - _TOP) * (price - low) / ((high - low) or 1)), 1)

    path: list[str] = []
    boxes, before = [], 0
    for step in order:
        path.append(f"{'V' if path else f'M{_LEFT} '}{y(step.price)}H{x(before + abs(step.watts))}")
        if watts := abs(taken.get(step.bid.pk, 0)):
            top, bottom = sorted((y(step.price), y(Fraction(0))))
            boxes.append({"x": x(before), "y": top, "width": x(before + watts) - x(before), "height": bottom - top})
        before += abs(step.watts)
    levels = [(y(price), rounded(price, 0)) for price in (low + (high - low) * Fraction(n, 4) for n in range(5))]
    marks = [(x(total * n // 4), from_millionths(total * n // 4)) for n in range(5)]
    return {"path": "".join(path), "boxes": boxes, "levels": levels, "marks": marks, "left": _LEFT, "right": _RIGHT}


def merit_order(request: HttpRequest) -> HttpResponse:
    if not may_view(request, Bid) or (request.method == "POST" and not request.user.has_perm(MAY_REQUEST)):
        raise PermissionDenied
    now = timezone.now()
    coming = f"{quarter_start(quarter_number(now) + 1).astimezone(BRUSSELS).isoformat(' ', 'minutes')}"
    form = NeedForm(request.GET or {"start": coming, "quarters": 1, "mw": 0, "is_direct": True})
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        needed = to_millionths(form.cleaned_data["mw"])
        order = Book(form.period.day, now).merit_order(form.period, upward=needed >= 0)
        proposal = list(proposed(order, needed))
        taken = {step.bid.pk: watts for step, watts in proposal}
        if request.method == "POST" and proposal:
            wanted = [(step.bid.fsp, step.bid.reference, from_millionths(watts)) for step, watts in proposal]
            try:
                if request.POST.get("seen") != str(taken):
                    raise RefusedError.because("The merit order has changed. Check the new proposal.")
                sentence = issue_from_form(request, wanted, form.cleaned_data, is_direct=form.cleaned_data["is_direct"])
                messages.success(request, sentence)
                return redirect("admin:activation_activation_changelist")
            except RefusedError as refusal:
                messages.error(request, str(refusal))
        rows = [
            (
                link(step.bid, step.bid.reference),
                step.bid.fsp,
                step.bid.product,
                rounded(step.price, 2),
                Signed(from_millionths(step.watts)),
                Signed(from_millionths(taken[step.bid.pk])) if step.bid.pk in taken else None,
            )
            for step in order
        ]
        columns = ["Bid", "Provider", "Product", "First quarter-hour (EUR/MWh)", "On offer (MW)", "Proposed (MW)"]
        context |= {
            "table": html_table(columns, rows, "No bid can be requested for all of this period, in this direction."),
            "curve": _curve(order, taken) if order else None,
            "lacking": from_millionths(abs(needed - sum(taken.values()))),
            "seen": str(taken) if taken and request.user.has_perm(MAY_REQUEST) else "",
        }
    pages: Any = admin.site.get_model_admin(Bid)
    return pages.page(request, "Merit order", "activation/merit_order.html", **context)
