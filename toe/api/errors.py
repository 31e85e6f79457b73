"""Errors of a whole request. Those that we wrote for users pass; any other is logged and masked."""

import logging
from collections.abc import Iterator

from graphql import GraphQLError
from strawberry.extensions import SchemaExtension

from toe.core.faults import RefusedError
from toe.market.errors import ErrorCode
from toe.market.values import InvalidValueError

logger = logging.getLogger(__name__)


def _presentable(error: GraphQLError, request_id: str) -> GraphQLError:
    cause: Exception | None = error
    while isinstance(cause, GraphQLError):
        cause = cause.original_error
    if isinstance(cause, RefusedError):
        message, code = error.message, cause.faults[0].code.value
    elif isinstance(cause, InvalidValueError) or error.path is None:  # Without a path, nothing was executed.
        message, code = error.message, (error.extensions or {}).get("code", ErrorCode.INVALID_INPUT.value)
    else:
        logger.error("Request %s failed at %s", request_id, error.path, exc_info=cause or error)
        message, code = f"Something went wrong on our side. Quote request {request_id}.", "INTERNAL_ERROR"
    return GraphQLError(message, error.nodes, error.source, error.positions, error.path, extensions={"code": code})


class PresentErrors(SchemaExtension):
    def on_operation(self) -> Iterator[None]:
        yield
        result = self.execution_context.result
        if result is not None and result.errors:
            request_id = self.execution_context.context.actor.request_id
            result.errors = [_presentable(error, request_id) for error in result.errors]
