"""Perimeter corrections and transfer volumes. They are sums of integers, so they can be added up in any parts."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from settlement.rules.deliveries import Results
from settlement.rules.words import NO_LINE, CorrectionRole, LineStatus, Quality

CORRECTION_KEY = ("brp", "role", "start")
TRANSFER_KEY = ("supplier", "fsp", "start")
CORRECTIONS = pl.Schema({"brp": pl.Int64, "role": pl.String, "start": pl.Int64, "watts": pl.Int64, "lines": pl.Int64})
TRANSFERS = pl.Schema(dict.fromkeys((*TRANSFER_KEY, "up", "down", "up_injection", "down_injection", "lines"), pl.Int64))

#: The counts that stand in the way of publishing.
GAPS = ("no_baseline", "missing_metering", "provisional")


@dataclass(frozen=True)
class Totals:
    """Each total counts its `lines`, so that it disappears when all of them are taken out again."""

    corrections: pl.DataFrame = field(default_factory=CORRECTIONS.to_frame)
    transfers: pl.DataFrame = field(default_factory=TRANSFERS.to_frame)
    #: Deliveries, lines by status, and provisional lines.
    counts: dict[str, int] = field(default_factory=dict)

    def __neg__(self) -> "Totals":
        return Totals(
            self.corrections.with_columns(-pl.exclude(CORRECTION_KEY)),
            self.transfers.with_columns(-pl.exclude(TRANSFER_KEY)),
            {name: -count for name, count in self.counts.items()},
        )


def add(parts: Iterable[Totals]) -> Totals:
    listed = [Totals(), *parts]
    counts: Counter[str] = Counter()
    for part in listed:
        counts.update(part.counts)

    def summed(tables: list[pl.DataFrame], key: tuple[str, ...]) -> pl.DataFrame:
        return pl.concat(tables).group_by(key).sum().filter(pl.any_horizontal(pl.exclude(key) != 0))

    return Totals(
        summed([part.corrections for part in listed], CORRECTION_KEY),
        summed([part.transfers for part in listed], TRANSFER_KEY),
        {name: count for name, count in counts.items() if count},
    )


def of(all_results: Iterable[Results]) -> Totals:
    return add(map(_of, all_results))


def _of(results: Results) -> Totals:
    """Only settled lines enter the sums."""
    settled = results.statuses == LineStatus.SETTLED.code
    rows, columns = np.nonzero(settled)
    baseline, delivered = results.baseline[settled], results.delivered[settled]
    injection = delivered - (np.maximum(baseline, 0) - np.maximum(baseline - delivered, 0))
    lines = results.terms.select("supplier", "fsp", "brp_source", "brp_fsp", "start")[rows].with_columns(
        start=pl.col("start") + pl.Series(columns),
        watts=delivered,
        up=np.maximum(delivered, 0),
        down=np.minimum(delivered, 0),
        up_injection=injection * (delivered > 0),
        down_injection=injection * (delivered < 0),
        lines=pl.lit(1, pl.Int64),
    )

    def corrections(brp: str, role: CorrectionRole, sign: int) -> pl.DataFrame:
        sums = lines.group_by(brp, "start").agg(pl.sum("watts", "lines"))
        return sums.select(brp=brp, role=pl.lit(role.value), start="start", watts=sign * pl.col("watts"), lines="lines")

    is_line = results.statuses != NO_LINE
    counts = {status.value: int((results.statuses == status.code).sum()) for status in LineStatus}
    counts["provisional"] = int((is_line & (results.qualities == Quality.PROVISIONAL.code)).sum())
    return Totals(
        pl.concat(
            [corrections("brp_source", CorrectionRole.SOURCE, -1), corrections("brp_fsp", CorrectionRole.FSP, 1)]
        ),
        lines.select(TRANSFERS.names()).group_by(TRANSFER_KEY).sum(),
        counts | {"deliveries": len(results.terms)},
    )


def of_requests(requests: Iterable[Mapping[str, Any]]) -> Totals:
    """The BRPfsp gets minus what was requested, whatever the regime."""
    rows = [
        (request["brp_fsp"], CorrectionRole.FSP.value, request["start"] + offset, -request["watts"], 1)
        for request in requests
        for offset in range(request["quarters"])
        if request["brp_fsp"] and request["watts"]
    ]
    return Totals(pl.DataFrame(rows, CORRECTIONS, orient="row"))
