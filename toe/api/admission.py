"""What a GraphQL request goes through before it runs: parsing, the limits on its size, and the throttle."""

from collections.abc import Iterator

import graphql
from strawberry.extensions import SchemaExtension

from toe.api import documents, limits, throttle
from toe.market.values import InvalidValueError


class Admit(SchemaExtension):
    def on_operation(self) -> Iterator[None]:
        request = self.execution_context
        if request.query:  # Else Strawberry says what is missing.
            # Parsing can take a second, which a throttled read should not get.
            if "mutation" not in request.query:
                throttle.count_read(request.context)
                self._parse(request.query)
            elif mutations := self._parse(request.query):
                throttle.count_mutations(request.context, mutations)
            else:
                throttle.count_read(request.context)
        yield

    def _parse(self, query: str) -> int:
        """Gives the number of mutations that it will run."""
        if len(query) > limits.CHARACTERS:
            raise limits.too_large(f"A query has {limits.CHARACTERS:,} characters at most. Send data as variables.")
        request = self.execution_context
        try:
            request.graphql_document = document = documents.parse(query)
            limits.require_within_limits(request.schema._schema, document, request.variables or {})
        except RecursionError:
            raise limits.too_large("The query is nested too deeply, or a fragment contains itself.") from None
        operation = graphql.get_operation_ast(document, request._provided_operation_name)
        if operation is None:
            raise InvalidValueError("Send one operation, or name one of those that you send as `operationName`.")
        is_mutation = operation.operation is graphql.OperationType.MUTATION
        return len(operation.selection_set.selections) if is_mutation else 0

    def on_validate(self) -> Iterator[None]:
        request = self.execution_context
        if documents.is_short(request.query or ""):
            request.pre_execution_errors = documents.validate_again(
                request.schema._schema, request.graphql_document, request.validation_rules
            )
        yield
