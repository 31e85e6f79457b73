"""The page on which staff confirm the yearly net-offtake findings."""

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from registration.admin.base import today
from registration.models import NetOfftakeYear
from registration.operations import register
from settlement.queries import net_offtake
from toe.core.admin.todo import may_view
from toe.core.faults import RefusedError
from toe.core.requests import logged_in_actor

_AT_ONCE = 200


def confirm_findings(request: HttpRequest) -> HttpResponse:
    may_confirm = request.user.has_perm("registration.add_netofftakeyear")
    if not may_view(request, NetOfftakeYear) or (request.method == "POST" and not may_confirm):
        raise PermissionDenied
    waiting, year = net_offtake.to_confirm(today()), today().year
    if request.method == "POST":
        ticked = list(waiting.filter(ean__in=request.POST.getlist("ean"))[:_AT_ONCE])
        findings = [
            NetOfftakeYear(point=proposal.point, year=year, net_offtake=proposal.net_offtake)
            for proposal in net_offtake.proposals(ticked, today())
        ]
        try:
            register.save(
                findings, actor=logged_in_actor(request, f"From the metering of {year - 1}"), at=timezone.now()
            )
            messages.success(request, f"{len(findings)} confirmed for {year}.")
        except RefusedError as refusal:
            messages.error(request, str(refusal))
        return redirect(request.path)
    proposals = net_offtake.proposals(list(waiting[:_AT_ONCE]), today())
    context = {"proposals": proposals, "waiting": waiting.count(), "may_confirm": may_confirm, "year_before": year - 1}
    pages = admin.site.get_model_admin(NetOfftakeYear)
    return pages.page(request, f"Net-offtake findings for {year}", "settlement/net_offtake.html", **context)  # type: ignore[attr-defined]
