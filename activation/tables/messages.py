"""What files of past messages share."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from activation.rules.messages import LONGEST_REFERENCE
from toe.market.quantities import parse_millionths, parse_quantity
from toe.market.time import format_instant
from toe.market.values import InvalidValueError
from toe.tables.kinds import Column, Loading, Outcome

MW = Column("mw", parse_quantity, holds=parse_millionths)


def parse_reference(text: str) -> str:
    if len(text) > LONGEST_REFERENCE:
        raise InvalidValueError(f"A reference has at most {LONGEST_REFERENCE} characters.")
    return text


def outcome_of(things: str, messages: Sequence[Any], loading: Loading) -> Outcome:
    """`messages` has None for each that was already stored. A rejected message is no failure of the import."""
    stored = [message for message in messages if message]
    codes = Counter(message.code for message in stored if message.code)
    outcome = Outcome(
        things,
        {"accepted": len(stored) - codes.total(), "rejected": codes.total(), "unchanged": len(messages) - len(stored)},
        notes=[f"{count} rejected with {code}" for code, count in sorted(codes.items())],
    )
    if warned := [message.warnings[0] for message in stored if getattr(message, "warnings", None)]:
        outcome.warnings.append(f"{len(warned)} were accepted with a warning, such as: {warned[0]}")
    if (latest := max((message.received_at for message in stored), default=loading.at)) > loading.at:
        outcome.warnings.append(f"A time of receipt lies in the future: {format_instant(latest)}.")
    return outcome
