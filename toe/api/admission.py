"""What a GraphQL request goes through before it runs: parsing, the limits on its size, and the throttle."""

from collections.abc import Iterator
from contextlib import nullcontext
from functools import lru_cache, partial
from typing import Any

import graphql
from strawberry.extensions import SchemaExtension
from strawberry.schema.schema import validate_document

from toe.api import limits, throttle
from toe.core.faults import RefusedError

# Programs send the same few short queries again and again. A long one would only fill the memory.
_REMEMBERED_CHARACTERS = 10_000
_parse = partial(graphql.parse, max_tokens=limits.TOKENS)
_parse_again = lru_cache(maxsize=64)(_parse)
_validate_again: Any = lru_cache(maxsize=64)(validate_document)


class Admit(SchemaExtension):
    @property
    def _is_short(self) -> bool:
        return len(self.execution_context.query or "") <= _REMEMBERED_CHARACTERS

    def on_operation(self) -> Iterator[None]:
        request = self.execution_context
        if not request.query:
            yield  # Strawberry says what is missing.
            return
        try:
            request.graphql_document = self._document(request.query)
        except (graphql.GraphQLError, RefusedError):
            throttle.count_read(request.context)
            raise
        operation = graphql.get_operation_ast(request.graphql_document, request.operation_name)
        if is_mutation := operation is not None and operation.operation is graphql.OperationType.MUTATION:
            throttle.count_mutation(request.context)
        with nullcontext() if is_mutation else throttle.reading(request.context):
            yield

    def _document(self, query: str) -> graphql.DocumentNode:
        if len(query) > limits.CHARACTERS:
            raise limits.too_large(f"A query has {limits.CHARACTERS:,} characters at most. Send data as variables.")
        request = self.execution_context
        try:
            document = (_parse_again if self._is_short else _parse)(query)
            limits.require_within_limits(request.schema._schema, document, request.variables or {})
        except RecursionError:
            raise limits.too_large("The query is nested too deeply, or a fragment contains itself.") from None
        return document

    def on_validate(self) -> Iterator[None]:
        request = self.execution_context
        if self._is_short:
            request.pre_execution_errors = _validate_again(
                request.schema._schema, request.graphql_document, request.validation_rules
            )
        yield
