"""The queue of requests."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

from django.contrib import admin, messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.html import format_html_join
from django.utils.text import capfirst

from registration.admin.base import SearchByEan, day_field
from registration.admin.documents import documents_table
from registration.models import DeliveryPoint, Document, Request
from registration.operations import requests
from registration.rules.words import RequestStatus
from toe.core.admin import HistoryAdmin, ReasonForm, RecordAdmin, html_table, link, page_action
from toe.core.discovery import offered
from toe.core.faults import Fault, RefusedError
from toe.core.requests import logged_in_actor
from toe.market.words import label

_FAILURES_SHOWN = 10
_NAMES = {
    "max_up_mw": "Maximum up (MW)",
    "max_down_mw": "Maximum down (MW)",
    "unsheddable_mw": "Unsheddable margin (MW)",
    "price_eur_mwh": "Price (EUR/MWh)",
    "brp_fsp": "BRPfsp",
    "brp_source": "Source BRP",
    "net_offtake": "Net consumer",
    "access_point_ean": "Access point EAN",
}


class RefusalForm(ReasonForm):
    creg_told_on = day_field(
        "CREG told on", required=False, help_text="Only for a request for the baseline adjustment."
    )


def _flat(details: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in details.items():
        if isinstance(value, dict):
            yield from _flat(value)
        else:
            shown = ", ".join(value) if isinstance(value, list) else value
            is_word = name in ("service", "baseline_method", "ground")
            yield _NAMES.get(name) or capfirst(label(name)), label(shown) if is_word else shown


def is_pending(request: Request) -> bool:
    return request.status == RequestStatus.PENDING


def _attach_obstacles(request: HttpRequest, rows: Sequence[Any]) -> None:
    found = requests.obstacles(rows, actor=logged_in_actor(request), at=timezone.now())
    for row in rows:
        row.obstacles = found[row.pk]


@admin.register(Request)
class RequestAdmin(SearchByEan, RecordAdmin, HistoryAdmin):
    list_display = ["__str__", "fsp", "submitted_at", "status", "lacks"]
    list_filter = ["status", "kind", "fsp"]
    search_fields = ["fsp__code"]
    search_help_text = "A whole EAN, or an FSP's code."
    ordering = ["-submitted_at"]
    actions = ["approve_selected", "refuse_selected"]
    actions_detail = ["approve", "refuse"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        outcome = ["lacks"] if is_pending(obj) else ["decided_at", "decision_reason"]
        about = ["registered_as"] if obj.point else []
        return [("fsp", "status"), "submitted_at", *outcome, "asked", "reason", *about, "documents_on_file", "review"]

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        listing = super().get_changelist_instance(request)
        if request.method == "GET":
            _attach_obstacles(request, list(listing.result_list))
        return listing

    def render_change_form(self, request: HttpRequest, context: Any, **options: Any) -> HttpResponse:
        _attach_obstacles(request, [options["obj"]])
        return super().render_change_form(request, context, **options)

    @admin.display(description="What it lacks")
    def lacks(self, row: Any) -> str:
        if not is_pending(row):
            return ""
        return format_html_join("", "<div>{}</div>", zip(getattr(row, "obstacles", ()))) or "Nothing: ready to approve."

    def asked(self, row: Request) -> str:
        return html_table(["Field", "Value"], _flat(row.details))

    def registered_as(self, row: Request) -> str:
        point = DeliveryPoint.objects.filter(pk=row.point or 0).first()
        return link(point) if point else "Not registered yet. Approval registers it as described."

    def documents_on_file(self, row: Request) -> str:
        return documents_table(Document.objects.filter(Q(sent_with=row) | Q(point=row.point or 0), fsp=row.fsp_id))

    @admin.display(description="To check")
    def review(self, row: Request) -> str:
        """Higher apps add what staff need to decide, through `REQUEST_REVIEWS` in their `admin` module."""
        parts = [part(row) for part in chain(*offered("admin", "REQUEST_REVIEWS"))]
        return format_html_join("", "{}", zip(filter(None, parts))) or "That the documents fit what is asked."

    def _approve(self, request: HttpRequest, rows: Sequence[Request]) -> dict[Any, list[str]]:
        return requests.approve(rows, actor=logged_in_actor(request, "Approved a request"), at=timezone.now())

    def _refuse(self, request: HttpRequest, rows: Sequence[Request], reason: str, **values: Any) -> str:
        requests.refuse_requests(rows, reason, **values, actor=logged_in_actor(request, reason), at=timezone.now())
        return f"{len(rows):,} refused."

    @page_action(
        "Approve",
        permission="registration.change_request",
        when=is_pending,
        explanation="What is asked goes into the register, and the FSP is told.",
    )
    def approve(self, request: HttpRequest, row: Request) -> str:
        if failed := self._approve(request, [row]):
            raise RefusedError(map(Fault, failed[row.pk]))
        return "The request is approved."

    @page_action("Refuse", form=RefusalForm, permission="registration.change_request", when=is_pending)
    def refuse(self, request: HttpRequest, row: Request, **values: Any) -> str:
        return self._refuse(request, [row], **values)

    @admin.action(description="Approve the selected requests", permissions=["act"])
    def approve_selected(self, request: HttpRequest, queryset: QuerySet[Request]) -> None:
        rows = list(queryset)
        failed = self._approve(request, rows)
        level = messages.WARNING if failed else messages.SUCCESS
        self.message_user(request, f"{len(rows) - len(failed):,} of {len(rows):,} approved.", level)
        for row in [row for row in rows if row.pk in failed][:_FAILURES_SHOWN]:
            messages.error(request, f"{row}: {' '.join(failed[row.pk])}")

    @admin.action(description="Refuse the selected requests", permissions=["act"])
    def refuse_selected(self, request: HttpRequest, queryset: QuerySet[Request]) -> HttpResponse | None:
        return self.run_bulk_action(request, queryset, "Refuse", RefusalForm, partial(self._refuse, request))
