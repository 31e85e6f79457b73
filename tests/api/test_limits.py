"""The limits of docs/operations.md, at their edges."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import count
from types import SimpleNamespace

import pytest
from django.test import Client
from graphql import get_introspection_query, parse

from tests.api.test_endpoint import post
from tests.support.installation import eventually
from tests.support.live import codes, message, send
from tests.support.market import OPERATIONS
from toe.api import budget, lanes, limits
from toe.core import scratch
from toe.parties.operations import tokens
from toe.schema import schema

MARCH = 'firstDay: "2025-03-01", lastDay: "2025-03-31"'


def deep(depth):
    """`activation` and `reference` are two of the levels."""
    names = [("effective", "activation")[level % 2] for level in range(depth - 2)]
    return '{ activation(reference: "A1") { ' + "".join(f"{n} {{ " for n in names) + "reference" + " }" * depth


def aliased(fields):
    return "{ viewer { " + " ".join(f"a{number}: mayWrite" for number in range(fields)) + " } }"


def explained(first):
    return f"{{ deliveries({MARCH}, first: {first}) {{ edges {{ node {{ explanation {{ baseline {{ __typename }} }} }} }} }} }}"


DOUBLING = " ".join(f"fragment F{n} on Query {{ ...F{n + 1} ...F{n + 1} }}" for n in range(60))
REFUSED = {
    "depth": (deep(16), "15 fields deep"),
    "depth under an alias": (deep(16).replace("{ activation", "{ __schema: activation", 1), "15 fields deep"),
    "aliases": (aliased(101), "100 aliases"),
    "repeats": ("{ viewer { " + "mayWrite " * 51 + "} }", "repeat a field 50 times"),
    # Each delivery costs 1 for `edges`, `node`, `explanation` and `__typename`, and 500 for `baseline`.
    "cost": (explained(497), "costs 250,489"),
    "cost by a default": ("query($n: Int = 1000) " + explained("$n"), "costs 504,001"),
    "cost in a fragment": ("{ ...F } fragment F on Query " + explained(1000), "costs 504,001"),
    "doubling fragments": ("{ ...F0 } " + DOUBLING, "1,000 fields"),
    "unused fragments": ("{ __typename } " + DOUBLING, "1,000 fields"),
    "a cycle": ("{ ...F } fragment F on Query { ...F }", "fragment"),
    "length": ("{ __typename }" + " " * 500_000, "500,000 characters"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_too_large_a_query_is_refused_before_it_runs(market, name, django_assert_max_num_queries):
    query, said = REFUSED[name]
    market.post("FSP-A", "{ __typename }")
    with django_assert_max_num_queries(1):  # The token.
        (error,) = market.post("FSP-A", query)["errors"]
    assert (error["extensions"]["code"], said in error["message"]) == ("QUERY_TOO_LARGE", True), error


def test_the_largest_queries_within_the_limits_run(market):
    for query in (deep(15), aliased(100), explained(496), get_introspection_query()):
        assert "errors" not in market.post("FSP-A", query)
    assert "costs 504,001" in market.post("FSP-A", "query($n: Int) " + explained("$n"), n=1000)["errors"][0]["message"]


def test_the_fixed_operations_are_within_the_limits_with_full_pages():
    limits.require_within_limits(schema._schema, parse(re.sub(r"first: \d+", "first: 1000", OPERATIONS)), {})


def test_too_large_a_body(market, client):
    response = post(client, market.token("FSP-A"), {"query": "{ __typename }", "variables": {"a": "x" * 2**24}})
    assert (response.status_code, response.json()["errors"][0]["message"]) == (413, "A request has 16 MiB at most.")


def test_reads_are_throttled_per_token_and_notifications_still_pass(market, client, clock, settings):
    market.point()
    settings.READS_PER_MINUTE = 3
    clock("2025-03-19T16:50:20")
    token = market.tokens["FSP-A"] = market.token("FSP-A")
    assert [post(client, token).status_code for _ in range(4)] == [200, 200, 200, 429]
    refused = client.get("/statements/2025-02.csv", headers={"Authorization": f"Bearer {token}"})
    assert (refused.status_code, refused["Retry-After"]) == (429, "40")
    assert refused.json()["errors"][0]["extensions"] == {"code": "RATE_LIMITED"}
    assert codes(send(market, 0)) == []
    assert post(client, market.token("FSP-A")).status_code == 200
    clock("2025-03-19T16:51:00")
    assert post(client, token).status_code == 200


def test_mutations_have_a_limit_of_their_own(market, clock, settings):
    settings.MUTATIONS_PER_MINUTE = 3
    clock("2025-03-19T16:50")
    query = 'mutation { revokeToken(input: {id: "none"}) { errors { code } } }'
    two = query.replace("mutation {", "mutation { second: " + query[10:-1])
    assert ["errors" in market.post("FSP-A", one) for one in (two, query, query)] == [False, False, True]
    assert "errors" not in market.post("FSP-A", "{ __typename }")


def test_without_redis_nothing_is_throttled(market, client, settings, tmp_path, monkeypatch):
    settings.READS_PER_MINUTE, settings.REDIS_URL = 1, f"unix://{tmp_path}/none"
    monkeypatch.setattr(scratch, "_server", scratch._server.__wrapped__)
    token = market.token("FSP-A")
    assert [post(client, token).status_code for _ in range(3)] == [200] * 3


def test_slow_requests_take_turns_and_leave_room_for_notifications(market, client, clock):
    market.point()
    clock("2025-03-19T16:50")
    token = market.tokens["FSP-A"] = market.token("FSP-A")
    done, running = threading.Event(), []

    def read(caller):
        with lanes.ORDINARY.turn(caller):
            running.append(caller)
            done.wait()

    def arrive(caller, present):
        for _ in range(24):
            pool.submit(read, caller)
        eventually(lambda: len(lanes.ORDINARY.present) == present)

    with ThreadPoolExecutor(48) as pool, ExitStack() as stack:
        stack.callback(done.set)
        arrive(f"Bearer {token}", 24)
        eventually(lambda: len(running) == 3)
        assert [post(client, one).status_code for one in (token, market.token("SUP-1"))] == [429, 200]
        arrive("another", 48)
        eventually(lambda: len(running) == 5)
        assert post(client, market.token("SUP-1")).status_code == 429
        # It is the operation that counts, and not the others in the same text.
        assert post(client, token, {"query": OPERATIONS, "operationName": "Pool"}).status_code == 429
        assert codes(market.ask("FSP-A", OPERATIONS, "SendFspNotification", input=message(0))) == []
    assert (len(running), post(client, token).status_code) == (48, 200)


def test_a_query_that_works_for_too_long_is_stopped(month, market, monkeypatch):
    query = f"{{ activations({MARCH}) {{ edges {{ node {{ reference }} }} }} }}"
    assert "errors" not in market.post("FSP-A", query)
    monkeypatch.setattr(budget, "time", SimpleNamespace(thread_time=count(step=4).__next__))
    answer = market.post("FSP-A", query)
    assert (answer.get("data"), "after 10 s" in answer["errors"][0]["message"]) == (None, True)


def test_an_error_outside_a_resolver_is_masked_too(market, monkeypatch, caplog):
    def broken(*arguments, **options):
        raise RuntimeError("a competitor's secret")

    monkeypatch.setattr(tokens, "authenticate", broken)
    response = post(Client(raise_request_exception=False), "any")
    (error,) = response.json()["errors"]
    assert (response.status_code, error["extensions"]["code"]) == (500, "INTERNAL_ERROR")
    assert error["message"] == f"Something went wrong on our side. Quote request {response['X-Request-ID']}."
    assert "a competitor's secret" in caplog.text
