"""The two doors for files: the command and the admin."""

import hashlib
import io
from datetime import timedelta

import pytest
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from settlement.models import MeteringDay
from tests.files.readers import SAMPLES, workbook
from tests.support.market import A, column
from toe.parties.models import Party
from toe.tables import limits, tasks, uploads
from toe.tables.kinds import import_kinds
from toe.tables.models import Import, Upload, UploadPart

EXCEL = (SAMPLES / "same" / "excel-belgium.csv").read_bytes()
PARTIES = [["code", "name", "roles"], ["NEW", "Nieuw", "supplier brp"]]


def address(page, *arguments):
    return reverse(f"admin:tables_upload_{page}", args=arguments)


def send(client, content=EXCEL, kind="metering", **fields):
    file = SimpleUploadedFile("relevé.csv", content)
    return client.post(address("upload"), {"file": file, "kind": kind, **fields}, follow=True)


@pytest.fixture
def staff(client, django_user_model):
    def log_in(name, *permissions):
        user = django_user_model.objects.create_user(name, is_staff=True)
        user.user_permissions.set(Permission.objects.filter(codename__in=permissions))
        client.force_login(user)
        return client

    return log_in


def test_an_upload_is_previewed_and_then_stored_once(market, staff):
    market.point()
    client = staff("an", "add_upload", "add_meteringday")
    page = send(client).text
    assert "100 new" in page
    assert "Unit: kW" in page
    assert not MeteringDay.objects.exists()
    upload = Upload.objects.get()
    assert "imported" in client.post(address("confirm", upload.pk), follow=True).text
    assert "does not wait" in client.post(address("confirm", upload.pk)).text
    tasks.advance_upload(upload.pk)
    source = MeteringDay.objects.get().source
    assert (source.actor, source.door, source.file_name) == ("an", "admin", "relevé.csv")
    assert source.sha256 == hashlib.sha256(EXCEL).hexdigest()
    assert not UploadPart.objects.exists()


def test_a_long_upload_waits_for_a_worker_and_the_sweep_finds_it(market, admin_client, monkeypatch):
    market.point()
    monkeypatch.setattr(uploads, "SHORT_BYTES", 10)
    monkeypatch.setattr(uploads, "_PART_BYTES", 1000)
    assert "Waiting for a worker" in send(admin_client).text
    monkeypatch.setattr(tasks, "wake", lambda name, pk: tasks.advance_upload(pk))
    monkeypatch.setattr(tasks, "queued", lambda queue: 0)  # Other tests leave tasks in the queue.
    tasks.sweep_uploads()
    upload = Upload.objects.get()
    assert (upload.status, upload.outcomes[0]["summary"][:17]) == ("to_confirm", "readings: 100 new")
    uploads.discard_forgotten(at=timezone.now() + timedelta(days=8))
    assert (Upload.objects.get().status, UploadPart.objects.count()) == ("discarded", 0)


def test_faults_are_shown_and_can_be_downloaded(market, admin_client):
    assert "There is no delivery point" in send(admin_client).text
    lines = admin_client.get(address("faults", Upload.objects.get().pk)).getvalue().decode().splitlines()
    assert (lines[0], len(lines)) == ("file,line,column,fault", 101)
    assert lines[1].startswith("relevé.csv,4,EAN,")


def test_a_file_past_the_limit_is_not_kept(db, admin_client, monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 10)
    assert "larger than the limit" in send(admin_client).text
    assert not Upload.objects.exists()


def test_uploading_takes_the_permissions_of_the_kind(market, staff):
    market.point()
    assert send(staff("reader", "view_upload")).status_code == 403
    assert "no permission to import parties" in send(staff("bo", "add_upload"), workbook(parties=PARTIES), "").text
    send(staff("an", "add_upload", "add_meteringday"))
    pk = Upload.objects.get(actor="an").pk
    other = staff("cas", "add_upload", "add_meteringday")
    assert {other.get(address(page, pk)).status_code for page in ("change", "faults", "confirm")} == {404}
    assert "Only an" in staff("dirk", "add_upload", "view_upload").post(address("confirm", pk)).text
    assert not MeteringDay.objects.exists()


def test_every_kind_reads_its_own_empty_template(market, admin_client):
    for name in import_kinds():
        template = admin_client.get(address("template", name)).getvalue()
        assert not market.load_text(name, template).stored_anything


def test_the_command_imports_a_sheet_per_kind_in_dependency_order(market, tmp_path):
    market.point()
    supply = [["EAN", "Leverancier", "BRP source", "Van", "Tot"], [A, "NEW", "NEW", "1/1/2019", "31/12/2019"]]
    (path := tmp_path / "all.xlsx").write_bytes(workbook(Supply=supply, Notes=[["x"]], parties=PARTIES))
    out, messages = io.StringIO(), io.StringIO()
    call_command("import", path, "--dry-run", stdout=out, stderr=messages)
    assert "[Supply]: rows: 1 new" in out.getvalue()
    assert "[Notes] is not named after a kind" in messages.getvalue()
    assert not Party.objects.filter(code="NEW").exists()
    call_command("import", path, stdout=out, stderr=messages)
    assert column(market.export("supply"), "supplier") == ["NEW", "SUP-1"]


def test_the_command_passes_its_options_on_and_refuses_idle_ones(market, tmp_path):
    market.point()
    (path := tmp_path / "log.txt").write_text("time,value\n2025-03-19 10:00,2\n")
    options = ["--ean", A, "--unit", "kWh", "--stamps", "end", "--timezone", "UTC"]
    call_command("import", "metering", path, *options, stdout=io.StringIO())
    assert [(row["start"], row["mw"]) for row in market.export("metering")] == [("2025-03-19T10:45:00+01:00", "0.008")]
    assert "Unit: kWh per quarter-hour" in Import.objects.get(kind="metering").summary
    with pytest.raises(CommandError, match="--unit cannot be used with pool"):
        call_command("import", "pool", path, "--unit", "kW")
