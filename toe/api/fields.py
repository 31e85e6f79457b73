"""Declaring GraphQL fields. Types list their fields one by one and resolve them on model instances."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Any

import strawberry

from toe.market.quantities import from_millionths
from toe.market.values import InvalidValueError


def field(description: str, **options: Any) -> Any:
    """The attribute of the same name."""
    return strawberry.field(description=description, **options)


def derived(description: str, get: Callable[[Any], object], cost: int = 1) -> Any:
    """A value worked out from the instance. The field's annotation gives its type.

    `cost` is as for `resolved`.
    """

    def resolve(root):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202  Strawberry would read annotations.
        return get(root)

    return strawberry.field(description=description, resolver=resolve, metadata={"cost": cost})


def megawatts(description: str, attribute: str) -> Any:
    """An attribute that is stored in watts."""

    def resolve(root: Any) -> Decimal:
        return from_millionths(getattr(root, attribute))

    return strawberry.field(description=description, resolver=resolve)


def resolved(graphql_type: Any, description: str, cost: int = 1) -> Any:
    """Decorates a resolver that returns model instances where the schema says `graphql_type`.

    `cost` is its work, in plain fields. See `toe.api.limits`.
    """
    return strawberry.field(description=description, graphql_type=graphql_type, metadata={"cost": cost})


def enum(words: type[StrEnum], description: str, name: str | None = None) -> None:
    strawberry.enum(words, description=description, name=name)


def about(description: str) -> Any:
    """Describes an argument, inside `Annotated`."""
    return strawberry.argument(description=description)


FirstDay = Annotated[date, about("The first day.")]
LastDay = Annotated[date, about("The last day, included.")]


def require_in_order(first_day: date, last_day: date) -> None:
    if last_day < first_day:
        raise InvalidValueError("lastDay cannot be before firstDay.")
