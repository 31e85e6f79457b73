"""The whole way through real processes: PostgreSQL, Valkey, a Celery worker and the web server."""

import json
import re
import shlex
import shutil

from tests.support.cases import assert_matches
from tests.support.market import CASES, A, nodes, operation_text

CASE = CASES / "capped-delivery"
MARCH = {"firstDay": "2025-03-01", "lastDay": "2025-03-31"}
START = "2025-03-19T17:00:00+01:00"


def test_import_settle_publish_and_query(installation, tmp_path):
    broken = shutil.copytree(CASE / "inputs", tmp_path / "broken")
    with (broken / "metering.csv").open("a") as file:
        file.write(f"{A},2025-04-01T00:00:00+02:00,much\n")
    refused = installation.attempt("import", broken)
    assert refused.returncode == 1
    assert "metering.csv, line 4322, column mw: 'much' is not a number" in refused.stderr
    assert "Traceback" not in refused.stderr

    assert "7 new" in installation.run("import", CASE / "inputs").splitlines()[0]
    assert "2025-03 run 1 (published)" in installation.run("settle", "2025-03", "--publish")
    assert installation.processes() == []

    with installation.serving() as server:
        expected = CASE / "expected" / "2025-03" / "delivered-volumes.csv"
        assert_matches(expected, installation.export("delivered-volumes", "--month", "2025-03"))
        tokens = {code: installation.run("token", code).strip() for code in ("FSP-A", "SUP-1", "BRP-A", "BRP-C")}

        def lists(code):
            names = ("Deliveries", "TransferVolumes", "PerimeterCorrections")
            return [nodes(server.ask(tokens[code], operation_text(name), **MARCH)) for name in names]

        transfer = {
            "supplier": {"code": "SUP-1"},
            "fsp": {"code": "FSP-A"},
            "start": START,
            "upMw": "10",
            "downMw": "0",
        }
        (delivery,), transfers, corrections = lists("FSP-A")
        assert (delivery["quarterHours"][0]["deliveredMw"], transfers, corrections) == ("10", [transfer], [])
        assert lists("SUP-1") == [[], [transfer], []]
        assert lists("BRP-A") == [[], [], [{"role": "SOURCE", "start": START, "mw": "-10"}]]
        assert lists("BRP-C") == [[], [], []]
        assert server.ask(tokens["BRP-C"], operation_text("Node"), id=delivery["id"]) is None
        assert server.request("/graphql", {"query": "{ viewer { mayWrite } }"})[0] == 401
        assert server.request("/static/toe/shared.css")[0] == 200
    assert server.process.returncode == 0
    assert installation.processes() == []


def test_the_demo_serves_a_published_month_and_can_be_run_again(installation):
    with installation.serving("demo") as server:
        pass
    first = server.output[0]
    assert "simulated" in first
    assert re.search(r"run 1 \(published\): [1-9].* No gaps", first)

    with installation.serving("demo") as again:
        curl = shlex.split(next(line for line in first.splitlines() if "curl" in line))
        token = curl[curl.index("-H") + 1].split()[-1]
        assert len(nodes(again.ask(token, json.loads(curl[-1])["query"]))) == 3
        pool = nodes(again.ask(token, operation_text("Pool"), on="2025-01-01"))
        assert {entry["regime"] for entry in pool} >= {"TOE", "EXPLICIT_OPT_OUT"}
    assert again.output[0].replace(again.address, server.address) == first
