"""What all mutations share: one transaction, errors as data, and idempotency keys."""

import dataclasses
import hashlib
import inspect
import json
from collections.abc import Callable
from typing import Annotated, Any

import strawberry
from django.apps import apps
from django.db import transaction
from django.db.models import Model
from strawberry.utils.str_converters import to_camel_case

from toe.api import nodes
from toe.api.context import Context, Info
from toe.api.fields import about, enum, field
from toe.api.lanes import URGENT_MUTATIONS
from toe.core.database import Lock, lock
from toe.core.faults import Fault, RefusedError
from toe.market.errors import ErrorCode
from toe.market.values import InvalidValueError
from toe.parties.models import RememberedAnswer
from toe.tables.writing import as_text

enum(ErrorCode, "Why a mutation was refused or a message rejected.")

_LONGEST_KEY = 200


@strawberry.type(description="Why a mutation did not do what was asked.")
class MutationError:
    code: ErrorCode = field("What kind of error it is.")
    field: str | None = strawberry.field(description="The path of the input field at fault, if it is a single one.")
    message: str = strawberry.field(description="A sentence for a person.")


@strawberry.type
class Payload:
    errors: list[MutationError] = field("Empty on success.", default_factory=list)


@strawberry.input
class Repeatable:
    idempotency_key: str | None = field(
        "Your own unique text. The same key with the same input gives the first answer again, and does nothing.",
        default=None,
    )


def optional(description: str, default: Any = None) -> Any:
    return field(description, default=default)


def given(context: Context, model: type[Model], id: str, field: str = "id") -> Any:
    """The object that an input names by its id."""
    row = nodes.find(context.party, id, model)
    if row is None:
        raise RefusedError.because(f"You have no {model._meta.verbose_name} with this id.", field, ErrorCode.NOT_FOUND)
    return row


def parsed(parse: Callable[[Any], Any], value: Any, field: str) -> Any:
    try:
        return parse(value)
    except InvalidValueError as error:
        raise RefusedError.because(str(error), field) from None


Answer = dict[str, Any]


def mutation(
    payload: type, description: str, urgent: bool = False
) -> Callable[[Callable[[Context, Any], Answer]], Any]:
    """Decorates `function(context, input)`, which gives the payload's fields. A refusal undoes all that it wrote.

    To keep its writes and still report faults, as for a rejected message, it gives them as `errors`. One that
    is judged against a deadline is `urgent`: see `toe.api.lanes`.
    """

    def decorate(function: Any) -> Any:
        function = getattr(function, "__func__", function)
        if urgent:
            URGENT_MUTATIONS.add(to_camel_case(function.__name__))

        def resolve(info: Info, input: Any) -> Any:
            answer = _answer(info.context, input, function)
            errors = [
                MutationError(code=fault.code, field=to_camel_case(fault.field) or None, message=fault.message)
                for fault in answer.get("errors", ())
            ]
            return payload(**answer | {"errors": errors})

        input_type = inspect.signature(function).parameters["input"].annotation
        resolve.__annotations__ = {"info": Info, "input": Annotated[input_type, about("The input.")], "return": payload}
        return strawberry.mutation(resolver=resolve, description=description)

    return decorate


def _refusal(message: str, field: str = "", code: ErrorCode = ErrorCode.INVALID_INPUT) -> Answer:
    return {"errors": [Fault(message, field, code)]}


def _attempt(context: Context, input: Any, function: Any) -> Answer:
    try:
        with transaction.atomic():
            return function(context, input)
    except RefusedError as refusal:
        return {"errors": refusal.faults}
    except InvalidValueError as error:
        return _refusal(str(error))


@transaction.atomic
def _answer(context: Context, input: Any, function: Any) -> Answer:
    if not context.may_write:
        return _refusal("Your access is read-only.", code=ErrorCode.NOT_ALLOWED)
    key = getattr(input, "idempotency_key", None)
    if key is None or getattr(input, "dry_run", False):
        return _attempt(context, input, function)
    if not 0 < len(key) <= _LONGEST_KEY:
        return _refusal(f"A key has 1 to {_LONGEST_KEY} characters.", "idempotency_key")

    # A simultaneous duplicate waits here, and then finds the first one's answer.
    lock(Lock.IDEMPOTENCY_KEY, int(_digest([context.party.pk, key])[:7], 16))
    digest = _digest([function.__name__, input])
    if remembered := RememberedAnswer.objects.filter(party=context.party, key=key).first():
        if remembered.input_digest != digest:
            return _refusal(
                "You have used this key with another input.", "idempotency_key", ErrorCode.IDEMPOTENCY_CONFLICT
            )
        return {name: _recall(context.party, value) for name, value in remembered.answer.items()}
    answer = _attempt(context, input, function)
    if any(fault.code == ErrorCode.BUSY for fault in answer.get("errors", ())):
        return answer  # A repeat should get another try.
    stored = {name: _note(value) for name, value in answer.items()}
    RememberedAnswer.objects.create(
        party=context.party, key=key, input_digest=digest, answer=stored, created_at=context.now
    )
    return answer


def _digest(value: Any) -> str:
    def plain(part: Any) -> Any:
        # Fields that are left out do not count, so that a field added in a later release changes no digest.
        if dataclasses.is_dataclass(part):
            return {name: found for name, found in vars(part).items() if found not in (None, strawberry.UNSET)}
        return as_text(part)

    return hashlib.sha256(json.dumps(value, default=plain, sort_keys=True).encode()).hexdigest()


def _note(value: Any) -> Any:
    match value:
        case Model():
            return {"model": value._meta.label, "ids": str(value.pk)}
        case [Model() as first, *_]:
            return {"model": first._meta.label, "ids": [str(row.pk) for row in value]}
        case [Fault(), *_]:
            return {"faults": [[fault.message, fault.field, fault.code] for fault in value]}
    return value


def _recall(party: Any, value: Any) -> Any:
    """Objects come back as they are now, and only if the party may still see them."""

    def visible(model: str) -> Any:
        return nodes.KINDS[apps.get_model(model)].visible(party)

    match value:
        case {"model": model, "ids": str(id)}:
            return visible(model).filter(pk=id).first()
        case {"model": model, "ids": ids}:
            found = {str(row.pk): row for row in visible(model).filter(pk__in=ids)}
            return [found[id] for id in ids if id in found]
        case {"faults": faults}:
            return [Fault(message, field, ErrorCode(code)) for message, field, code in faults]
    return value
