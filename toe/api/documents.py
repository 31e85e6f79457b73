"""Parsing and validating queries. Programs send the same few short ones again and again, so those are remembered."""

from functools import lru_cache, partial
from typing import Any

import graphql
from strawberry.schema.schema import validate_document

from toe.api import limits

_parse = partial(graphql.parse, max_tokens=limits.TOKENS)
_parse_again = lru_cache(maxsize=64)(_parse)

validate_again: Any = lru_cache(maxsize=64)(validate_document)


def is_short(query: str) -> bool:
    return len(query) <= 10_000


def parse(query: str) -> graphql.DocumentNode:
    return (_parse_again if is_short(query) else _parse)(query)
