"""Putting the schema together from the `QUERIES` and `MUTATIONS` of each app's `graphql` module."""

from itertools import chain
from typing import Any

import strawberry
from strawberry.schema.config import StrawberryConfig
from strawberry.tools import merge_types

from toe.api.admission import Admit
from toe.api.budget import Executor
from toe.api.nodes import KINDS, NodeQuery
from toe.api.scalars import SCALARS
from toe.core.discovery import offered


class _Schema(strawberry.Schema):
    def process_errors(self, *arguments: Any, **options: Any) -> None:
        """The view logs what needs it. A client's own mistake does not."""


def _root(name: str, description: str, parts: tuple[type, ...]) -> type | None:
    if not parts:
        return None
    root: Any = merge_types(name, parts)
    root.__strawberry_definition__.description = description
    return root


def build_schema() -> strawberry.Schema:
    queries = (NodeQuery, *chain(*offered("graphql", "QUERIES")))
    mutations = tuple(chain(*offered("graphql", "MUTATIONS")))
    return _Schema(
        query=_root("Query", "Every answer holds only what your party may see.", queries) or NodeQuery,
        mutation=_root("Mutation", "Each takes one `input`, and returns its object and `errors`.", mutations),
        types=[kind.graphql_type for kind in KINDS.values()],
        config=StrawberryConfig(scalar_map=SCALARS, sort_schema=True),
        extensions=[Admit],
        execution_context_class=Executor,
    )
