"""Whether a provider supplied what was requested, what it is paid, and what unavailability costs it.

Power is in watts, prices are in EUR/MWh or EUR/MW/h, and a positive amount is paid to the provider.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TypeVar

from toe.market.parameters import Parameters

T = TypeVar("T")


def _mwh(watts: int) -> Fraction:
    return Fraction(watts, 4 * 10**6)


def fails(requested: int, supplied: int, parameters: Parameters) -> bool:
    """Over-delivery is no failure."""
    return 100 * (requested - supplied) * requested > parameters.control_tolerance_percent * requested**2


def energy_price(watts: int, own: Fraction, scheduled: Fraction | None) -> Fraction:
    """`scheduled` is the platform's price, for a direct activation. The one that pays the provider more counts."""
    return own if scheduled is None else max(own, scheduled, key=lambda price: price * watts)


def energy_payment(watts: int, price: Fraction) -> Fraction:
    return _mwh(watts) * price


def pool_available(sheddable: int, free: int, bid: int) -> int:
    """`sheddable` is the sum of measured power less the unsheddable margins."""
    return max(0, min(sheddable - free, bid))


def pool_penalty(missing: int, capacity_price: Fraction, parameters: Parameters) -> Fraction:
    return -Fraction(parameters.availability_penalty_factor) * _mwh(missing) * capacity_price


def plant_penalty(missing: int, day_ahead_price: Fraction, parameters: Parameters) -> Fraction:
    return -max(Fraction(parameters.plant_penalty_floor_eur_mwh), day_ahead_price) * _mwh(missing)


def two_in_a_row(outcomes: Iterable[tuple[T, bool]]) -> Iterator[tuple[T, T]]:
    """Of activations in time order, each with whether it failed. A pair does not count again."""
    waiting = None
    for activation, has_failed in outcomes:
        if has_failed and waiting is not None:
            yield waiting, activation
        waiting = activation if has_failed and waiting is None else None
