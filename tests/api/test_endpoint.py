import json
from datetime import timedelta

import pytest
from django.utils import timezone

from registration.queries import visibility
from tests.support.market import STAFF
from toe.parties.models import Token
from toe.parties.operations.tokens import revoke_token

VIEWER = {"query": "{ viewer { party { code } } }"}


def post(client, token, body=VIEWER):
    return client.post("/graphql", body, content_type="application/json", headers={"Authorization": f"Bearer {token}"})


def test_only_a_hash_of_the_token_is_stored(market, client):
    secret = market.token("FSP-A")
    assert post(client, secret).json() == {"data": {"viewer": {"party": {"code": "FSP-A"}}}}
    assert secret[4:] not in str([*Token.objects.values(), *Token.history.values()])
    assert post(client, Token.objects.get().digest).status_code == 401


@pytest.mark.parametrize("token", ["", "toe_wrong", "é"])
def test_a_request_without_a_valid_token_is_refused(market, client, token):
    response = post(client, token)
    assert (response.status_code, response.json()["errors"][0]["extensions"]) == (401, {"code": "UNAUTHENTICATED"})


def test_a_token_shows_its_use_expires_and_can_be_revoked(market, client, time_machine):
    short, long = market.token("FSP-A", days=1), market.token("SUP-1")
    assert post(client, short).status_code == 200
    assert [token.party.code for token in Token.objects.exclude(last_used_at=None)] == ["FSP-A"]
    time_machine.move_to(timezone.now() + timedelta(days=1, seconds=1))
    assert (post(client, short).status_code, post(client, long).status_code) == (401, 200)
    revoke_token(Token.objects.get(party__code="SUP-1"), actor=STAFF, at=timezone.now())
    assert post(client, long).status_code == 401


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ('{ pool(on: "2025-03-19", first: 1001) { totalCount } }', "from 0 to 1000"),
        ('{ pool(on: "2025-03-19", after: "nonsense") { totalCount } }', "not a cursor"),
        ('{ pool(on: "19 March") { totalCount } }', "not a date"),
        ('{ deliveries(firstDay: "2025-03-19", lastDay: "2025-03-01") { totalCount } }', "cannot be before"),
        ('{ deliveries(firstDay: "2025-03-19", lastDay: "9999-12-31") { totalCount } }', "outside the years"),
        ("{ viewer {", "Syntax Error"),
        pytest.param("{ a " * 5000 + "}" * 5000, "nested too deeply", id="nesting"),
        ("query A { __typename } query B { __typename }", "operationName"),
        ("{ secrets }", "Cannot query field"),
    ],
)
def test_a_mistake_gets_a_sentence(market, query, said):
    (error,) = market.post("FSP-A", query)["errors"]
    assert said in error["message"]


@pytest.mark.parametrize("body", ["{", "[]", "{}", "3", '{"query": 3}', '{"query": "{a}", "variables": 3}', b"\xff"])
def test_a_body_that_is_no_request_is_refused_as_json(market, client, body):
    response = post(client, market.token("FSP-A"), body)
    assert response.status_code == 400
    assert response.json()["errors"][0]["message"]


def test_an_internal_error_is_masked_and_logged_with_the_request_id(market, client, monkeypatch, caplog):
    def broken(*arguments):
        raise RuntimeError("a competitor's secret")

    monkeypatch.setattr(visibility, "pool_entries", broken)
    response = post(client, market.token("FSP-A"), {"query": '{ pool(on: "2025-03-19") { totalCount } }'})
    assert "secret" not in response.text
    assert response["X-Request-ID"] in response.json()["errors"][0]["message"]
    assert response["X-Request-ID"] in caplog.text
    assert "a competitor's secret" in caplog.text


@pytest.mark.parametrize(
    ("text", "is_kept"), [("C:\\udata\\u0000 \U0001f50c", True), ("a\0", False), ("\ud800", False)]
)
def test_only_text_that_cannot_be_stored_is_refused(market, text, is_kept):
    mutation = "mutation{} {{ issueToken(input: {{name: {}}}) {{ token {{ name }} }} }}"
    inline, variable = mutation.format("", json.dumps(text)), mutation.format("($name: String!)", "$name")
    for answer in (market.post("FSP-A", inline), market.post("FSP-A", variable, name=text)):
        if is_kept:
            assert answer["data"]["issueToken"]["token"]["name"] == text
        else:
            assert answer["errors"][0]["extensions"]["code"] == "INVALID_INPUT"
