"""How an operation says no. Each door shows the same sentence in its own way."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from toe.market.errors import ErrorCode


@dataclass(frozen=True)
class Fault:
    message: str
    #: The model field or argument at fault, if it is a single one.
    field: str = ""
    code: ErrorCode = ErrorCode.INVALID_INPUT
    #: Which of the things handed to the operation is at fault.
    subject: object = None


class RefusedError(Exception):
    """The operation changed nothing."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__(" ".join(fault.message for fault in self.faults[:20]))

    @classmethod
    def because(cls, message: str, field: str = "", code: ErrorCode = ErrorCode.INVALID_INPUT) -> Self:
        return cls([Fault(message, field, code)])


def require_text(text: str, field: str, longest: int = 2000) -> str:
    """A reason, a name or an answer that somebody typed."""
    if not 0 < len(text.strip()) <= longest:
        raise RefusedError.because(f"Give a {field.replace('_', ' ')} of up to {longest:,} characters.", field)
    return text.strip()


def refuse(faults: Iterable[Fault]) -> None:
    """Raise if there is any fault."""
    if found := list(faults):
        raise RefusedError(found)
