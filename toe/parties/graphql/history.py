"""An object's history, as differences between the versions that the party may see."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from enum import StrEnum
from typing import Any

import strawberry
from strawberry.utils.str_converters import to_camel_case

from toe.api.context import Context, Info
from toe.api.fields import enum, field
from toe.core.actors import Door
from toe.parties.models import Party
from toe.parties.queries import codes
from toe.tables.writing import as_text


class ChangeKind(StrEnum):
    CREATED = "+"
    CHANGED = "~"
    DELETED = "-"


enum(ChangeKind, "What a change did.")
enum(Door, "The way by which a change came in.")


@strawberry.type(description="What a change did to one field. Values are written as in files.")
class FieldChange:
    field: str = strawberry.field(description="The field's name.")
    before: str | None = strawberry.field(description="Its value before. Null if it was empty.")
    after: str | None = strawberry.field(description="Its value after. Null if it is empty.")


@strawberry.type(description="One change. The first that you may see lists every field.")
class Change:
    recorded_at: datetime = field("When it was recorded.")
    kind: ChangeKind = field("What it did.")
    door: Door | None = field("How it came in.")
    by: str = field("Your own token or member, or else `operator` or `another party`.")
    reason: str | None = field("Why, if it was your own change. The operator's notes may name competitors.")
    fields: list[FieldChange] = field("What differs from the version before.")


def _text(context: Context, version: Any, name: str) -> str | None:
    model_field = version._meta.get_field(name)
    value = getattr(version, model_field.attname)
    if model_field.related_model is Party:
        return context.once("party codes", codes).get(value)
    return (" ".join(value) if isinstance(value, list) else as_text(value)) or None


def _changes(context: Context, versions: Iterable[Any], names: Sequence[str]) -> Iterator[Change]:
    before: dict[str, str | None] = {}
    for version in versions:
        after = {name: _text(context, version, name) for name in names}
        differences = [
            FieldChange(field=to_camel_case(name), before=before.get(name), after=value)
            for name, value in after.items()
            if value != before.get(name)
        ]
        is_own = version.history_party == context.party.code
        if differences or version.history_type == ChangeKind.DELETED:
            yield Change(
                recorded_at=version.history_date,
                kind=ChangeKind(version.history_type),
                door=version.history_door or None,
                by=version.history_actor if is_own else "another party" if version.history_party else "operator",
                reason=version.history_change_reason or None if is_own else None,
                fields=differences,
            )
        before = after


def history(*names: str, visible: Callable[[Context, Any, list[Any]], Iterable[Any]] | None = None) -> Any:
    """The field `history`, for the named model fields. `visible(context, row, versions)` narrows the versions."""

    def resolve(root: Any, info: Info) -> list[Change]:
        versions = list(type(root).history.filter(id=root.pk).order_by("history_id"))
        return list(_changes(info.context, visible(info.context, root, versions) if visible else versions, names))

    return strawberry.field(
        resolver=resolve, description="Its changes, oldest first.", metadata={"cost": 50, "length": 2}
    )
