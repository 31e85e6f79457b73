"""What the operator can request of a bid, and in which order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Generic, TypeVar

from activation.rules.bids import Offer
from activation.rules.messages import Period, RejectedError, invalid
from registration.rules.words import MfrrProduct
from toe.market.errors import ErrorCode
from toe.market.parameters import Parameters
from toe.market.quantities import format_decimal, from_millionths
from toe.market.time import QUARTER, Month, format_instant

_HOUR = timedelta(hours=1)
T = TypeVar("T")


@dataclass(frozen=True)
class Issued:
    """An earlier request."""

    id: int
    period: Period
    #: Of the first request, if this one is a prolongation.
    first_start: datetime
    #: What its bid offered in its first quarter-hour.
    bid_watts: int
    flex_tenths: int


def prolonged(period: Period, on_same_bid: Sequence[Issued]) -> Issued | None:
    if any(one.period.overlaps(period) for one in on_same_bid):
        raise RejectedError(ErrorCode.CONFLICT, "There is already a request for some of this period.", "start")
    if any(one.period.start == period.end and one.period.day == period.day for one in on_same_bid):
        raise RejectedError(ErrorCode.CONFLICT, "A later request starts where this ends. Issue them in order.", "start")
    return next((one for one in on_same_bid if one.period.end == period.start and one.period.day == period.day), None)


def available(offer: Offer, period: Period) -> int:
    """The signed watts that it offers throughout the period."""
    return int(min(offer.watts[period.in_day], key=abs))


def require_within(watts: int, most: int) -> None:
    if not (0 < watts <= most or most <= watts < 0):
        limit = format_decimal(from_millionths(most))
        raise invalid(f"The volume cannot be 0, and must lie between 0 and the {limit} MW on offer.", "mw")


def counter_tenths(on_contract: Iterable[Issued], month: Month) -> int:
    return sum(one.flex_tenths for one in on_contract if Month.of(one.period.day) == month)


def judge(
    offer: Offer, period: Period, on_same_bid: Sequence[Issued], on_contract: Sequence[Issued], parameters: Parameters
) -> Issued | None:
    """Whether the bid can be requested for the period. Gives the request that this would prolong."""
    previous = prolonged(period, on_same_bid)
    duration = period.end - (previous.first_start if previous else period.start)
    if offer.max_quarters and duration > QUARTER * offer.max_quarters:
        raise invalid(f"The bid runs for at most {offer.max_quarters} quarter-hours.", "end")
    if offer.product != MfrrProduct.FLEX:
        return previous
    if duration > _HOUR * parameters.flex_longest_hours:
        raise invalid(f"A flex activation lasts at most {parameters.flex_longest_hours} hours.", "end")
    if previous is None:
        if counter_tenths(on_contract, Month.of(period.day)) >= 10 * parameters.flex_monthly_count:
            raise RejectedError(ErrorCode.NOT_ALLOWED, "The flex contract is spent for this month.", "bid")
        rest = _HOUR * parameters.flex_rest_hours
        for start in (one.first_start for one in on_same_bid if abs(one.first_start - period.start) < rest):
            message = (
                f"The bid is activated at {format_instant(start)}, and rests until {format_instant(start + rest)}."
            )
            raise RejectedError(ErrorCode.NOT_ALLOWED, message, "start")
    return previous


def flex_tenths(bid_watts: int, contract_watts: int) -> int:
    """What an activation adds to the counter: the bid's share of the contract's bids, rounded up."""
    return -(-10 * bid_watts // contract_watts)


def resting(period: Period, on_contract: Sequence[Issued], parameters: Parameters) -> int:
    """How much of its flex requests the provider may refuse, because bids of the day before still rest."""
    return sum(
        one.bid_watts
        for one in on_contract
        if one.first_start == one.period.start
        and one.period.day < period.day
        and period.start < one.first_start + _HOUR * parameters.flex_rest_hours
    )


def start_up_price(configurations: Iterable[tuple[Fraction, Fraction]]) -> Fraction:
    """What a plant's start adds to the first quarter-hour's price. Each configuration is a cost and a Pmax."""
    return 4 * min((cost / pmax for cost, pmax in configurations), default=Fraction(0))


@dataclass(frozen=True)
class Step(Generic[T]):
    """A bid in the merit order."""

    bid: T
    is_flex: bool
    watts: int
    #: Of the first quarter-hour, with any start-up.
    price: Fraction


def in_merit_order(steps: Iterable[Step[T]]) -> list[Step[T]]:
    """Downward the provider pays, so there the highest price comes first. Equal ones keep their order."""
    return sorted(steps, key=lambda step: (step.is_flex, step.price if step.watts > 0 else -step.price))


def proposed(order: Sequence[Step[T]], watts: int) -> Iterator[tuple[Step[T], int]]:
    """The bids for a needed volume, the last one in part."""
    for step in order:
        if taken := min(watts, step.watts, key=abs):
            watts -= taken
            yield step, taken
