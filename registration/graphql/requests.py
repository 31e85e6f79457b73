from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any

import strawberry
from strawberry.scalars import JSON
from strawberry.utils.str_converters import to_camel_case

from registration import models
from registration.graphql.documents import DocumentNode
from registration.graphql.points import Ean, of_point
from registration.operations import requests
from registration.queries import visibility
from registration.rules.words import RequestKind, RequestStatus
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Info
from toe.api.fields import about, derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.parties.graphql.history import Change, history
from toe.parties.graphql.mutations import Payload, optional

enum(RequestKind, "What a request asks for.")
enum(RequestStatus, "Where a request stands.")


def _as_sent(details: dict[str, Any]) -> dict[str, Any]:
    return {
        to_camel_case(name): _as_sent(value) if isinstance(value, dict) else value for name, value in details.items()
    }


def attach_lacks(page: Sequence[Any]) -> None:
    lacking = requests.lacking(page)
    for request in page:
        request.lacks = lacking[request.pk]


@node_type(models.Request, "Something that an FSP asked of the operator.", key=("id",), visible=visibility.requests)
class RequestNode(Node):
    kind: RequestKind = field("What it asks for.")
    ean: str | None = field("The point that it is about.")
    details: JSON = derived("What was asked. Words are written as in files.", lambda request: _as_sent(request.details))
    reason: str | None = derived("The reason that the FSP gave.", lambda request: request.reason or None)
    status: RequestStatus = field("Where it stands.")
    submitted_at: datetime = field("When it was sent.")
    decided_at: datetime | None = field("When it was approved, refused or withdrawn.")
    decision_reason: str | None = derived("Why it was refused.", lambda request: request.decision_reason or None)
    proofs: list[DocumentNode] = derived("The documents sent with it.", lambda request: request.documents.all())
    history: list[Change] = history("status", "decision_reason")

    @strawberry.field(description="The documents and tests that a pending request still needs.")
    @staticmethod
    def lacks(root: Any) -> list[str]:
        if not hasattr(root, "lacks"):
            attach_lacks([root])
        return root.lacks


@strawberry.type(description="The outcome for one request.")
class RequestPayload(Payload):
    request: RequestNode | None = optional("The request.")


@strawberry.type(description="The outcome for several requests: all were stored, or none.")
class RequestsPayload(Payload):
    requests: list[RequestNode] | None = optional("In the order of the input.")


@strawberry.type
class RequestQuery:
    @resolved(Connection[RequestNode], "An FSP's requests, newest first.")
    def requests(
        self,
        info: Info,
        status: Annotated[RequestStatus | None, about("Only with this status.")] = None,
        ean: Ean = None,
        first: First = None,
        after: After = None,
    ) -> Page:
        rows = of_point(visibility.requests(info.context.party), ean).prefetch_related("documents")
        return paginate(
            rows.filter(status=status) if status else rows, ("-submitted_at", "id"), first, after, attach_lacks
        )
