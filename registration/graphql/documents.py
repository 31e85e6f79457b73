import base64
from datetime import datetime

import strawberry

from registration import models
from registration.graphql.points import Ean, of_point
from registration.operations import documents
from registration.operations.requests import MOST_AT_ONCE
from registration.queries import visibility
from registration.rules.words import DocumentKind
from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import derived, enum, field, resolved
from toe.api.nodes import Node, node_type
from toe.core.faults import RefusedError
from toe.market.identifiers import parse_ean
from toe.parties.graphql import PartyType
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, mutation, optional, parsed
from toe.parties.queries import party_with_code

enum(DocumentKind, "What a document proves.")


@node_type(models.Document, "One of an FSP's documents.", key=("id",), visible=visibility.documents)
class DocumentNode(Node):
    kind: DocumentKind = field("What it proves.")
    ean: str | None = field("The point that it is about.")
    brp: PartyType | None = field("The BRP that signed a declaration.")
    file_name: str = field("The file's name.")
    content_type: str = field("The file's media type.")
    size_bytes: int = derived("The file's size.", lambda document: document.size)
    sha256: str = derived("The file's SHA-256.", lambda document: document.content_id)
    uploaded_at: datetime = field("When it was stored.")
    url: str = field("The path from which your token can download it.")


@strawberry.input(description="A PDF, PNG or JPEG file of at most 10 MB.")
class FileInput:
    name: str = field("The file's name.")
    content_base64: str = field("Its content in Base64.")

    def decoded(self, field: str) -> documents.File:
        try:
            return documents.File(self.name, base64.b64decode("".join(self.content_base64.split()), validate=True))
        except ValueError:
            raise RefusedError.because("The content is not Base64.", field) from None


@strawberry.input(description="A document for points or for a BRP designation.")
class UploadDocumentInput(Repeatable):
    kind: DocumentKind = field("What it proves.")
    file: FileInput = field("The file.")
    eans: list[str] | None = optional("The points that it covers, up to 1,000. They need not be requested yet.")
    brp: str | None = optional("For a BRP's declaration: that BRP's code.")


@strawberry.type(description="The outcome of an upload.")
class DocumentsPayload(Payload):
    documents: list[DocumentNode] | None = optional("One for each point.")


@strawberry.type
class DocumentQuery:
    @resolved(Connection[DocumentNode], "An FSP's documents, newest first.")
    def documents(self, info: Info, ean: Ean = None, first: First = None, after: After = None) -> Page:
        rows = of_point(visibility.documents(info.context.party), ean).select_related("brp")
        return paginate(rows, ("-uploaded_at", "id"), first, after)


@strawberry.type
class DocumentMutation:
    @mutation(DocumentsPayload, "As an FSP, put a document on file.")
    @staticmethod
    def upload_document(context: Context, input: UploadDocumentInput) -> Answer:
        if len(input.eans or ()) > MOST_AT_ONCE:
            raise RefusedError.because(f"A document covers at most {MOST_AT_ONCE:,} points at once.", "eans")
        stored = documents.store(
            context.party,
            input.kind,
            input.file.decoded("file"),
            points=[int(parsed(parse_ean, ean, f"eans.{index}")) for index, ean in enumerate(input.eans or ())],
            brp=None if input.brp is None else party_with_code(input.brp, "brp"),
            actor=context.actor,
            at=context.now,
        )
        return {"documents": stored}
