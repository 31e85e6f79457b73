"""Builds markets through the product's own importer, and reads results through its exports."""

import csv
import io
import json
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

from django.test import Client, TestCase
from django.utils import timezone

from activation.models import Notification
from settlement.operations import runs, steps
from toe.core.actors import Actor, Door
from toe.market.identifiers import with_check_digit
from toe.market.time import Month
from toe.parties.models import Party
from toe.parties.operations.tokens import issue_token
from toe.schema import schema
from toe.tables.importing import files_in, import_files
from toe.tables.kinds import Selection, Source, export_kinds, import_kinds
from toe.tables.writing import WRITERS

BRUSSELS = ZoneInfo("Europe/Brussels")
QUARTER = timedelta(minutes=15)
STAFF = Actor("tester", Door.COMMAND, "A test")
CASES = Path(__file__).parents[1] / "cases"
SHARED = Path(__file__).parents[3] / "shared"
OPERATIONS = (Path(__file__).parents[1] / "api" / "operations.graphql").read_text()

PARTIES = {
    "FSP-A": "fsp",
    "FSP-B": "fsp brp supplier",
    "BRP-F": "brp",
    "BRP-1": "brp",
    "BRP-2": "brp",
    "SUP-1": "supplier",
    "SUP-2": "supplier",
    "SUP-3": "supplier",
    "DSO-1": "dso",
    "DSO-2": "dso",
}
OPEN = {"first_day": "2020-01-01", "last_day": ""}
DEFAULTS = {
    "fsp-agreements": {"fsp": "FSP-A", "service": "da_id", "brp_fsp": "BRP-F", "communication_test_on": "2019-12-01"}
    | OPEN,
    "transfer-prices": {"fsp": "FSP-A", "supplier": "SUP-1", "basis": "bilateral", "price_eur_mwh": "80"} | OPEN,
    "opt-outs": {"fsp": "FSP-A", "brp_fsp": "BRP-F", "supplier": "SUP-1", "brp_source": "BRP-1"} | OPEN,
    "delivery-points": {
        "name": "A site", "grid_user": "A company", "access_point_ean": "", "grid": "transmission",
        "voltage": "high", "meter": "head", "net_offtake": "yes", "dso": "",
    },
    "supply": {"supplier": "SUP-1", "brp_source": "BRP-1"} | OPEN,
    "pass-throughs": {"supplier": "SUP-1"} | OPEN,
    "pool": {
        "fsp": "FSP-A", "service": "da_id", "max_up_mw": "10", "max_down_mw": "-10",
        "baseline": "high_x_of_y_star", "monday_category": "no", "adjustment": "no",
    } | OPEN,
    "rule-parameters": OPEN,
}  # fmt: skip


def ean(number):
    return with_check_digit(f"541449000{number:08d}")


A, B, C = ean(1), ean(2), ean(3)


def at(text):
    """Brussels time, unless the text has an offset."""
    instant = datetime.fromisoformat(text) if isinstance(text, str) else text
    return (instant if instant.tzinfo else instant.replace(tzinfo=BRUSSELS)).astimezone(UTC)


def iso(instant):
    return at(instant).astimezone(BRUSSELS).isoformat()


def quarter_hours(first_day, last_day=None):
    start = at(str(first_day))
    end = at(str(date.fromisoformat(str(last_day or first_day)) + timedelta(1)))
    return [start + QUARTER * index for index in range((end - start) // QUARTER)]


def party(code):
    return Party.objects.get(code=code)


def finish(run):
    """Takes a run's steps here, as workers would."""
    steps.plan(run.pk, at=timezone.now())
    for chunk in steps.waiting_chunks(run.pk):
        steps.settle_chunk(chunk)
    steps.finish(run.pk, at=timezone.now())
    run.refresh_from_db()
    return run


class Market:
    def __init__(self, folder):
        self.folder = folder
        self.tokens = {}

    def with_parties(self):
        self.load("parties", *({"code": code, "name": f"{code} nv", "roles": roles} for code, roles in PARTIES.items()))
        self.load("fsp-agreements", {}, {"fsp": "FSP-B", "brp_fsp": "FSP-B"})
        pairs = [{"fsp": fsp, "supplier": supplier} for fsp in ("FSP-A", "FSP-B") for supplier in ("SUP-1", "SUP-2")]
        self.load("transfer-prices", *pairs)
        return self

    def load_text(self, kind, text, **options):
        path = self.folder / f"{kind}.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.load_file(kind, path, **options)

    def load_file(self, kind, path, **options):
        batch = [(import_kinds()[kind], Source(path, path.name))]
        return self._import(batch, **options)[0]

    def load_folder(self, folder):
        return self._import(files_in(folder)[0])

    def _import(self, batch, **options):
        """With what follows a commit, which a test's own transaction would hold back."""
        with TestCase.captureOnCommitCallbacks(execute=True):
            return import_files(batch, actor=Actor("tester", Door.IMPORT), at=timezone.now(), **options)

    def load(self, kind, *rows):
        rows = [DEFAULTS.get(kind, {}) | row for row in rows]
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
        return self.load_text(kind, text.getvalue())

    def mutate(self, code, name, selection="", /, **input):
        """The payload, with its errors."""
        query = f"mutation($input: {_input_type(name)}) {{ {name}(input: $input) {{ {selection} {_ERRORS} }} }}"
        return self.ask(code, query, input=input)

    def do(self, code, name, selection="", /, **input):
        payload = self.mutate(code, name, selection, **input)
        assert payload.pop("errors") == []
        return payload

    def listed(self, code, field, selection):
        return nodes(self.ask(code, f"{{ {field} {{ edges {{ node {{ {selection} }} }} }} }}"))

    def point(self, *eans, **given):
        """Registers points with their supply and pool entry."""
        for kind in ("delivery-points", "supply", "pool"):
            cells = {name: value for name, value in given.items() if name in DEFAULTS[kind]}
            self.load(kind, *({"ean": code} | cells for code in eans or [A]))
        assert given.keys() <= DEFAULTS["delivery-points"].keys() | DEFAULTS["supply"].keys() | DEFAULTS["pool"].keys()

    def meter(self, first_day, last_day, mw, ean=A, quality="validated"):
        """`mw` is a number, or a function of the local time that may give None for a gap."""
        values = {
            start: mw(start.astimezone(BRUSSELS)) if callable(mw) else mw
            for start in quarter_hours(first_day, last_day)
        }
        return self.readings({start: mw for start, mw in values.items() if mw is not None}, ean, quality)

    def readings(self, values, ean=A, quality="validated"):
        rows = ({"ean": ean, "start": iso(start), "mw": mw, "quality": quality} for start, mw in values.items())
        return self.load("metering", *rows)

    def prices(self, first_day, last_day, price):
        starts = quarter_hours(first_day, last_day)[::4]
        self.load(
            "day-ahead-prices", *({"start": iso(s), "end": iso(s + 4 * QUARTER), "eur_mwh": price} for s in starts)
        )

    def notify(self, kind, received_at, start, volumes, reference="A1", fsp="FSP-A"):
        """Gives the code of the outcome, which is empty for an accepted message."""
        head = {"activation": reference, "fsp": fsp, "type": kind, "received_at": iso(received_at)}
        rows = [
            head | {"ean": code, "start": iso(at(start) + QUARTER * index), "mw": mw}
            for code, values in volumes.items()
            for index, mw in enumerate(values)
            if mw is not None
        ]
        self.load("notifications", *rows)
        stored = Notification.objects.filter(reference=reference, fsp__code=fsp, type=kind, received_at=at(received_at))
        return stored.latest("pk").code

    def activate(self, start, volumes, reference="A1", fsp="FSP-A"):
        assert self.notify(0, at(start) - timedelta(minutes=10), start, volumes, reference, fsp) == ""

    def settle(self, month="2025-03", publish=False, **options):
        run = finish(runs.start(Month.parse(month), actor=STAFF, at=timezone.now(), **options))
        if publish:
            runs.publish(run, accept_gaps=True, actor=STAFF, at=timezone.now())
        return run

    def export_bytes(self, kind, month=None, run=None, code=None, form="csv"):
        kind, out = export_kinds()[kind], io.BytesIO()
        WRITERS[form](out, kind.columns, kind.rows(Selection(month and Month.parse(month), run, code and party(code))))
        return out.getvalue()

    def export(self, kind, month=None, run=None, code=None):
        return list(csv.DictReader(io.StringIO(self.export_bytes(kind, month, run, code).decode())))

    def lines(self, month="2025-03"):
        self.settle(month)
        return self.export("delivered-volumes", month)

    def token(self, code, **options):
        return issue_token(party(code), name="Test", actor=STAFF, at=timezone.now(), **{"days": 3650} | options)[1]

    def download(self, code, path):
        return Client().get(path, headers={"Authorization": f"Bearer {self.token(code)}"})

    def post(self, code, query, operation=None, **variables):
        if code not in self.tokens:
            self.tokens[code] = self.token(code)
        body = json.dumps({"query": query, "operationName": operation, "variables": variables}, default=str)
        headers = {"Authorization": f"Bearer {self.tokens[code]}"}
        return Client().post("/graphql", body, content_type="application/json", headers=headers).json()

    def ask(self, code, query, operation=None, **variables):
        """The value of the query's one field."""
        answer = self.post(code, query, operation, **variables)
        assert "errors" not in answer, answer["errors"]
        (value,) = answer["data"].values()
        return value

    def fixed(self, code, operation, **variables):
        """One of the operations that must work as written."""
        return self.ask(code, operation_text(operation), **variables)


_ERRORS = "errors { code field message }"


def _input_type(mutation):
    return schema._schema.mutation_type.fields[mutation].args["input"].type


def errors(payload):
    return [(error["code"], error["field"]) for error in payload["errors"]]


def operation_text(name):
    (text,) = (part for part in OPERATIONS.split("\n\n") if f" {name}(" in part or f" {name} {{" in part)
    return text


def nodes(connection):
    return [edge["node"] for edge in connection["edges"]]


def column(rows, name):
    return [row[name] for row in rows]


def total(rows, name):
    return sum((Decimal(row[name]) for row in rows), Decimal(0))
