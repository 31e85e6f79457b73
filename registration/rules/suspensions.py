"""How long a suspension lasts."""

from datetime import date

from registration.rules.words import Ground
from toe.market.parameters import Parameters
from toe.market.time import DAY, months_later


def last_day(ground: str, first_day: date, parameters: Parameters) -> date:
    after = {
        Ground.MISSING_NOTIFICATIONS: first_day + DAY * parameters.missing_suspension_days,
        Ground.REPEATED_MISSING_NOTIFICATIONS: first_day + DAY * parameters.missing_repeats_suspension_days,
        Ground.COMBO: months_later(first_day, parameters.combo_suspension_months),
        Ground.REPEATED_COMBO: months_later(first_day, parameters.combo_repeats_suspension_months),
        Ground.UNJUSTIFIED_DEVIATION: months_later(first_day, parameters.deviation_suspension_months),
    }
    return after[Ground(ground)] - DAY


def creg_must_be_told(ground: str) -> bool:
    return ground not in (Ground.COMBO, Ground.REPEATED_COMBO)


def needs_new_test(ground: str) -> bool:
    return ground == Ground.REPEATED_MISSING_NOTIFICATIONS
