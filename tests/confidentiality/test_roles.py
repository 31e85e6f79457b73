"""No role learns anything, by any path, that "Who sees what" does not give it.

It is one file so that one worker builds the histories.
"""

import pytest
from graphql import GraphQLArgument, GraphQLField, GraphQLString

from registration.models import DeliveryPoint, PoolEntry, Supply
from registration.queries import visibility
from settlement.graphql import runs as run_fields
from settlement.operations.upkeep import staleness_of
from tests.confidentiality import queries
from tests.confidentiality.cast import BRP_SOURCE, DSO, SECRETS, SUPPLIER, THEIRS, Role
from tests.confidentiality.looking import look
from tests.confidentiality.pages import routes
from toe.api import connections, nodes
from toe.core.faults import RefusedError
from toe.parties.models import Token
from toe.parties.operations import webhooks
from toe.tables.writing import WRITERS

#: Fields that no role gets anything but null or an empty list for, each with the reason.
NEVER_RESOLVED = {}
#: Likewise for routes, beside those of the admin.
NEVER_OPENED = {"/": "It redirects.", "/logout/": "It takes POST only.", "/party/": "It takes POST only."}

_SIGHTS = {}

each_role = pytest.mark.parametrize("role", Role)


@pytest.fixture
def sight(world):
    def of(role):
        if role not in _SIGHTS:
            _SIGHTS[role] = look(world, role)
        return _SIGHTS[role]

    return of


def require_none(findings):
    if findings:
        pytest.fail("\n\n".join(findings), pytrace=False)


@each_role
def test_hidden_changes_change_no_answer(sight, role):
    require_none(sight(role).changed_answers)


@each_role
def test_what_is_hidden_is_answered_like_what_does_not_exist(sight, role):
    require_none(sight(role).telling_probes)


@each_role
def test_no_answer_holds_a_secret(sight, role):
    require_none(sight(role).secrets)


def test_every_field_and_page_showed_real_data_to_some_role(sight):
    resolved = set().union(*(sight(role).walker.resolved for role in Role))
    assert queries.reachable_fields() - resolved == NEVER_RESOLVED.keys()
    opened = set().union(*(sight(role).visitor.opened for role in Role))
    for_staff = {route for route in routes() if route.startswith("/admin/")}
    assert set(routes()) - opened == NEVER_OPENED.keys() | for_staff


def test_each_secret_is_found_where_it_may_be(sight):
    shown = {role: "".join(sight(role).answers.values()) for role in Role}
    assert [one for one, roles in SECRETS.items() if roles and not any(one in shown[role] for role in roles)] == []


def test_every_mutation_is_probed_with_input_that_some_role_could_send(sight):
    answers = [(probe.split(" = ")[0], one) for role in Role for probe, one in sight(role).probes.absent.items()]
    heard = {probe for probe, one in answers if "INVALID_INPUT" not in one and "NOT_ALLOWED" not in one}
    assert {probe for probe, _ in answers} - heard == set()


def test_an_argument_without_a_value_fails():
    with pytest.raises(AssertionError, match="No value is known for `zone` of `congestion`"):
        queries.variations("congestion", GraphQLField(GraphQLString, {"zone": GraphQLArgument(GraphQLString)}))


def caught(world, role, fields=(), routes=(), mutations=()):
    """Which of the three checks object."""
    seen = look(world, role, fields, routes, mutations)
    return [name for name in ("changed_answers", "telling_probes", "secrets") if getattr(seen, name)]


def test_a_planted_leak_of_rows_is_caught(world, monkeypatch):
    monkeypatch.setattr(visibility, "supplies", lambda party: Supply.objects.all())
    assert caught(world, DSO, ["supplyPeriods"]) == ["changed_answers", "telling_probes", "secrets"]


def test_a_planted_leak_of_a_count_is_caught(world, monkeypatch):
    page = connections._page
    monkeypatch.setattr(connections, "_page", lambda *given: page(*given[:-1], PoolEntry.objects.count))
    assert caught(world, SUPPLIER, ["pool"]) == ["changed_answers"]


def test_a_planted_leak_of_one_bit_is_caught(world, monkeypatch):
    monkeypatch.setattr(
        run_fields, "is_out_of_date_for", lambda party, run: run.number == 1 or bool(staleness_of(run).reasons)
    )
    assert caught(world, BRP_SOURCE, ["runs"]) == ["changed_answers"]


def test_a_planted_leak_in_a_refusal_is_caught(world, monkeypatch):
    def find(party, id, model):
        for token in Token.objects.all():
            if nodes.id_of(token) == id:
                raise RefusedError.because(f"That is a token of {THEIRS.fsp}.")

    monkeypatch.setattr(nodes, "find", find)
    assert caught(world, SUPPLIER, mutations=["revokeToken"]) == ["telling_probes", "secrets"]


def test_a_planted_leak_in_a_workbook_is_caught(world, monkeypatch):
    write = WRITERS["xlsx"]
    monkeypatch.setitem(WRITERS, "xlsx", lambda out, columns, rows: write(out, columns, [[THEIRS.fsp] * len(columns)]))
    assert caught(world, SUPPLIER, routes=["/statements/<str:month>.<slug:form>"]) == ["secrets"]


def test_a_planted_leak_in_a_webhook_is_caught(world, monkeypatch):
    monkeypatch.setattr(webhooks, "_signed", lambda *_: (DeliveryPoint.objects.earliest("pk").ean.encode(), {}))
    assert caught(world, BRP_SOURCE) == ["secrets"]
