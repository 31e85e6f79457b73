"""Relay connections with keyset cursors."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, Generic, TypeVar

import strawberry
from django.db.models import Q, QuerySet

from toe.api import keys
from toe.api.fields import about, field
from toe.market.values import InvalidValueError

T = TypeVar("T")

LARGEST_PAGE = 1000
DEFAULT_PAGE = 100

First = Annotated[int | None, about(f"The size of the page: {DEFAULT_PAGE} unless given, {LARGEST_PAGE} at most.")]
After = Annotated[str | None, about("The `endCursor` of the page before.")]


@strawberry.type(description="Where a page stands in its list.")
class PageInfo:
    has_next_page: bool = field("Whether more items follow.")
    has_previous_page: bool = field("Whether the page was asked for with `after`.")
    start_cursor: str | None = field("The cursor of the first item.")
    end_cursor: str | None = field("The cursor of the last item. Pass it as `after` for the next page.")


@strawberry.type(description="An item of a list, with its cursor.")
class Edge(Generic[T]):
    node: T = field("The item.")
    order: strawberry.Private[Sequence[str]]

    @strawberry.field(description="Pass it as `after` to go on behind this item.")
    def cursor(self) -> str:
        return _cursor(self.node, self.order)


@strawberry.type(description="One page of a list.")
class Connection(Generic[T]):
    edges: list[Edge[T]] = field("The items of this page.")
    page_info: PageInfo = field("Where this page stands.")
    rows: strawberry.Private[QuerySet[Any]]

    @strawberry.field(description="The number of items on all pages.")
    def total_count(self) -> int:
        return self.rows.count()


Page = Connection[Any]


def _cursor(row: Any, order: Sequence[str]) -> str:
    return keys.encode("after", row, [name.lstrip("-") for name in order])


def _behind(rows: QuerySet[Any], order: Sequence[str], cursor: str) -> Q:
    try:
        values = keys.typed(rows.model, [name.lstrip("-") for name in order], keys.split(cursor)[1])
    except ValueError:
        raise InvalidValueError("`after` is not a cursor of this list.") from None
    condition = None
    for name in reversed(order):
        plain, beyond = name.lstrip("-"), "lt" if name.startswith("-") else "gt"
        passed = Q(**{f"{plain}__{beyond}": values[plain]})
        # The first half of the conjunction gives an index a place to start.
        condition = passed if condition is None else Q(**{f"{plain}__{beyond}e": values[plain]}) & (passed | condition)
    assert condition is not None
    return condition


def paginate(
    rows: QuerySet[Any],
    order: Sequence[str],
    first: int | None,
    after: str | None,
    prepare: Callable[[list[Any]], object] | None = None,
) -> Page:
    """`order` must tell all rows apart. `prepare` loads for the whole page what its rows would load one by one."""
    size = DEFAULT_PAGE if first is None else first
    if not 0 <= size <= LARGEST_PAGE:
        raise InvalidValueError(f"`first` must be from 0 to {LARGEST_PAGE}.")
    remaining = rows.filter(_behind(rows, order, after)) if after else rows
    found = list(remaining.order_by(*order)[: size + 1])
    page = found[:size]
    if prepare and page:
        prepare(page)
    info = PageInfo(
        has_next_page=len(found) > size,
        has_previous_page=bool(after),
        start_cursor=_cursor(page[0], order) if page else None,
        end_cursor=_cursor(page[-1], order) if page else None,
    )
    return Connection(edges=[Edge(node=row, order=order) for row in page], page_info=info, rows=rows)
