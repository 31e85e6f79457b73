"""Settling the month, from the command to the stored results, on workers that are started separately."""

import subprocess
import threading
import time
from contextlib import ExitStack, contextmanager, suppress

import numpy as np
import psutil
import psycopg
from django.test import override_settings

from settlement.models import Delivery, Run
from settlement.queries import runs
from settlement.rules import totals
from tests.bench import floor, workload
from tests.support.installation import TOE, eventually
from toe.core import jobs, services
from toe.core.database import sql_of
from toe.local.home import Home
from toe.local.programs import running
from toe.market.quantities import unpack

_SAMPLE = 300


def settle(*options):
    started = time.perf_counter()
    subprocess.run([TOE, "settle", str(workload.MONTH), *options], check=True, capture_output=True)
    return time.perf_counter() - started


@contextmanager
def worker(number, expected):
    """One process, as it would run on a machine of its own."""
    with override_settings(SETTLEMENT_PROCESSES=1):
        program = services.worker(jobs.Queue.SETTLEMENT)
    program.command.append(f"--hostname=bench-{number}")
    with running(Home.from_environment(), [program]):
        eventually(lambda: len(jobs.app.control.ping(timeout=0.5)) >= expected)
        yield


@contextmanager
def peak_memory(found):
    """The most that any of our processes held. PostgreSQL's count their shared buffers too."""
    done = threading.Event()

    def watch():
        while not done.wait(0.25):
            for process in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    found["peak_mb"] = max(found.get("peak_mb", 0), process.memory_info().rss // 2**20)

    threading.Thread(target=watch, daemon=True).start()
    yield
    done.set()


def _against_pandas(url):
    ids = np.random.default_rng(workload.SEED).choice(
        Delivery.objects.filter(run=1).values_list("pk", flat=True), _SAMPLE
    )
    sample = list(Delivery.objects.filter(pk__in=ids.tolist()))
    with psycopg.connect(url, autocommit=True) as connection:
        started = time.perf_counter()
        found = [
            floor.in_pandas(connection, d.point_id, d.start_at, 8, d.adjustment, d.max_down, d.max_up) for d in sample
        ]
        spent = time.perf_counter() - started
    assert found == [unpack(delivery.delivered).tolist() for delivery in sample]
    return spent / len(sample)


def _digest(url, run):
    """Of every figure of every delivery."""
    rows = sql_of(
        runs.deliveries_of(run).values(
            "point", "activation", "baseline", "measured", "delivered", "statuses", "verdicts"
        )
    )
    with psycopg.connect(url) as connection:
        return connection.execute(f"SELECT count(*), sum(hash_record_extended(d, 0)) FROM ({rows}) d").fetchone()


def measure(points):
    url, found = Home.from_environment().database_url, {}
    with ExitStack() as stack:
        stack.enter_context(peak_memory(found))
        stack.enter_context(worker(1, 1))
        with worker(2, 2):
            found["settle"] = settle()
            first = Run.objects.get()
            assert first.counts == {"deliveries": 8 * points, "settled": 64 * points}
            assert runs.totals_of(first).corrections["watts"].sum() == 0
            found["floor"] = floor.seconds(url, 2)
            found["pandas_each"] = _against_pandas(url)

            changed = np.random.default_rng(workload.SEED).choice(workload.eans(points), points // 100, replace=False)
            workload.meter(np.sort(changed.astype(np.int64)), seed=1)
            found["resettle"] = settle()
            found["two_workers"] = settle("--full")
        found["one_worker"] = settle("--full", "--publish")
    _, partly, fully, _ = Run.objects.order_by("number")
    assert Delivery.objects.filter(run=partly).count() == 8 * len(changed)
    assert _digest(url, partly) == _digest(url, fully) != _digest(url, first)
    excess = totals.add([runs.totals_of(partly), -runs.totals_of(fully)])
    assert (len(excess.corrections), len(excess.transfers), excess.counts) == (0, 0, {})
    return found
