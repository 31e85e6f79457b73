"""The GraphQL endpoint."""

import re
from typing import Any

from cross_web import HTTPException
from django.http import HttpRequest, HttpResponse, JsonResponse
from strawberry.django import views

from toe.api.context import Context

# JSON can spell these, and PostgreSQL cannot store them.
_UNSTORABLE = re.compile(
    r"\\u(?:0000|\{0+\}|d[89ab]..(?!\\+ud[c-f])|(?<!ud[89ab]..\\u)(?<!ud[89ab]..\\\\u)d[c-f]..)", re.IGNORECASE
)


def refusal(status: int, code: str, message: str) -> JsonResponse:
    """A request that is turned away before it runs, in the shape of a GraphQL answer."""
    return JsonResponse({"errors": [{"message": message, "extensions": {"code": code}}]}, status=status)


class GraphQLView(views.GraphQLView[Context, None]):
    """Expects the `context` of a caller who is already authenticated."""

    @classmethod
    def as_view(cls, **options: Any) -> Any:
        return super().as_view(graphql_ide=None, allow_queries_via_get=False, **options)

    def get_context(self, request: HttpRequest, response: HttpResponse) -> Context:
        return self.kwargs["context"]

    def parse_http_body(self, request: Any) -> Any:
        try:
            parsed: Any = super().parse_http_body(request)
        except (AttributeError, UnicodeDecodeError, RecursionError):
            raise HTTPException(400, "The body must be a JSON object with a `query`.") from None
        if _UNSTORABLE.search(request.body):
            raise HTTPException(400, "Text cannot hold a NUL character or half of a surrogate pair.")
        return parsed

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.method != "POST":
            response = refusal(405, "INVALID_INPUT", "Send queries as JSON with POST.")
            response["Allow"] = "POST"
            return response
        if request.content_type != "application/json":
            return refusal(415, "INVALID_INPUT", "Send the header `Content-Type: application/json`.")
        answer = super().dispatch(request, *args, **kwargs)
        if isinstance(answer, HttpResponse) and answer.status_code >= 400 and "text/plain" in answer["Content-Type"]:
            answer = refusal(answer.status_code, "INVALID_INPUT", answer.content.decode())
        answer["Cache-Control"] = "no-store"
        return answer
