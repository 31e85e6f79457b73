"""Whether a BRP's nomination is accepted."""

from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import Decimal
from enum import StrEnum

import numpy as np

from activation.rules.messages import RejectedError
from toe.market.errors import ErrorCode
from toe.market.parameters import Parameters
from toe.market.quantities import Integers, to_millionths
from toe.market.time import DAY, at_clock_time, format_instant, quarters_of
from toe.market.values import InvalidValueError
from toe.market.words import label


class NominationMarket(StrEnum):
    DA = "da"
    ID = "id"
    #: No nomination, but the net day-ahead position that the day-ahead one should balance.
    POSITION = "position"


def deadline(market: str, day: date, parameters: Parameters) -> datetime | None:
    if market == NominationMarket.DA:
        return at_clock_time(day - DAY, time(parameters.da_nomination_closes_hour))
    if market == NominationMarket.ID:
        return at_clock_time(day + DAY, time(parameters.id_nomination_closes_hour))
    return None


def judge(
    market: str, day: date, mw: Sequence[Decimal], received_at: datetime, is_designated: bool, parameters: Parameters
) -> Integers:
    """The watts of an accepted nomination."""
    if len(mw) != len(quarters_of(day)):
        message = f"{day} has {len(quarters_of(day))} quarter-hours, and {len(mw)} values were given."
        raise RejectedError(ErrorCode.INVALID_INPUT, message, "mw")
    try:
        watts = np.array([to_millionths(value) for value in mw], dtype=np.int64)
    except InvalidValueError as error:
        raise RejectedError(ErrorCode.INVALID_INPUT, str(error), "mw") from None
    if not is_designated:
        raise RejectedError(ErrorCode.NOT_DESIGNATED, f"No FSP with a DA/ID agreement has designated you for {day}.")
    if (closes := deadline(market, day, parameters)) and received_at > closes:
        raise RejectedError(
            ErrorCode.TOO_LATE,
            f"The {label(market)} nomination for {day} could be sent until {format_instant(closes)}. "
            f"This one arrived at {format_instant(received_at)}.",
        )
    return watts
