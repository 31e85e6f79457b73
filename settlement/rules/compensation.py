"""What the FSP and the supplier owe each other. Prices are exact fractions, and only an amount is ever rounded."""

from collections.abc import Sequence
from fractions import Fraction

from toe.market.parameters import Parameters

_WATTS_PER_MWH_IN_A_QUARTER = 4_000_000


def default_prices(
    futures: Sequence[Fraction], day_ahead: Fraction, parameters: Parameters
) -> tuple[Fraction, Fraction]:
    """Upward and downward, in EUR/MWh."""
    share = Fraction(parameters.default_price_futures_share)
    mixed = share * sum(futures) / len(futures) + (1 - share) * day_ahead
    price, spread = (
        mixed * Fraction(parameters.default_price_factor),
        Fraction(parameters.default_price_spread_percent) / 100,
    )
    return price * (1 + spread), price * (1 - spread)


def paid_by_fsp(up: int, down: int, prices: tuple[Fraction, Fraction]) -> Fraction:
    """For one quarter-hour, in euros. Downward watts are negative, so the FSP is paid for them."""
    return (up * prices[0] + down * prices[1]) / _WATTS_PER_MWH_IN_A_QUARTER
