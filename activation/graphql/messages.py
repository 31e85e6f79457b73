"""What the types of judged messages share."""

from datetime import datetime
from typing import Any

import strawberry
from strawberry.scalars import JSON

from activation.rules.messages import MessageStatus
from toe.api.fields import derived, enum, field
from toe.core.faults import Fault
from toe.market.errors import ErrorCode
from toe.parties.graphql.mutations import Answer

enum(MessageStatus, "A rejected message is stored, and has no effect.")


@strawberry.type
class Judged:
    received_at: datetime = field("When it reached the server. This decides whether it was in time.")
    status: MessageStatus = field("Its outcome.")
    version: int | None = field("Accepted messages count from 1.")
    code: ErrorCode | None = derived("Why it was rejected.", lambda message: message.code or None)
    reason: str | None = derived("Why it was rejected, in a sentence.", lambda message: message.reason or None)
    content: JSON | None = field("A rejected message as it was sent.")


def answer_with(name: str, message: Any, dry_run: bool = False) -> Answer:
    """A rejected message is no object of the answer, but an error."""
    if message.code:
        return {"errors": [Fault(message.reason, message.field, ErrorCode(message.code))]}
    warnings = {"warnings": message.warnings} if hasattr(message, "warnings") else {}
    return warnings if dry_run else {name: message, **warnings}
