"""Who is behind a change, and by which door it came."""

import getpass
import uuid
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Self


class Door(StrEnum):
    ADMIN = "admin"
    API = "api"
    PORTAL = "portal"
    IMPORT = "import"
    COMMAND = "command"
    TASK = "task"


def new_request_id() -> str:
    return uuid.uuid4().hex


@dataclass(frozen=True)
class Actor:
    name: str
    door: Door
    reason: str = ""
    user_id: int | None = None
    #: The code of the party that acts, or empty for the operator's own staff and tasks.
    party: str = ""
    #: Shared by all changes of one request, import or task.
    request_id: str = field(default_factory=new_request_id)

    @classmethod
    def at_terminal(cls, door: Door = Door.COMMAND, reason: str = "") -> Self:
        try:
            return cls(getpass.getuser(), door, reason)
        except (KeyError, OSError):
            return cls("unnamed system user", door, reason)

    @classmethod
    def task(cls, reason: str) -> Self:
        return cls("toe", Door.TASK, reason)

    def attribution(self) -> dict[str, str]:
        """The fields of an `Attributed` record."""
        return {"actor": self.name, "door": self.door, "request_id": self.request_id}

    def history_stamp(self) -> dict[str, object]:
        return {
            "history_user_id": self.user_id,
            "history_actor": self.name,
            "history_party": self.party,
            "history_door": self.door,
            "history_request_id": self.request_id,
            "history_change_reason": self.reason,
        }
