"""Relay connections with keyset cursors."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any, Generic, TypeVar

import strawberry
from django.db.models import Q, QuerySet

from toe.api import keys
from toe.api.fields import about, field
from toe.market.values import InvalidValueError, parse_whole_number

T = TypeVar("T")

LARGEST_PAGE = 1000
DEFAULT_PAGE = 100

_NO_CURSOR = "`after` is not a cursor of this list."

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
    make_cursor: strawberry.Private[Callable[[], str]]

    @strawberry.field(description="Pass it as `after` to go on behind this item.")
    def cursor(self) -> str:
        return self.make_cursor()


@strawberry.type(description="One page of a list.")
class Connection(Generic[T]):
    edges: list[Edge[T]] = field("The items of this page.")
    page_info: PageInfo = field("Where this page stands.")
    count: strawberry.Private[Callable[[], int]]

    @strawberry.field(description="The number of items on all pages.")
    def total_count(self) -> int:
        return self.count()


Page = Connection[Any]


def _cursor(row: Any, order: Sequence[str]) -> str:
    return keys.encode("after", row, [name.lstrip("-") for name in order])


def _behind(rows: QuerySet[Any], order: Sequence[str], cursor: str) -> Q:
    try:
        values = keys.typed(rows.model, [name.lstrip("-") for name in order], keys.split(cursor)[1])
    except ValueError:
        raise InvalidValueError(_NO_CURSOR) from None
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
    size = _size(first)
    remaining = rows.filter(_behind(rows, order, after)) if after else rows
    found = list(remaining.order_by(*order)[: size + 1])
    page = found[:size]
    cursors = [partial(_cursor, row, order) for row in page]
    if prepare and page:
        prepare(page)
    return _page(page, cursors, len(found) > size, after, rows.count)


def paginate_list(items: Sequence[Any], first: int | None, after: str | None) -> Page:
    """For a list that is worked out from a published run. It never changes, so a position is as good as a key."""
    size, start = _size(first), 0
    try:
        if after:
            (start,) = (parse_whole_number(text, 1, 10**9) for text in keys.split(after)[1])
    except ValueError:
        raise InvalidValueError(_NO_CURSOR) from None
    page = items[start : start + size]
    cursors = [partial(keys.node_id, "after", start + index + 1) for index in range(len(page))]
    return _page(page, cursors, start + size < len(items), after, lambda: len(items))


def _size(first: int | None) -> int:
    if first is not None and not 0 <= first <= LARGEST_PAGE:
        raise InvalidValueError(f"`first` must be from 0 to {LARGEST_PAGE}.")
    return DEFAULT_PAGE if first is None else first


def _page(
    nodes: Sequence[Any],
    cursors: Sequence[Callable[[], str]],
    has_next: bool,
    after: str | None,
    count: Callable[[], int],
) -> Page:
    info = PageInfo(
        has_next_page=has_next,
        has_previous_page=bool(after),
        start_cursor=cursors[0]() if nodes else None,
        end_cursor=cursors[-1]() if nodes else None,
    )
    edges = [Edge(node=node, make_cursor=cursor) for node, cursor in zip(nodes, cursors, strict=True)]
    return Connection(edges=edges, page_info=info, count=count)
