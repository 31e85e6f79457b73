"""The GraphQL endpoint."""

import re
from typing import Any

from cross_web import HTTPException
from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from strawberry.django import views
from strawberry.http import GraphQLHTTPResponse
from strawberry.types import ExecutionResult

from toe.api import errors
from toe.api.budget import OverBudget
from toe.api.context import Context
from toe.api.throttle import ThrottledError
from toe.core.requests import request_id
from toe.market.errors import ErrorCode

# JSON and GraphQL can spell these, and PostgreSQL cannot store them.
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_ESCAPED_NUL = re.compile(r"(?<!\\)(?:\\\\)*\\u(?:0000|\{0+\})")

_DISCARDED_MIB = 128


def _is_unstorable(sent: Any) -> bool:
    waiting, texts = [sent], []
    while waiting:
        if isinstance(value := waiting.pop(), str):
            texts.append(value)
        elif isinstance(value, list | dict):
            waiting += [*value, *value.values()] if isinstance(value, dict) else value
    return _UNSTORABLE.search("".join(texts)) is not None


def refusal(status: int, code: ErrorCode, message: str) -> JsonResponse:
    """A request that is turned away before it runs, in the shape of a GraphQL answer."""
    return JsonResponse({"errors": [{"message": message, "extensions": {"code": code}}]}, status=status)


def throttled(error: ThrottledError) -> JsonResponse:
    response = refusal(429, ErrorCode.RATE_LIMITED, str(error))
    response["Retry-After"] = error.retry_after
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    """For an error outside any resolver, which Django has logged."""
    message = errors.masked(request_id(request))
    if request.content_type == "application/json" or "Authorization" in request.headers:
        return refusal(500, ErrorCode.INTERNAL_ERROR, message)
    return HttpResponse(render_to_string("500.html", {"message": message}), status=500)


class GraphQLView(views.GraphQLView[Context, None]):
    """Expects the `context` of a caller who is already authenticated."""

    @classmethod
    def as_view(cls, **options: Any) -> Any:
        return super().as_view(graphql_ide=None, allow_queries_via_get=False, **options)

    def get_context(self, request: HttpRequest, response: HttpResponse) -> Context:
        return self.kwargs["context"]

    def process_result(self, request: HttpRequest, result: ExecutionResult) -> GraphQLHTTPResponse:
        for error in result.errors or ():
            if isinstance(cause := errors.cause_of(error), ThrottledError):
                raise cause
        result.errors = result.errors and [errors.presentable(error, request_id(request)) for error in result.errors]
        return super().process_result(request, result)

    def parse_http_body(self, request: Any) -> Any:
        try:
            parsed: Any = super().parse_http_body(request)
        except (AttributeError, UnicodeDecodeError, RecursionError):
            raise HTTPException(400, "The body must be a JSON object with a `query`.") from None
        if _ESCAPED_NUL.search(parsed.query or "") or _is_unstorable([parsed.query, parsed.variables]):
            raise HTTPException(400, "Text cannot hold a NUL character or half of a surrogate pair.")
        return parsed

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.method != "POST":
            response = refusal(405, ErrorCode.INVALID_INPUT, "Send queries as JSON with POST.")
            response["Allow"] = "POST"
            return response
        if request.content_type != "application/json":
            return refusal(415, ErrorCode.INVALID_INPUT, "Send the header `Content-Type: application/json`.")
        if "Transfer-Encoding" in request.headers:
            return refusal(411, ErrorCode.INVALID_INPUT, "Send the body whole, with a `Content-Length`.")
        try:
            answer = super().dispatch(request, *args, **kwargs)
        except ThrottledError as error:
            return throttled(error)
        except OverBudget as error:
            return refusal(200, ErrorCode.QUERY_TOO_LARGE, str(error))
        except RequestDataTooBig:
            # A client that is still sending would see a broken connection instead of the answer.
            for _ in range(_DISCARDED_MIB):
                request.read(2**20)
            limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
            return refusal(413, ErrorCode.QUERY_TOO_LARGE, f"A request has {limit} MiB at most.")
        if isinstance(answer, HttpResponse) and answer.status_code >= 400 and "text/plain" in answer["Content-Type"]:
            answer = refusal(answer.status_code, ErrorCode.INVALID_INPUT, answer.content.decode())
        answer["Cache-Control"] = "no-store"
        return answer
