"""Which of the days that an FSP asked to exclude are validly excluded for an activation.

This goes in two steps. What depends on the register is decided when a run is planned, and recorded with
the delivery as its *claims*: a byte for each day from A-1 back, with a bit for each reason that still
stands. The price condition is tested with the calculation, on the run's version of the prices.
"""

import numpy as np
import polars as pl

from registration.rules.words import BaselineMethod
from settlement.rules.timeline import Series
from settlement.rules.words import CIRCUMSTANCES, ExclusionReason, Verdict
from toe.market.parameters import Parameters
from toe.market.quantities import MISSING, Codes, Integers, to_millionths

#: For these, a day with an activation is skipped without anyone asking.
SKIPS_ACTIVATED_DAYS = pl.col("baseline_method") == BaselineMethod.HIGH_X_OF_Y.value


def claims(
    wanted: pl.DataFrame, exclusions: pl.DataFrame, circumstances: pl.DataFrame, activated: pl.DataFrame, farthest: int
) -> pl.Series:
    """The claims for each `point`, `day`, `fsp` and `baseline_method` of `wanted`.

    `circumstances` has `point`, `day` and `reason`, and `exclusions` also the `fsp` that asked, or MISSING.
    `activated` has the `point` and `day` of every non-zero effective volume.
    """
    reason = pl.col("reason")
    never_activated = exclusions.filter(reason == ExclusionReason.ACTIVATION.value).join(
        activated, on=["point", "day"], how="anti"
    )
    standing = exclusions.join(never_activated, on=["point", "day", "reason"], how="anti")
    on_record = pl.concat([exclusions.drop("fsp"), circumstances]).filter(
        reason.is_in([word.value for word in CIRCUMSTANCES])
    )
    rows_wanted = wanted.select("point", "day", "fsp", "baseline_method").with_row_index("row")
    asked = rows_wanted.join(standing.rename({"day": "excluded", "fsp": "asker"}), on="point")
    unasked = rows_wanted.filter(SKIPS_ACTIVATED_DAYS).join(activated.rename({"day": "excluded"}), on="point")
    unasked = unasked.with_columns(reason=pl.lit(ExclusionReason.ACTIVATION.value), asker=pl.col("fsp"))
    bits = (
        pl.concat([asked, unasked.select(asked.columns)])
        .with_columns(back=(pl.col("day") - pl.col("excluded")).dt.total_days())
        .filter(
            pl.col("back").is_between(1, farthest), (pl.col("asker") == MISSING) | (pl.col("asker") == pl.col("fsp"))
        )
        .join(on_record, on=["point", "day", "reason"], how="anti")
        .group_by("row", "back")
        .agg(
            reason.replace_strict(
                {word.value: word.bit for word in ExclusionReason}, return_dtype=pl.Int64
            ).bitwise_or()
        )
    )
    rows, places = np.unique(bits["row"].to_numpy(), return_inverse=True)
    table = np.zeros((len(rows), farthest), np.uint8)
    table[places, bits["back"].to_numpy() - 1] = bits["reason"].to_numpy()
    packed = [b""] * len(wanted)
    for row, days in zip(rows.tolist(), table, strict=True):
        packed[row] = days.tobytes().rstrip(b"\0")
    return pl.Series("claims", packed, dtype=pl.Binary)


def excluded_days(
    claimed: Codes, starts: Integers, quarters: int, directions: Integers, prices: Series, parameters: Parameters
) -> Codes:
    """A verdict for each day that is validly excluded, and 0 for others."""
    holding = claimed.copy()
    which, columns = np.nonzero(claimed & ExclusionReason.PRICE.bit)
    fails = ~_price_holds(starts[which], quarters, columns + 1, directions[which], prices, parameters)
    holding[which[fails], columns[fails]] ^= ExclusionReason.PRICE.bit
    conditions = [holding & reason.bit != 0 for reason in ExclusionReason]
    return np.select(conditions, [Verdict(f"excluded_{reason}").code for reason in ExclusionReason]).astype(np.uint8)


def _price_holds(
    starts: Integers, quarters: int, backs: Integers, directions: Integers, prices: Series, parameters: Parameters
) -> np.ndarray:
    period = prices.timeline.span(starts, quarters)
    own = prices.values[0, period]
    other = prices.values[0, prices.timeline.same_quarter(period, backs[:, None])]
    is_known = ((own != MISSING) & (other != MISSING)).all(axis=1)
    own_sum, other_sum = own.sum(axis=1), other.sum(axis=1)
    high = (other_sum > quarters * to_millionths(parameters.price_exclusion_up_eur_mwh)) & (other_sum > own_sum)
    low = (other_sum < quarters * to_millionths(parameters.price_exclusion_down_eur_mwh)) & (other_sum < own_sum)
    return is_known & (((directions > 0) & high) | ((directions < 0) & low))
