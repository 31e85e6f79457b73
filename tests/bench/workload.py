"""The benchmark's market, loaded through the product's own operations.

45 days of metering, and 8 activations of 2 hours for every point in the month. A fifth of the points have
the adjustment. Points are dealt out to 50 FSPs in turn, and to 8 suppliers and 6 source BRPs at random.
"""

from datetime import date, time, timedelta
from decimal import Decimal

import numpy as np
import polars as pl
from django.db import connection
from django.utils import timezone

from activation.operations import deadlines
from activation.operations.notifications import receive_notification
from activation.rules.messages import Message, NotificationType
from settlement.operations import series
from toe.core.actors import Actor, Door
from toe.market.identifiers import with_check_digit
from toe.market.time import Month, at_clock_time, days_between, quarters_of
from toe.parties.models import Party
from toe.tables.importing import files_in, import_files, next_import_id

SEED = 8
MONTH = Month.parse("2025-03")
DAYS = days_between(date(2025, 2, 15), MONTH.last_day)
QUARTERS = np.arange(quarters_of(DAYS[0]).start, quarters_of(DAYS[-1]).stop)
FSPS, SUPPLIERS, BRPS = 50, 8, 6
ACTOR = Actor("benchmark", Door.IMPORT)
MAX_UP, MAX_DOWN = 400_000, -300_000


def eans(points):
    return [with_check_digit(f"5414488{number:010d}") for number in range(points)]


def register(points, folder):
    random, all_eans = np.random.default_rng(SEED), eans(points)
    since = {"first_day": "2024-01-01", "last_day": None}
    fsps = [f"FSP-{number}" for number in range(FSPS)]
    codes = {"fsp": fsps, "supplier": [f"SUP-{n}" for n in range(SUPPLIERS)], "brp": [f"BRP-{n}" for n in range(BRPS)]}
    files = {
        "parties": [{"code": code, "name": code, "roles": role} for role, its in codes.items() for code in its],
        "fsp-agreements": [
            {"fsp": fsp, "service": "da_id", "brp_fsp": f"BRP-{n % BRPS}", "communication_test_on": "2024-01-01"}
            | since
            for n, fsp in enumerate(fsps)
        ],
        "transfer-prices": [
            {"fsp": fsp, "supplier": supplier, "basis": "bilateral", "price_eur_mwh": 90} | since
            for fsp in fsps
            for supplier in codes["supplier"]
        ],
        "delivery-points": [
            {
                "ean": ean,
                "name": f"Site {n}",
                "grid_user": f"User {n}",
                "access_point_ean": None,
                "grid": "distribution",
            }
            | {"voltage": "medium", "meter": "head", "net_offtake": "yes"}
            for n, ean in enumerate(all_eans)
        ],
        "supply": [
            {"ean": ean, "supplier": f"SUP-{random.integers(SUPPLIERS)}", "brp_source": f"BRP-{random.integers(BRPS)}"}
            | since
            for ean in all_eans
        ],
        "pool": [
            {
                "ean": ean,
                "fsp": fsps[n % FSPS],
                "service": "da_id",
                "max_up_mw": MAX_UP / 1e6,
                "max_down_mw": MAX_DOWN / 1e6,
            }
            | {"baseline": "high_x_of_y_star", "monday_category": "no", "adjustment": "no" if n // FSPS % 5 else "yes"}
            | since
            for n, ean in enumerate(all_eans)
        ],
    }
    for kind, rows in files.items():
        pl.DataFrame(rows).write_csv(folder / f"{kind}.csv")
    import_files(files_in(folder)[0], actor=ACTOR, at=timezone.now())


def meter(ids, seed, quarters=QUARTERS):
    random = np.random.default_rng([SEED, seed])
    for first in range(0, len(ids), 500):
        some = ids[first : first + 500]
        watts = random.integers(200_000, 1_200_000, len(some) * len(quarters))
        values = series.Values(
            np.repeat(some, len(quarters)), np.tile(quarters, len(some)), watts, np.zeros(len(watts), np.uint8)
        )
        series.record_metering(values, import_id=next_import_id())


def activate(points):
    """Each FSP activates its whole pool 8 times, on days and at times of its own."""
    random, all_eans, now = np.random.default_rng(SEED), eans(points), timezone.now()
    volumes = [Decimal("0.25")] * 8
    for number in range(FSPS):
        fsp, pool = Party.objects.get(code=f"FSP-{number}"), [(ean, volumes) for ean in all_eans[number::FSPS]]
        for day in sorted(random.choice(MONTH.days, 8, replace=False)):
            start = at_clock_time(day, time(int(random.integers(7, 21)), 15 * int(random.integers(4))))
            message = Message(f"A-{day}", NotificationType.NOTIFICATION_0, start, pool)
            stored = receive_notification(
                fsp, message, actor=ACTOR, received_at=start - timedelta(minutes=10), history_until=now
            )
            assert not stored.code, stored.reason
    # Only the tables are made. Two missing notifications for each activation would bury the market in suspensions.
    deadlines.make_tables(now)
    deadlines.overdue(now).update(done_at=now)


def load(points, folder):
    register(points, folder)
    meter(np.array(list(map(int, eans(points)))), seed=0)
    activate(points)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM (FREEZE, ANALYZE)")
        cursor.execute("CHECKPOINT")
