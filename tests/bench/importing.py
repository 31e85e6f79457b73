"""Importing a long CSV file, against polars only parsing it."""

import subprocess
import time
from contextlib import suppress
from datetime import date

import numpy as np
import polars as pl
import psutil

from settlement.models import MeteringDay
from tests.bench import workload
from tests.support.installation import TOE
from toe.market.time import format_instant, quarter_start, quarters_of

_QUARTERS = range(quarters_of(date(2025, 5, 1)).start, quarters_of(date(2025, 5, 25)).stop)


def measure(points, folder, rows=10_000_000):
    path, random = folder / "long.csv", np.random.default_rng(workload.SEED)
    starts = pl.Series([format_instant(quarter_start(quarter)) for quarter in _QUARTERS])
    eans = workload.eans(min(points, -(-rows // len(starts))))
    with path.open("wb") as file:
        for first in range(0, len(eans), 500):
            table = pl.DataFrame({"ean": eans[first : first + 500]}).join(starts.to_frame("start"), how="cross")
            table.with_columns(mw=random.integers(1, 2_000_000, len(table)) / 1e6).write_csv(
                file, include_header=not first, float_precision=6
            )

    found = {"import_rows": len(eans) * len(starts)}
    for name, kind in (("parse", pl.Datetime("us", "UTC")), ("parse_as_text", pl.String)):
        started = time.perf_counter()
        assert len(pl.read_csv(path, schema={"ean": pl.Int64, "start": kind, "mw": pl.Float64})) == found["import_rows"]
        found[name] = time.perf_counter() - started
    started = time.perf_counter()
    process = subprocess.Popen([TOE, "import", "metering", path], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, psutil.Process(process.pid).memory_info().rss)
        time.sleep(0.05)
    found |= {"import": time.perf_counter() - started, "import_mb": peak // 2**20}
    assert MeteringDay.objects.filter(day__gte="2025-05-01", is_whole=True).count() * 96 == found["import_rows"]
    path.unlink()
    return found
