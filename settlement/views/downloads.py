"""Files that parties fetch with their token, or from the portal."""

import io
from collections.abc import Callable
from typing import IO

from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase

from settlement.models import Delivery
from settlement.queries import runs
from settlement.queries.explanation import Explanation
from settlement.rules.words import Granularity
from settlement.tables import workbook
from settlement.tables.ledger import STATEMENT_COLUMNS, statement_rows
from toe.api import nodes
from toe.api.context import Context
from toe.market.identifiers import format_ean
from toe.market.time import Month
from toe.market.values import parse_whole_number, parse_word
from toe.parties.views import download
from toe.tables.writing import WRITERS


def attachment(name: str, write: Callable[[IO[bytes]], None]) -> FileResponse:
    out = io.BytesIO()
    write(out)
    out.seek(0)
    return FileResponse(out, as_attachment=True, filename=name)


@download()
def statement(request: HttpRequest, context: Context, month: str, form: str) -> HttpResponseBase:
    if form not in WRITERS:
        raise Http404
    number = parse_whole_number(request.GET["run"], 1, 10**6) if "run" in request.GET else None
    run = runs.published_run(Month.parse(month), number)
    by = parse_word(request.GET.get("by", Granularity.MONTH), Granularity)
    name = f"statement-{context.party.code}-{run.month}-run-{run.number}-by-{by}.{form}"
    return attachment(name, lambda out: WRITERS[form](out, STATEMENT_COLUMNS, statement_rows(context.party, run, by)))


def own_delivery(context: Context, id: str) -> Delivery:
    delivery = nodes.find(context.party, id, Delivery)
    if delivery is None or delivery.fsp_id != context.party.pk:
        raise Http404
    return delivery


def explanation_workbook(delivery: Delivery) -> FileResponse:
    name = f"delivery-{format_ean(delivery.point_id)}-{delivery.day}.xlsx"
    return attachment(name, lambda out: workbook.write(out, delivery, Explanation.of(delivery)))


@download()
def explanation(request: HttpRequest, context: Context, id: str) -> HttpResponseBase:
    return explanation_workbook(own_delivery(context, id))
