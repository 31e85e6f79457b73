"""What settlement is compared with: the bare cost of moving its data, and a fair version in pandas."""

import time
from concurrent.futures import ProcessPoolExecutor
from datetime import timedelta
from itertools import pairwise
from multiprocessing import get_context

import numpy as np
import pandas as pd
import psycopg

from toe.market.calendar import is_working_day

_COLUMNS = "point_id, day, packed_values"
_RESULT_ROW = 500


def _move(url, queries, rows):
    """A binary COPY out for each query, and one in of that many rows of result bytes. Gives its start and end."""
    row = b"\0\1" + _RESULT_ROW.to_bytes(4) + bytes(range(250)) * 2
    started = time.time()
    with psycopg.connect(url) as connection, connection.cursor() as cursor:
        for query in queries:
            # Below psycopg's row-by-row layer, which would cost more than the COPY itself.
            connection.pgconn.exec_(f"COPY ({query}) TO STDOUT (FORMAT BINARY)".encode())
            while connection.pgconn.get_copy_data(0)[0] > 0:
                pass
            while connection.pgconn.get_result():
                pass
        with cursor.copy("COPY bench_floor FROM STDIN (FORMAT BINARY)") as copy:
            copy.write(b"PGCOPY\n\xff\r\n\0" + bytes(8))
            for _ in range(rows // 100):
                copy.write(row * 100)
            copy.write(b"\xff\xff")
    return started, time.time()


def seconds(url, processes):
    """The quicker of reading exactly the days that the first run used, and reading the whole table in order."""
    with psycopg.connect(url, autocommit=True) as connection:
        (result_bytes,) = connection.execute(
            """SELECT (SELECT sum(pg_column_size(d.*)) FROM settlement_delivery d WHERE run_id = 1)
                + (SELECT sum(pg_column_size(t.*)) FROM settlement_transfervolume t WHERE run_id = 1)
                + (SELECT sum(pg_column_size(c.*)) FROM settlement_perimetercorrection c WHERE run_id = 1)"""
        ).fetchone()
        # Verdicts 1 and 2 are the representative days. All points of an FSP have the same.
        needed = connection.execute(
            """SELECT points, (
                    SELECT array_agg(DISTINCT day - back) FROM settlement_delivery, generate_series(0, length(verdicts)) back
                    WHERE run_id = 1 AND point_id = points[1]
                    AND CASE WHEN back = 0 THEN true ELSE get_byte(verdicts, back - 1) IN (1, 2) END)
                FROM (SELECT array_agg(point_id) points FROM registration_poolentry GROUP BY fsp_id) pools"""
        ).fetchall()
        exact = [
            psycopg.ClientCursor(connection).mogrify(
                f"SELECT {_COLUMNS} FROM settlement_meteringday WHERE point_id = ANY(%s) AND day = ANY(%s)", pool
            )
            for pool in needed
        ]
        (pages,) = connection.execute("SELECT pg_relation_size('settlement_meteringday') / 8192").fetchone()
        edges = np.linspace(0, pages + 1, processes + 1).astype(int)
        whole = [
            f"SELECT {_COLUMNS} FROM settlement_meteringday WHERE ctid >= '({a},0)' AND ctid < '({b},0)'"
            for a, b in pairwise(edges)
        ]
        found = []
        with ProcessPoolExecutor(processes, get_context("spawn")) as pool:
            list(pool.map(time.sleep, [1] * processes))
            connection.execute("CREATE TABLE bench_floor (payload bytea)")
            list(pool.map(_move, [url] * processes, [[]] * processes, [0] * processes))
            for queries in (exact, whole):
                connection.execute("TRUNCATE bench_floor")
                shares = [queries[index::processes] for index in range(processes)]
                spans = list(
                    pool.map(_move, [url] * processes, shares, [result_bytes // _RESULT_ROW // processes] * processes)
                )
                found.append(max(end for _, end in spans) - min(start for start, _ in spans))
        connection.execute("DROP TABLE bench_floor")
    return min(found)


def in_pandas(connection, point, start, quarters, adjustment, max_down, max_up):
    """One point in one activation: its delivered watts. It reads two weeks of that point, and no more."""
    start = pd.Timestamp(start).tz_convert("Europe/Brussels")
    day = start.date()
    rows = connection.execute(
        """SELECT DISTINCT ON (day) day, packed_values FROM settlement_meteringday
            WHERE point_id = %s AND day BETWEEN %s AND %s ORDER BY day, version DESC""",
        [point, day - timedelta(15), day],
        binary=True,
    ).fetchall()
    watts = np.frombuffer(b"".join(packed for _, packed in rows), "<i8")
    power = pd.Series(
        watts, pd.date_range(pd.Timestamp(rows[0][0], tz="Europe/Brussels"), periods=len(watts), freq="15min")
    )
    x, y = (4, 5) if is_working_day(day) else (2, 3)
    backs = [back for back in range(2, 16) if is_working_day(day - timedelta(back)) == is_working_day(day)][:y]
    places = {back: power.index.get_loc(start - pd.DateOffset(days=back)) for back in backs}
    periods = pd.DataFrame({back: power.iloc[place : place + quarters].to_numpy() for back, place in places.items()})
    kept = periods.sum().nlargest(x).index
    own = power.index.get_loc(start)
    numerator = 12 * periods[kept].sum(axis=1)
    if adjustment:
        numerator += x * power.iloc[own - 24 : own - 12].sum() - sum(
            power.iloc[places[b] - 24 : places[b] - 12].sum() for b in kept
        )
    baseline = np.sign(numerator) * ((2 * numerator.abs() + 12 * x) // (24 * x))
    return (baseline - power.iloc[own : own + quarters].to_numpy()).clip(max_down, max_up).tolist()
