"""What a resolver knows about the request."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, TypeVar

import strawberry

from toe.core.actors import Actor
from toe.market.time import day_of

T = TypeVar("T")


@dataclass
class Context:
    #: The `Party` that asks. Its model lives above this package.
    party: Any
    actor: Actor
    #: When the request arrived.
    now: datetime
    may_write: bool = True
    #: Names the token or the user, for limits on the request rate.
    caller: str = ""
    _memo: dict[Hashable, Any] = field(default_factory=dict)

    @property
    def today(self) -> date:
        return day_of(self.now)

    def once(self, key: Hashable, load: Callable[[], T]) -> T:
        """Load something at most once per request, so that a page costs a fixed number of queries."""
        if key not in self._memo:
            self._memo[key] = load()
        return self._memo[key]


Info = strawberry.Info[Context, None]
