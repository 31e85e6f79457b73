"""Objects with an id, which `node` fetches again under the same visibility as their lists."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

import strawberry
from django.db.models import Model, QuerySet

from toe.api import keys
from toe.api.context import Info
from toe.api.fields import about, resolved

T = TypeVar("T")


@dataclass(frozen=True)
class _Kind:
    name: str
    graphql_type: type
    model: type[Model]
    key: tuple[str, ...]
    visible: Callable[[Any], QuerySet[Any]]
    show: Callable[[Info, Any], Model]


KINDS: dict[type[Model], _Kind] = {}


def id_of(row: Model) -> strawberry.ID:
    kind = KINDS[type(row)]
    return strawberry.ID(keys.encode(kind.name, row, kind.key))


@strawberry.interface(description="An object that can be fetched again by its id.")
class Node:
    @strawberry.field(description="An opaque id.")
    @staticmethod
    def id(root: Any) -> strawberry.ID:
        return id_of(root)


def node_type(
    model: type[Model],
    description: str,
    *,
    key: tuple[str, ...],
    visible: Callable[[Any], QuerySet[Any]],
    show: Callable[[Info, Any], Model] = lambda info, row: row,
) -> Callable[[type[T]], type[T]]:
    """Declares a subclass of `Node`.

    `visible` gives the rows that a party may see, `key` tells them apart, and `show` can replace a row by
    the version of it that the party may see.
    """

    def declare(cls: Any) -> type[T]:
        cls.is_type_of = classmethod(lambda _, row, info: isinstance(row, model))
        name = cls.__name__.removesuffix("Node")
        KINDS[model] = _Kind(name, cls, model, key, visible, show)
        return strawberry.type(cls, name=name, description=description)

    return declare


def find(party: Any, id: str, model: type[Model] | None = None) -> Any:
    """The row, or None: a party cannot tell a hidden row from one that does not exist."""
    try:
        name, texts = keys.split(id)
        (kind,) = (kind for kind in KINDS.values() if kind.name == name and model in (None, kind.model))
        key = keys.typed(kind.model, kind.key, texts)
    except ValueError:
        return None
    return kind.visible(party).filter(**key).first()


@strawberry.type
class NodeQuery:
    @resolved(Node | None, "The object with this id, or null if there is none that you may see.")
    def node(self, info: Info, id: Annotated[strawberry.ID, about("The id of any object.")]) -> Model | None:
        row = find(info.context.party, id)
        return row and KINDS[type(row)].show(info, row)
