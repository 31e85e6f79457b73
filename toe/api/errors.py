"""Errors of a whole request. Those that we wrote for users pass; any other is logged and masked."""

import logging

from graphql import GraphQLError

from toe.core.faults import RefusedError
from toe.market.errors import ErrorCode
from toe.market.values import InvalidValueError

logger = logging.getLogger(__name__)


def masked(request_id: str) -> str:
    return f"Something went wrong on our side. Quote request {request_id}."


def cause_of(error: GraphQLError) -> Exception | None:
    cause: Exception | None = error
    while isinstance(cause, GraphQLError):
        cause = cause.original_error
    return cause


def presentable(error: GraphQLError, request_id: str) -> GraphQLError:
    cause = cause_of(error)
    if isinstance(cause, RefusedError):
        message, code = error.message, cause.faults[0].code
    elif isinstance(cause, InvalidValueError) or (cause is None and error.path is None):
        message, code = error.message, ErrorCode.INVALID_INPUT
    else:
        logger.error("Request %s failed at %s", request_id, error.path, exc_info=cause or error)
        message, code = masked(request_id), ErrorCode.INTERNAL_ERROR
    extensions = {"code": code.value}
    return GraphQLError(message, error.nodes, error.source, error.positions, error.path, extensions=extensions)
