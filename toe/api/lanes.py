"""Keeping a web process's threads and database connections free for messages against a deadline.

Every request takes one of two lanes, before it is authenticated: that needs a connection already, and while
the database is away, waiting reads would take every thread. A request that waits here has its time of receipt.
"""

import json
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import graphql
from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.db import connection
from django.http import HttpRequest, HttpResponse

from toe.api import documents
from toe.api.throttle import ThrottledError
from toe.api.view import throttled
from toe.core.pooled.base import CONNECTIONS

#: The names of the mutations that are judged at their time of arrival. They enter themselves.
URGENT_MUTATIONS: set[str] = set()


class Lane:
    """Each limit is a pair: for all callers together, and for one."""

    def __init__(self, running: tuple[int, int], present: tuple[int, int]) -> None:
        self.most_running, self.most_present = running, present
        self.running: Counter[str] = Counter()
        self.present: list[tuple[str, threading.Event]] = []
        self.lock = threading.Lock()

    def _let_in(self) -> None:
        for caller, turn in self.present:
            if self.running.total() >= self.most_running[0]:
                break
            if not turn.is_set() and self.running[caller] < self.most_running[1]:
                self.running[caller] += 1
                turn.set()

    @contextmanager
    def turn(self, caller: str) -> Iterator[None]:
        """In the order of arrival."""
        place = caller, threading.Event()
        with self.lock:
            own = sum(one == caller for one, _ in self.present)
            if len(self.present) >= self.most_present[0] or own >= self.most_present[1]:
                raise ThrottledError("Too many requests are under way at once.", 1)
            self.present.append(place)
            self._let_in()
        place[1].wait()
        try:
            yield
        finally:
            with self.lock:
                self.present.remove(place)
                self.running -= Counter([caller])
                self._let_in()


ORDINARY = Lane(running=(CONNECTIONS - 3, 3), present=(48, 24))
# An FSP's messages wait for each other in the database, so more at once would only hold connections.
URGENT = Lane(running=(10**6, 2), present=(10**6, 64))


def _is_urgent(request: HttpRequest) -> bool:
    if request.path_info != "/graphql" or request.content_type != "application/json":
        return False
    try:
        if not any(name.encode() in request.body for name in URGENT_MUTATIONS):
            return False
        sent = json.loads(request.body)
        if not documents.is_short(sent["query"]):  # Too slow to parse for somebody who is not known yet.
            return True
        operation = graphql.get_operation_ast(documents.parse(sent["query"]), sent.get("operationName"))
    except (RequestDataTooBig, OSError, ValueError, LookupError, TypeError, RecursionError, graphql.GraphQLError):
        return False  # The view says what is wrong.
    if operation is None or operation.operation is not graphql.OperationType.MUTATION:
        return False
    selections = operation.selection_set.selections
    return any(not isinstance(one, graphql.FieldNode) or one.name.value in URGENT_MUTATIONS for one in selections)


def take_turns(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        caller = request.headers.get("Authorization") or request.COOKIES.get(settings.SESSION_COOKIE_NAME, "")
        try:
            with (URGENT if _is_urgent(request) else ORDINARY).turn(caller):
                response = get_response(request)
                if getattr(connection, "pool", None):
                    connection.close()  # Django would keep it until a slow client has read the answer.
                return response
        except ThrottledError as error:
            return throttled(error)

    return middleware
