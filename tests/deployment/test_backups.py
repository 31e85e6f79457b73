"""A backup, restored into an empty home or onto external servers, is the same system."""

import json
import zipfile

import psycopg
import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from registration.models import DocumentContent, TransferPrice
from settlement.models import Run
from tests.support.installation import Installation
from tests.support.market import STAFF, A, at
from tests.support.requests import FILE, PDF
from toe.core import facts
from toe.local.home import Home
from toe.local.servers import embedded

COUNTERS = (
    "SELECT sequencename, last_value FROM pg_sequences WHERE sequencename ~ '^(registration|settlement)' ORDER BY 1"
)


def contents(database):
    """A digest of every table."""
    names = "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'django_migrations'"
    digest = "SELECT count(*), sum(hashtext(t::text)) FROM {} t"
    database.execute("SET timezone = 'UTC'")
    return {name: database.execute(digest.format(name)).fetchone() for (name,) in database.execute(names).fetchall()}


@pytest.fixture
def backup(month, market, tmp_path):
    """Of two published runs, a draft, a document, a token, and a deleted fact whose id must stay used."""
    market.load("transfer-prices", {"fsp": "FSP-A", "supplier": "FSP-B"})
    facts.delete(TransferPrice.objects.latest("pk"), actor=STAFF, at=timezone.now())
    market.settle(publish=True)
    market.readings({at("2025-03-19T17:00"): 16})
    market.settle(publish=True)
    market.settle("2025-04")
    market.do("FSP-A", "uploadDocument", kind="FSP_DSO_CONTRACT", eans=[A], file=FILE)
    call_command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


@pytest.mark.slow
def test_it_restores_into_an_empty_home_and_every_run_verifies(backup, installation):
    assert backup.stat().st_mode & 0o077 == 0
    home = Home(installation.home)
    with embedded(home, "postgres"):
        installation.run("restore", backup)
        verified = [line.partition(" verified")[0] for line in installation.run("verify", "--all").splitlines()]
        assert verified == ["2025-03 run 1", "2025-03 run 2", "2025-04 run 1"]
        with psycopg.connect(home.database_url, autocommit=True) as restored:
            assert contents(restored) == contents(connection.connection)
            assert restored.execute(f"SELECT content FROM {DocumentContent._meta.db_table}").fetchall() == [(PDF,)]
            assert restored.execute(COUNTERS).fetchall() == connection.connection.execute(COUNTERS).fetchall()
            with pytest.raises(psycopg.errors.RaiseException):
                restored.execute("DELETE FROM settlement_delivery")


@pytest.mark.slow
def test_moving_to_external_servers_and_back(backup, tmp_path):
    theirs = Home(tmp_path / "theirs")
    variables = {"DATABASE_URL": theirs.database_url, "REDIS_URL": theirs.redis_url}
    with embedded(theirs, "postgres", "valkey"), Installation(tmp_path / "home", **variables) as installation:
        assert installation.export("parties") == []  # It now has tables, and no data.
        installation.run("restore", backup)
        assert "2025-03 run 3 (draft): 3 deliveries" in installation.run("settle", "2025-03", "--full")
        installation.run("backup", tmp_path / "second.zip")
    with Installation(tmp_path / "back") as installation:
        installation.run("restore", tmp_path / "second.zip")
        assert installation.run("verify", "--all").count(" verified: ") == 4


@pytest.mark.slow
def test_a_damaged_backup_leaves_the_database_empty(backup, installation, tmp_path):
    with zipfile.ZipFile(backup) as archive:
        place = archive.getinfo("tables/settlement_meteringday").header_offset + 150
    damaged = bytearray(backup.read_bytes())
    damaged[place] ^= 0xFF
    (tmp_path / "damaged.zip").write_bytes(damaged)
    assert "The file is damaged" in installation.attempt("restore", tmp_path / "damaged.zip").stderr
    assert "nothing to back up" in installation.attempt("backup", tmp_path / "empty.zip").stderr
    assert list(tmp_path.glob("*empty*")) == []


def test_nothing_is_overwritten_and_only_our_backups_load(backup, tmp_path):
    def changed(**changes):
        with zipfile.ZipFile(backup) as archive, zipfile.ZipFile(tmp_path / "changed.zip", "w") as copy:
            copy.writestr("manifest.json", json.dumps(json.loads(archive.read("manifest.json")) | changes))
        return tmp_path / "changed.zip"

    def refusal(*words):
        with pytest.raises(CommandError) as refused:
            call_command(*words)
        return str(refused.value)

    assert "exists already" in refusal("backup", backup)
    assert "holds data" in refusal("restore", backup)
    assert "no backup of toe" in refusal("restore", __file__)
    assert "later release" in refusal("restore", changed(version=2))
    assert "later release" in refusal("restore", changed(migrations=[["settlement", "9999_later"]]))
    assert Run.objects.count() == 3
