"""Ids and cursors are made of a row's own market values.

A serial number would tell a party how many rows its competitors have added.
"""

import base64
import json
from collections.abc import Sequence
from datetime import UTC, datetime
from operator import attrgetter
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model

from toe.market.time import parse_instant


def node_id(tag: str, *values: object) -> str:
    texts = [value.astimezone(UTC).isoformat() if isinstance(value, datetime) else str(value) for value in values]
    return base64.urlsafe_b64encode(json.dumps([tag, *texts], separators=(",", ":")).encode()).decode().rstrip("=")


def encode(tag: str, row: Model, names: Sequence[str]) -> str:
    return node_id(tag, *(attrgetter(name.replace("__", "."))(row) for name in names))


def split(encoded: str) -> tuple[str, list[str]]:
    """The tag and the values. Raises ValueError for anything that `encode` cannot have made."""
    try:
        texts = json.loads(base64.urlsafe_b64decode(encoded[:4000] + "==").decode())
    except RecursionError:
        raise ValueError(encoded) from None
    if not (isinstance(texts, list) and texts and all(isinstance(text, str) and "\0" not in text for text in texts)):
        raise ValueError(encoded)
    "".join(texts).encode()  # Refuses lone surrogates.
    return texts[0], texts[1:]


def typed(model: type[Model], names: Sequence[str], texts: Sequence[str]) -> dict[str, Any]:
    values = {}
    for name, text in zip(names, texts, strict=True):
        field: Any = None
        for part in name.split("__"):
            field = (field.related_model if field else model)._meta.get_field(part)
        field = field.target_field if field.is_relation else field
        try:
            value = parse_instant(text) if field.get_internal_type() == "DateTimeField" else field.to_python(text)
        except ValidationError:
            raise ValueError(text) from None
        if isinstance(value, int) and abs(value) >= 2**63:
            raise ValueError(text)
        values[name] = value
    return values
