"""The embedded servers start when needed, and never outlive their last user."""

import os
import signal

import psycopg
import pytest

from tests.support.installation import Installation, eventually
from tests.support.market import CASES
from toe.local import postgres
from toe.local.home import Home
from toe.local.servers import embedded


@pytest.mark.slow
def test_nothing_outlives_a_command_that_is_killed(tmp_path):
    # A name too long and too odd for a socket's path.
    with Installation(tmp_path / ("a long name, with spaces " * 4)) as installation:
        with installation.serving() as server:
            assert {"postgres", "valkey-server"} <= {process.name() for process in installation.processes()}
            taken = installation.attempt("up", "--port", server.address.rpartition(":")[2])
            assert (taken.returncode, "Choose another with --port" in taken.stderr) == (1, True)
            assert server.answers()
            server.process.send_signal(signal.SIGKILL)
            server.process.wait()
        eventually(lambda: not installation.processes())
        assert installation.export("parties") == []


def test_the_servers_stay_for_whoever_still_uses_them(tmp_path):
    home = Home(tmp_path / "home")
    first = embedded(home, "postgres")
    first.__enter__()
    with embedded(home, "postgres", "valkey"):
        first.__exit__(None, None, None)
        with psycopg.connect(home.database_url) as connection:
            assert connection.info.server_version // 10000 == 18
    assert Installation(home.path).processes() == []


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root needs another identity for PostgreSQL.")
def test_root_without_user_namespaces(tmp_path, monkeypatch):
    monkeypatch.setattr(postgres, "_IN_USER_NAMESPACE", ("false",))
    monkeypatch.setattr(postgres, "_launcher", postgres._launcher.__wrapped__)
    with embedded(Home(tmp_path), "postgres"), psycopg.connect(Home(tmp_path).database_url) as connection:
        assert connection.execute("SELECT 1").fetchone() == (1,)


@pytest.mark.slow
def test_the_users_own_servers_are_used_when_named(tmp_path):
    theirs = Home(tmp_path / "theirs")
    variables = {"DATABASE_URL": theirs.database_url, "REDIS_URL": theirs.redis_url}
    with embedded(theirs, "postgres", "valkey"), Installation(tmp_path / "home", **variables) as installation:
        installation.run("import", CASES / "reference-days" / "inputs")
        assert "3 settled lines" in installation.run("settle", "2017-04")
        assert not (installation.home / "postgres").exists()


@pytest.mark.parametrize(
    ("words", "url", "said"),
    [
        (["settle", "March"], "", "is not a month"),
        (["token", "X"], "sqlite:///toe.db", "must start with postgresql://"),
        (["token", "X"], "postgresql:///toe?host={home}", "The database cannot be used"),
    ],
    ids=["month", "sqlite", "unreachable"],
)
def test_a_failure_is_a_sentence(installation, words, url, said):
    done = installation.attempt(*words, DATABASE_URL=url.format(home=installation.home))
    assert (done.returncode != 0, done.stdout, said in done.stderr, "Traceback" in done.stderr) == (
        True,
        "",
        True,
        False,
    )
