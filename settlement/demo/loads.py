"""Simulated load curves and prices. A day's values depend on the seed and the day alone."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from toe.market.calendar import is_working_day
from toe.market.time import clock_slots

SEED = 20_250_319

Curve = NDArray[np.float64]


def generator(day: date, *subject: int) -> np.random.Generator:
    return np.random.default_rng([SEED, day.toordinal(), *subject])


def _between(hours: Curve, start: float, end: float, ramp: float = 0.3) -> Curve:
    """Near 1 from start to end and near 0 outside, with soft edges."""
    return (np.tanh((hours - start) / ramp) - np.tanh((hours - end) / ramp)) / 2


@dataclass(frozen=True)
class Industry:
    name: str
    peak_mw: float
    #: The share of the peak that it can shed.
    flexible: float
    can_increase: bool
    noise: float
    #: The share of the peak by hour of the day, given 1 on a working day and 0 on another.
    shape: Callable[[Curve, float], Curve]


INDUSTRIES = [
    Industry("cold store", 1.6, 0.45, True, 0.03, lambda h, w: 0.55 + (0.15 + 0.2 * w) * _between(h, 7, 19, 2.5)),
    Industry(
        "foundry", 9.0, 0.5, False, 0.04,
        lambda h, w: 0.12 + w * _between(h, 5.5, 22) * (0.72 + 0.12 * np.sin(h * 2 * np.pi / 1.5)),
    ),
    Industry("paper mill", 14.0, 0.25, True, 0.015, lambda h, w: 0.8 + 0.08 * w * _between(h, 6, 22, 1)),
    Industry(
        "metal works", 2.4, 0.35, False, 0.04,
        lambda h, w: 0.15 + w * (0.75 * _between(h, 6, 21.5) - 0.25 * _between(h, 12, 12.75, 0.15)),
    ),
    Industry("pumping station", 1.1, 0.6, True, 0.03, lambda h, w: 0.9 - 0.3 * _between(h, 7, 22, 0.6)),
    Industry("electrolysis plant", 22.0, 0.3, True, 0.01, lambda h, w: 0.86 + 0.02 * np.cos(h * np.pi / 12)),
    Industry(
        "greenhouse", 3.0, 0.7, False, 0.03,
        # Lamps at night, and its own generator turns it into a net injector in the evening.
        lambda h, w: 0.85 - 0.55 * _between(h, 9, 23, 0.5) - 0.45 * _between(h, 16.5, 21),
    ),
    Industry("dairy", 4.2, 0.2, True, 0.03, lambda h, w: 0.45 + (0.25 + 0.2 * w) * _between(h, 4, 20, 1.2)),
]  # fmt: skip


def _hours(day: date) -> Curve:
    return np.array(clock_slots(day)) / 4 + 0.125


def load_mw(industry: Industry, peak_mw: float, site: int, day: date) -> Curve:
    """What the site takes when nobody activates it."""
    random, hours = generator(day, 1, site), _hours(day)
    wobble = np.convolve(random.normal(0, 2 * industry.noise, len(hours) + 3), np.ones(4) / 4, "valid")
    shape = industry.shape(hours, float(is_working_day(day)))
    return peak_mw * shape * (random.normal(1, 0.04) + wobble)


def hourly_prices(day: date) -> Curve:
    random, hours = generator(day, 2), _hours(day)[::4]
    level = random.lognormal(4.4 if is_working_day(day) else 4.1, 0.25)
    shape = 0.8 + 0.35 * _between(hours, 6.5, 9.5, 1) + 0.7 * _between(hours, 16.5, 20.5, 1)
    return level * (shape - 0.3 * _between(hours, 11, 15, 1) + random.normal(0, 0.03, len(hours)))
