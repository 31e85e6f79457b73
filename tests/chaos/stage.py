"""A small market on real processes, with the means to stop it at an exact moment and break something."""

import csv
import itertools
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta

import psutil
import psycopg

from tests.support.installation import eventually
from tests.support.market import DEFAULTS, PARTIES, at, ean, iso, nodes, operation_text, quarter_hours
from toe.local.home import Home
from toe.market.time import QUARTER, quarter_number, quarter_start

EANS = [ean(number) for number in range(1, 9)]
START = at("2025-03-19T17:00")
#: Every point usually takes 20 MW. The first then takes 1 MW less for a quarter-hour, the second 2, and so on.
DELIVERED = {code: str(number) for number, code in enumerate(EANS, 1)}
#: One process and a chunk per point, so that a run has finished chunks, one under way, and some in the queue.
VARIABLES = {"TOE_SETTLEMENT_PROCESSES": "1", "TOE_SETTLEMENT_CHUNK_POINTS": "1", "TOE_WEBHOOKS_ALLOW_PRIVATE": "yes"}
IN_THIRD_CHUNK = f"NEW.point_id = {EANS[2]}"
#: At night, the scheduler also drafts the month of the live messages.
OF_MARCH = "first_day = '2025-03-01'"

_slots = itertools.count()


def write(folder, **files):
    folder.mkdir()
    for name, rows in files.items():
        kind = name.replace("_", "-")
        rows = [DEFAULTS.get(kind, {}) | row for row in rows]
        with (folder / f"{kind}.csv").open("w") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
    return folder


def metering(first_day, last_day):
    return [
        {"ean": code, "start": iso(start), "mw": 20 - int(mw) * (start == START)}
        for code, mw in DELIVERED.items()
        for start in quarter_hours(first_day, last_day)
    ]


def market(folder):
    points = [{"ean": code} for code in EANS]
    head = {"activation": "A1", "fsp": "FSP-A", "start": iso(START), "mw": 5}
    return write(
        folder,
        parties=[{"code": code, "name": code, "roles": roles} for code, roles in PARTIES.items()],
        fsp_agreements=[{}],
        transfer_prices=[{"fsp": "FSP-A", "supplier": "SUP-1"}],
        delivery_points=points,
        supply=points,
        pool=points,
        # So that a notification 0 is in time whenever the test runs.
        rule_parameters=[
            {"name": "notification_0_opens_minutes", "value": 1440, "first_day": "2025-04-01", "last_day": ""}
        ],
        metering=metering("2025-03-10", "2025-03-19"),
        notifications=[
            head | point | {"type": kind, "received_at": iso(START + timedelta(minutes=minutes))}
            for kind, minutes in enumerate((-10, 0, 16))
            for point in points
        ],
    )


def new_message():
    slot = next(_slots)
    start = quarter_start(quarter_number(datetime.now(UTC))) + QUARTER * (8 + slot // len(EANS))
    points = [{"ean": EANS[slot % len(EANS)], "mw": ["3"]}]
    names = {"reference": f"Live-{slot}", "idempotencyKey": f"key-{slot}"}
    return names | {"type": "NOTIFICATION_0", "start": iso(start), "points": points}


class Stage:
    def __init__(self, installation, receiver):
        self.installation, self.receiver = installation, receiver
        self.server, self.tokens, self.secret = None, {}, None

    def connect(self):
        def attempt():
            with suppress(psycopg.OperationalError):
                return psycopg.connect(Home(self.installation.home).database_url, autocommit=True)

        return eventually(attempt)

    def rows(self, statement, *values):
        with self.connect() as connection:
            cursor = connection.execute(statement, values or None)
            return cursor.fetchall() if cursor.description else None

    def value(self, statement, *values):
        return self.rows(statement, *values)[0][0]

    @contextmanager
    def stalling(self, table, when="true"):
        """Whoever inserts such a row waits, inside its transaction. Gives a function that returns once one does."""
        key = sum(table.encode())
        self.rows(
            f"""CREATE OR REPLACE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
                $$ BEGIN PERFORM pg_advisory_xact_lock_shared(TG_ARGV[0]::int); RETURN NEW; END $$;
            CREATE OR REPLACE TRIGGER stall AFTER INSERT ON {table} FOR EACH ROW WHEN ({when})
                EXECUTE FUNCTION stall({key})"""
        )
        waiting = "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND objid = %s AND NOT granted"
        holder = self.connect()
        try:
            holder.execute("SELECT pg_advisory_lock(%s)", [key])
            yield lambda: eventually(lambda: self.value(waiting, key))
        finally:
            holder.close()

    def processes(self, *marks):
        found = []
        for process in self.installation.processes():
            with suppress(psutil.Error):
                line = " ".join([process.name(), *process.cmdline()])
                if any(mark in line for mark in marks) and "toe.local.supervisor" not in line:
                    found.append(process)
        assert found
        return found

    def kill(self, processes):
        # All are frozen first, so that none sees another die and tidies up.
        for act in (psutil.Process.suspend, psutil.Process.kill):
            for process in processes:
                with suppress(psutil.NoSuchProcess):
                    act(process)

    def ask(self, code, query, **variables):
        return self.server.ask(self.tokens[code], query, **variables)

    def send(self, message):
        return self.ask("FSP-A", operation_text("SendFspNotification"), input=message)

    def published(self):
        """All that the parties see of March."""
        days = {"firstDay": "2025-03-01", "lastDay": "2025-03-31"}
        asked = (("FSP-A", "Deliveries"), ("FSP-A", "TransferVolumes"), ("BRP-1", "PerimeterCorrections"))
        return [nodes(self.ask(code, operation_text(name), **days)) for code, name in asked]

    def figures(self, number):
        """Every stored figure of a run that calculated all points."""
        of_run = f"WHERE run_id = (SELECT id FROM settlement_run WHERE {OF_MARCH} AND number = %s) ORDER BY 1"
        tables = ("settlement_delivery", "settlement_transfervolume", "settlement_perimetercorrection")
        return [self.rows(f"SELECT to_jsonb(t) - 'id' - 'run_id' FROM {table} t {of_run}", number) for table in tables]

    def last_run(self):
        return self.rows(f"SELECT number, status FROM settlement_run WHERE {OF_MARCH} ORDER BY number")[-1]

    def make_table_due(self, message):
        """Brings forward the moment of the message's first table, as if time had passed."""
        return self.value(
            """UPDATE activation_deadline SET due_at = date_trunc('second', now()) + interval '1 second' WHERE id = (
                SELECT d.id FROM activation_deadline d JOIN activation_activation a ON a.id = d.activation_id
                WHERE a.reference = %s AND d.duty = 'table' ORDER BY d.due_at LIMIT 1) RETURNING due_at""",
            message["reference"],
        )
