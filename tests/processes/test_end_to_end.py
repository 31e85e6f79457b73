"""The whole way through real processes: PostgreSQL, Valkey, a Celery worker and the web server."""

import shutil
from datetime import UTC, datetime, timedelta

from tests.support.cases import assert_matches
from tests.support.installation import eventually
from tests.support.market import CASES, A, iso, nodes, operation_text
from tests.support.receiver import Receiver

CASE = CASES / "capped-delivery"
MARCH = {"firstDay": "2025-03-01", "lastDay": "2025-03-31"}
START = "2025-03-19T17:00:00+01:00"


def announce_with_a_table_due_now(installation, folder):
    """An update makes a table due at its own time of receipt, whatever the time of day."""
    due_at = (datetime.now(UTC) + timedelta(seconds=8)).replace(microsecond=0)
    due_at += timedelta(seconds=1 if due_at.second == 0 else 0)  # At the start itself it would be no update.
    start = due_at.replace(minute=due_at.minute // 15 * 15, second=0)
    rows = [
        f"Live,FSP-A,{kind},{iso(when)},{A},{iso(start)},3"
        for kind, when in ((0, start - timedelta(minutes=9)), (1, due_at))
    ]
    (folder / "live").mkdir()
    (folder / "live" / "notifications.csv").write_text(
        "\n".join(["activation,fsp,type,received_at,ean,start,mw", *rows])
    )
    (folder / "live" / "rule-parameters.csv").write_text(
        "name,value,first_day,last_day\nnotification_1_closes_minutes,0,2026-01-01,"
    )
    installation.run("import", folder / "live")
    return due_at, start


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

    with Receiver() as receiver, installation.serving(TOE_WEBHOOKS_ALLOW_PRIVATE="yes") as server:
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
        assert server.request("/graphql", bytes(17 * 2**20), tokens["FSP-A"])[0] == 413
        assert server.request("/graphql", iter([b"{}"]), tokens["FSP-A"])[0] == 411
        assert server.request("/static/toe/shared.css")[0] == 200

        # The scheduler makes a table at its moment, and a slow receiver of the same party holds nothing up.
        register = "mutation($url: String!) { registerWebhook(input: {url: $url}) { secret } }"
        _, secret = (
            server.ask(tokens["BRP-A"], register, url=receiver.address + path)["secret"] for path in ("/slow", "/")
        )
        due_at, start = announce_with_a_table_due_now(installation, tmp_path)
        (body,) = eventually(
            lambda: [one for one in receiver.verified(secret) if one["data"].get("dueAt") == iso(due_at)]
        )
        assert body["type"] == "TABLE_DUE"
        assert body["data"]["quarterHours"] == [{"start": iso(start), "mw": "3", "maxDownMw": "-10", "maxUpMw": "10"}]
        eventually(lambda: "/slow" in [path for path, *_ in receiver.calls])
    assert server.process.returncode == 0
    assert installation.processes() == []
