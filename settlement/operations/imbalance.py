from collections import Counter, defaultdict
from collections.abc import Mapping
from decimal import Decimal

import numpy as np
from django.db import transaction

from settlement.models import ImbalanceDay
from settlement.queries.imbalance import latest
from settlement.rules.imbalance import Figure
from toe.core.database import Lock, lock
from toe.market.quantities import MISSING, pack, to_millionths
from toe.market.time import day_of, quarter_start, quarters_of


@transaction.atomic
def store(given: Mapping[tuple[int, Figure], Decimal | None], source: int) -> dict[str, int]:
    """Lay figures, by quarter number, over those on record, where None erases. Counts the days by outcome."""
    lock(Lock.PRICES)
    by_day, counts = defaultdict(list), Counter(new=0, changed=0, unchanged=0)
    for (quarter, figure), value in given.items():
        by_day[day_of(quarter_start(quarter))].append(
            (figure.code, quarter, MISSING if value is None else to_millionths(value))
        )
    stored = {row.day: row for row in latest(min(by_day), max(by_day))} if by_day else {}
    new = []
    for day, cells in sorted(by_day.items()):
        table, before = np.full((len(Figure), len(quarters_of(day))), MISSING), stored.get(day)
        if before:
            table[: len(before.figures)] = before.figures
        was = pack(table)
        for row, quarter, millionths in cells:
            table[row, quarter - quarters_of(day).start] = millionths
        packed = pack(table)
        counts["new" if not before else "unchanged" if packed == was else "changed"] += 1
        if packed != was:
            version = before.version + 1 if before else 1
            new.append(ImbalanceDay(day=day, version=version, packed_figures=packed, source_id=source))
    ImbalanceDay.objects.bulk_create(new)
    return dict(counts)
