"""How much one query may ask. It is measured from its text and variables, before any of it runs."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import graphql
from graphql import FieldNode, FragmentDefinitionNode, FragmentSpreadNode, OperationDefinitionNode

from toe.api.connections import DEFAULT_PAGE, LARGEST_PAGE
from toe.core.faults import RefusedError
from toe.market.errors import ErrorCode

CHARACTERS = 500_000
TOKENS = 50_000
DEPTH = 15
ALIASES = 100
SELECTIONS = 1000
#: Validation compares each pair of fields that share a name.
REPEATS = 50
COST = 250_000
#: Of processor time, since lists without pages can be longer than their cost assumes.
SECONDS = {graphql.OperationType.QUERY: 10, graphql.OperationType.MUTATION: 60}

#: What a list of objects counts for when it has no pages.
LIST_LENGTH = 10
_INTROSPECTION = 50_000


def too_large(message: str) -> RefusedError:
    return RefusedError.because(message, code=ErrorCode.QUERY_TOO_LARGE)


@dataclass
class _Walk:
    """Goes through selections with their fragments filled in. The count of selections ends even a cycle."""

    schema: graphql.GraphQLSchema
    fragments: dict[str, FragmentDefinitionNode]
    variables: dict[str, Any]
    selections: int = 0
    aliases: int = 0

    def __post_init__(self) -> None:
        self.spread: set[str] = set()
        self.paths: Counter[tuple[str, ...]] = Counter()

    def cost(self, owner: Any, kind: Any, path: tuple[str, ...]) -> int:
        total = 0
        for selection in owner.selection_set.selections if owner.selection_set else ():
            self.selections += 1
            if self.selections > SELECTIONS:
                raise too_large(f"A query can select {SELECTIONS:,} fields and fragments at most.")
            if isinstance(selection, FieldNode):
                total += self._field(selection, kind, path)
                continue
            if isinstance(selection, FragmentSpreadNode):
                self.spread.add(selection.name.value)
                selection = self.fragments.get(selection.name.value)
            if selection:
                total += self.cost(selection, kind and (self.kind_of(selection) or kind), path)
        return total

    def kind_of(self, fragment: Any) -> Any:
        return fragment.type_condition and self.schema.get_type(fragment.type_condition.name.value)

    def _field(self, node: FieldNode, parent: Any, path: tuple[str, ...]) -> int:
        name, path = node.name.value, (*path, (node.alias or node.name).value)
        self.aliases += node.alias is not None
        self.paths[path] += 1
        if self.aliases > ALIASES:
            raise too_large(f"A query can have {ALIASES} aliases at most.")
        if self.paths[path] > REPEATS:
            raise too_large(f"A query can repeat a field {REPEATS} times at most.")
        # Introspection has no parent here. Tools go deeper in it, and validation has a limit of its own for them.
        if len(path) - 1 > DEPTH and parent is not None:
            raise too_large(f"A query can be {DEPTH} fields deep at most.")
        field = getattr(parent, "fields", {}).get(name)
        if field is None:  # Part of introspection, or a mistake that validation will name.
            return (_INTROSPECTION if name == "__schema" else 1) + self.cost(node, None, path)
        declared = getattr(field.extensions.get("strawberry-definition"), "metadata", {})
        inner = self.cost(node, graphql.get_named_type(field.type), path)
        return declared.get("cost", 1) + inner * declared.get("length", self._length(node, field))

    def _length(self, node: FieldNode, field: graphql.GraphQLField) -> int:
        if "first" not in field.args:
            is_list = graphql.is_list_type(graphql.get_nullable_type(field.type))
            return LIST_LENGTH if is_list and node.name.value != "edges" else 1
        given = (one.value for one in node.arguments or () if one.name.value == "first")
        first = next((graphql.value_from_ast_untyped(value, self.variables) for value in given), None)
        if not isinstance(first, int | float):
            return DEFAULT_PAGE
        return int(first) if 1 <= first <= LARGEST_PAGE else 1  # The list refuses a size out of range.


def require_within_limits(
    schema: graphql.GraphQLSchema, document: graphql.DocumentNode, variables: dict[str, Any]
) -> None:
    fragments = {one.name.value: one for one in document.definitions if isinstance(one, FragmentDefinitionNode)}
    walk = _Walk(schema, fragments, variables)
    for number, operation in enumerate(document.definitions):
        if isinstance(operation, OperationDefinitionNode):
            declared = operation.variable_definitions or ()
            defaults = {one.variable.name.value: one.default_value for one in declared if one.default_value}
            walk.variables = {name: graphql.value_from_ast_untyped(node) for name, node in defaults.items()} | variables
            cost = walk.cost(operation, schema.get_root_type(operation.operation), (str(number),))
            if cost > COST:
                raise too_large(f"This query costs {cost:,}, and the limit is {COST:,}. Ask for smaller pages.")
    # Validation would work through those that are not used as well.
    for number, one in enumerate(document.definitions):
        if isinstance(one, FragmentDefinitionNode) and (
            one.name.value not in walk.spread or fragments[one.name.value] is not one
        ):
            walk.cost(one, None, (str(number),))
