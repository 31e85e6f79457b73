import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import PureWindowsPath

from django.db import transaction

from registration.models import Document, DocumentContent, Request
from registration.rules import documents
from registration.rules.words import DocumentKind
from toe.core.actors import Actor
from toe.core.faults import RefusedError
from toe.market.values import InvalidValueError
from toe.market.words import Role
from toe.parties.models import Party
from toe.parties.operations.parties import require_role


@dataclass(frozen=True)
class File:
    name: str
    content: bytes


@transaction.atomic
def store(
    fsp: Party,
    kind: str,
    file: File,
    *,
    points: Sequence[int] = (),
    brp: Party | None = None,
    request: Request | None = None,
    actor: Actor,
    at: datetime,
    field: str = "file",
) -> list[Document]:
    """A document for each of the points, or one for the BRP or the request."""
    require_role(fsp, Role.FSP)
    if (kind in documents.FOR_POINTS) != bool(points):
        raise RefusedError.because("A point's documents, and no others, need its EAN.", "eans")
    if (kind == DocumentKind.BRP_DECLARATION) != (brp is not None):
        raise RefusedError.because("A BRP's declaration, and no other document, needs the BRP.", "brp")
    if not (points or brp or request):
        raise RefusedError.because("This proof is sent with its transfer price or opt-out.", "kind")
    try:
        content_type = documents.content_type(file.content)
    except InvalidValueError as error:
        raise RefusedError.because(str(error), field) from None
    content = DocumentContent(hashlib.sha256(file.content).hexdigest(), file.content)
    DocumentContent.objects.bulk_create([content], ignore_conflicts=True)
    name = "".join(filter(str.isprintable, PureWindowsPath(file.name).name))[-200:] or "document"
    shared = {"file_name": name, "content_type": content_type, "size": len(file.content), "content": content}
    return Document.objects.bulk_create(
        Document(
            fsp=fsp,
            kind=kind,
            point_id=point,
            brp=brp,
            sent_with=request,
            uploaded_at=at,
            **shared,
            **actor.attribution(),
        )
        for point in dict.fromkeys(points or [None])  # type: ignore[list-item]
    )
