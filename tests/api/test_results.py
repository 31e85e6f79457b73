"""Each party gets its own results, and nothing else, by any path."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.market import PARTIES, A, B, C, column, ean, nodes, operation_text

MARCH = {"firstDay": "2025-03-01", "lastDay": "2025-03-31"}
LISTS = ("Deliveries", "TransferVolumes", "PerimeterCorrections")


def test_viewer(market):
    party = {"code": "FSP-B", "name": "FSP-B nv", "roles": ["FSP", "BRP", "SUPPLIER"]}
    assert market.fixed("FSP-B", "Viewer") == {"party": party}


def test_pool(month):
    month.load("pool", {"ean": B, "max_up_mw": "0.5", "max_down_mw": "N/A"})
    month.load("opt-outs", {"supplier": "SUP-2", "first_day": "2025-03-19", "last_day": "2025-03-19"})
    pool = month.fixed("FSP-A", "Pool", on="2025-03-19")
    assert pool["totalCount"] == 2
    assert [(n["deliveryPoint"]["ean"], n["regime"], n["maxUpMw"], n["maxDownMw"]) for n in nodes(pool)] == [
        (A, "TOE", "10", "-10"),
        (B, "EXPLICIT_OPT_OUT", "0.5", None),
    ]
    assert month.fixed("FSP-A", "Pool", on="2019-12-31")["totalCount"] == 0


def test_deliveries(month):
    month.settle(publish=True)
    first, _ = nodes(month.fixed("FSP-A", "Deliveries", **MARCH))
    assert first["activation"] == {"reference": "A1"}
    assert first["referenceDays"] == ["2025-03-12", "2025-03-13", "2025-03-14", "2025-03-17"]
    line = {"start": "2025-03-19T17:00:00+01:00", "status": "SETTLED", "baselineMw": "20", "measuredMw": "15"}
    assert first["quarterHours"][0] == line | {"deliveredMw": "5"}


@pytest.mark.parametrize(
    ("code", "points", "transfers", "corrections"),
    [
        ("FSP-A", [A, B], ["5", "0", "6", "1"], []),
        ("FSP-B", [C], ["3", "3"], ["3", "3"]),
        ("SUP-1", [], ["5", "3", "6", "3"], []),
        ("BRP-1", [], [], ["-3", "-7"]),
        ("BRP-F", [], [], ["3", "7"]),
        ("DSO-1", [A], [], []),
        ("DSO-2", [], [], []),
        ("SUP-3", [], [], []),
    ],
)
def test_who_sees_what(month, code, points, transfers, corrections):
    month.settle(publish=True)
    for rows in (month.fixed(code, "Deliveries", **MARCH), month.fixed(code, "Pool", on="2025-03-19")):
        assert [node["deliveryPoint"]["ean"] for node in nodes(rows)] == points
    assert column(nodes(month.fixed(code, "TransferVolumes", **MARCH)), "upMw") == transfers
    assert column(nodes(month.fixed(code, "PerimeterCorrections", **MARCH)), "mw") == corrections


def test_a_dso_does_not_see_the_activation(month):
    month.settle(publish=True)
    assert column(nodes(month.fixed("DSO-1", "Deliveries", **MARCH)), "activation") == [None]
    assert column(month.export("delivered-volumes", "2025-03", code="DSO-1"), "activation") == ["", ""]


def test_parties_see_published_runs_only(month):
    month.settle()
    assert [nodes(month.fixed("FSP-B", name, **MARCH)) for name in LISTS] == [[], [], []]
    month.settle(publish=True)
    published = [month.fixed("FSP-B", name, **MARCH) for name in LISTS]
    month.readings({"2025-03-19T17:00": 10}, C)
    month.settle()
    assert [month.fixed("FSP-B", name, **MARCH) for name in LISTS] == published
    month.settle(publish=True)
    assert column(nodes(month.fixed("FSP-B", "PerimeterCorrections", **MARCH)), "mw") == ["10", "3"]
    by_run = 'query($run: Int) { perimeterCorrections(firstDay: "2025-03-01", lastDay: "2025-03-31", run: $run) { edges { node { mw } } } }'
    assert [column(nodes(month.ask("FSP-B", by_run, run=run)), "mw") for run in (2, 3)] == [["3", "3"], []]


def test_an_id_opens_only_for_those_who_may_see_the_object(month):
    month.settle(publish=True)
    entry = nodes(month.fixed("FSP-A", "Pool", on="2025-03-19"))[0]
    query = '{ deliveries(firstDay: "2025-03-19", lastDay: "2025-03-19") { edges { node { id activation { id } } } } }'
    delivery = nodes(month.ask("FSP-A", query))[0]
    readers = {id: {"FSP-A", "DSO-1"} for id in (entry["id"], entry["deliveryPoint"]["id"], delivery["id"])}
    for id, allowed in (readers | {delivery["activation"]["id"]: {"FSP-A"}}).items():
        answers = {code: month.fixed(code, "Node", id=id) for code in PARTIES}
        assert answers == {code: {"id": id} if code in allowed else None for code in PARTIES}


@pytest.mark.parametrize("id", ["", "1", "!!", "W10", "WyJEZWxpdmVyeSJd", "WyJEZWxpdmVyeVBvaW50IiwieCJd", "é"])
def test_an_id_that_means_nothing_gives_null(market, id):
    assert market.fixed("FSP-A", "Node", id=id) is None


def test_a_former_fsp_sees_the_point_as_it_left(market, time_machine):
    time_machine.move_to("2025-03-01T12:00Z")
    market.point(name="Old name", last_day="2025-03-10")
    time_machine.move_to("2025-03-11T12:00Z")
    market.load("pool", {"ean": A, "fsp": "FSP-B", "first_day": "2025-03-11"})
    market.load("delivery-points", {"ean": A, "name": "New name"})
    (old,), (new,) = (
        nodes(market.fixed("FSP-A", "Pool", on="2025-03-10")),
        nodes(market.fixed("FSP-B", "Pool", on="2025-03-11")),
    )
    assert (old["deliveryPoint"]["name"], new["deliveryPoint"]["name"]) == ("Old name", "New name")
    by_id = "query($id: ID!) { node(id: $id) { ... on DeliveryPoint { name } } }"
    assert market.ask("FSP-A", by_id, id=new["deliveryPoint"]["id"]) == {"name": "Old name"}
    assert nodes(market.fixed("FSP-A", "Pool", on="2025-03-11")) == []


@pytest.mark.parametrize("name", LISTS)
def test_pages_follow_each_other(month, name):
    month.settle(publish=True)
    code = "BRP-F" if name == "PerimeterCorrections" else "FSP-A"
    query = operation_text(name).replace("first: 1000", "first: 1").replace("first: 100", "first: 1")
    pages = [month.ask(code, query, **MARCH)]
    while pages[-1]["pageInfo"]["hasNextPage"]:
        pages.append(month.ask(code, query, after=pages[-1]["pageInfo"]["endCursor"], **MARCH))
    assert len(pages) > 1
    assert [node for page in pages for node in nodes(page)] == nodes(month.fixed(code, name, **MARCH))


@pytest.mark.parametrize(("name", "variables"), [("Pool", {"on": "2025-03-19"}), *((name, MARCH) for name in LISTS)])
def test_the_number_of_queries_does_not_grow_with_the_page(month, name, variables):
    def count():
        month.settle(publish=True)
        month.fixed("FSP-B", "Viewer")
        with CaptureQueriesContext(connection) as queries:
            rows = nodes(month.fixed("FSP-B", name, **variables))
        return len(rows), len(queries)

    few_rows, few_queries = count()
    more = [ean(number) for number in range(10, 20)]
    month.point(*more, fsp="FSP-B")
    month.activate("2025-03-19T18:00", {code: [1, 1] for code in (C, *more)}, "B2", "FSP-B")
    rows, queries = count()
    assert rows > few_rows
    assert queries == few_queries <= 20
