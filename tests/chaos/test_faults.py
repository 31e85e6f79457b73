"""Each fault strikes while a run is half done and a BRP's table is half made. Nobody helps afterwards."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.chaos import stage as staging
from tests.support.installation import eventually
from tests.support.market import iso
from toe.local.home import Home

slow = pytest.mark.slow
STORED = "SELECT count(*) FROM activation_notification WHERE reference = %s"


@contextmanager
def half_way(stage, keep_command=False):
    """Break things inside the block. After it, all must end as it would have without."""
    before, message, (previous, _) = stage.published(), staging.new_message(), stage.last_run()
    deliveries, (transfer,), (correction,) = before
    assert {
        one["deliveryPoint"]["ean"]: one["quarterHours"][0]["deliveredMw"] for one in deliveries
    } == staging.DELIVERED
    assert (transfer["upMw"], correction["mw"]) == ("36", "-36")
    with (
        stage.stalling("settlement_delivery", staging.IN_THIRD_CHUNK) as run_stalls,
        stage.stalling("activation_brpnotification") as table_stalls,
    ):
        command = stage.installation.start("settle", "2025-03", "--full")
        acknowledged = stage.send(message)
        assert acknowledged["errors"] == []
        due_at = stage.make_table_due(message)
        run_stalls()
        table_stalls()
        if not keep_command:  # It would wake the run itself.
            command.kill()
        assert 0 < stage.value("SELECT count(packed_totals) FROM settlement_chunk") < len(staging.EANS)
        assert stage.published() == before
        yield
    eventually(lambda: stage.last_run()[1] != "running")
    assert stage.last_run() == (previous + 1, "draft")
    assert stage.figures(previous + 1) == stage.figures(1)
    if keep_command:
        assert command.wait(30) == 0, command.stderr.read()
    eventually(stage.server.answers)
    assert stage.published() == before
    assert (stage.send(message), stage.value(STORED, message["reference"])) == (acknowledged, 1)

    def told():
        return [one for one in stage.receiver.verified(stage.secret) if one["data"].get("dueAt") == iso(due_at)]

    # A webhook may come twice, and is then the same event.
    assert len({one["sequence"] for one in eventually(told)}) == 1
    assert stage.value("SELECT count(*) FROM activation_brpnotification WHERE due_at = %s", due_at) == 1
    assert stage.value("SELECT count(*) FROM parties_event WHERE data->>'dueAt' = %s", iso(due_at)) == 1


def test_the_workers_are_killed_and_redis_restarts_empty(stage):
    with half_way(stage):
        stage.kill(stage.processes("--queues=", "valkey-server"))


@slow
def test_the_workers_are_killed(stage):
    with half_way(stage):
        stage.kill(stage.processes("--queues="))


@slow
def test_one_process_of_a_worker_is_killed(stage):
    with half_way(stage):
        stage.kill([one for one in stage.processes("--queues=settlement") if not one.children()])


@slow
def test_redis_restarts_empty(stage):
    with half_way(stage):
        assert b'toe_queued_tasks{queue="settlement"} 0.0' not in stage.server.request("/metrics")[1]
        stage.kill(stage.processes("valkey-server"))


@slow
@pytest.mark.parametrize("keep_command", [False, True], ids=["alone", "with a command waiting"])
def test_postgresql_crashes(stage, keep_command):
    with half_way(stage, keep_command):
        stage.kill(stage.processes("postgres"))


@slow
def test_a_notification_that_arrives_while_postgresql_is_away_is_judged_at_its_arrival(stage):
    message = staging.new_message()
    viewer = {"query": "{ viewer { mayWrite } }"}
    with ThreadPoolExecutor(400) as pool:
        (server,) = (one for one in stage.processes("postgres") if one.children())
        supervisor = server.parent()
        supervisor.suspend()
        try:
            stage.kill(stage.processes("postgres"))
            # More reads than there are threads.
            reads = [pool.submit(stage.server.request, "/graphql", viewer, stage.tokens["FSP-A"]) for _ in range(399)]
            eventually(lambda: sum(read.done() for read in reads) > 300)
            answer = pool.submit(stage.send, message)
            assert stage.server.request("/health")[0] == 503
            back_at = time.time()
        finally:
            supervisor.resume()
        assert answer.result()["errors"] == []
    received_at = stage.value(
        "SELECT received_at FROM activation_notification WHERE reference = %s", message["reference"]
    )
    assert received_at.timestamp() < back_at


def test_the_web_server_is_killed_mid_request(stage):
    message = staging.new_message()
    with ThreadPoolExecutor() as pool, stage.stalling("activation_notification") as request_stalls:
        answer = pool.submit(stage.send, message)
        request_stalls()
        stage.kill(stage.processes("gunicorn"))
        assert isinstance(answer.exception(), OSError)
    eventually(stage.server.answers)
    assert stage.value(STORED, message["reference"]) == 0
    assert [stage.send(message)["errors"] for _ in range(2)] == [[], []]
    assert stage.value(STORED, message["reference"]) == 1


@slow
def test_an_import_is_killed(stage, tmp_path):
    party = {"code": "SUP-9", "name": "Ninth", "roles": "supplier"}
    folder = staging.write(tmp_path / "more", parties=[party], metering=staging.metering("2025-05-01", "2025-05-02"))
    counts = """SELECT (SELECT count(*) FROM parties_party WHERE code = 'SUP-9'),
        (SELECT count(*) FROM settlement_meteringday WHERE day >= '2025-05-01')"""
    with stage.stalling("settlement_meteringday") as import_stalls:
        command = stage.installation.start("import", folder)
        import_stalls()
        command.kill()
    assert stage.rows(counts) == [(0, 0)]
    stage.installation.run("import", folder)
    assert stage.rows(counts) == [(1, 2 * len(staging.EANS))]


@slow
def test_two_schedulers_and_two_sets_of_workers(stage):
    home = Home(stage.installation.home)
    servers = {"DATABASE_URL": home.database_url, "REDIS_URL": home.redis_url}
    others = [stage.installation.start("service", name, **servers) for name in ("scheduler", "live")]
    eventually(lambda: len(stage.processes(" beat ")) == 2)
    with half_way(stage):
        others.append(stage.installation.start("service", "settlement", **servers))
        time.sleep(12)  # Both schedulers sweep twice for runs, and many times for tables.
    assert [other.poll() for other in others] == [None] * 3
    for other in others:
        other.terminate()
        other.wait(60)


@slow
def test_every_task_is_delivered_twice(stage):
    twice = {"DJANGO_SETTINGS_MODULE": "tests.chaos.twice", "PYTHONPATH": str(Path(__file__).parents[2])}
    stage.server.stop()
    stage.installation.environment |= twice
    stage.server = stage.installation.serve()
    with half_way(stage, keep_command=True):
        pass
    doubled = {line.rpartition(".")[2] for line in (stage.installation.home / "twice.log").read_text().split()}
    assert doubled >= {"advance_run", "settle_chunk", "sweep_tables", "deliver_webhook"}


@slow
def test_after_a_hard_kill_of_everything_the_next_command_recovers(stage):
    with half_way(stage):
        stage.kill(stage.installation.processes())
        eventually(lambda: not stage.installation.processes())
        exported = stage.installation.export("delivered-volumes", "--month", "2025-03")
        assert {line["ean"]: line["delivered_mw"] for line in exported} == staging.DELIVERED
        stage.server = stage.installation.serve()


@slow
def test_every_run_still_verifies(stage):
    assert stage.installation.run("verify", "--all").count(" verified: 8 deliveries") == stage.last_run()[0]
