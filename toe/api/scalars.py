"""Scalars that read and write values exactly as files do. Strawberry's own accept NaN and times without offset."""

from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NewType

import strawberry

from toe.market.quantities import format_decimal, parse_decimal
from toe.market.time import format_instant, parse_day, parse_instant
from toe.market.values import InvalidValueError


def _from_string(parse: Callable[[str], Any], example: str) -> Callable[[object], Any]:
    def parse_value(value: object) -> Any:
        if not isinstance(value, str):
            raise InvalidValueError(f'Send it as a string, such as "{example}".')
        return parse(value)

    return parse_value


#: An amount in euros.
Money = NewType("Money", Decimal)

SCALARS: dict[object, Any] = {
    Decimal: strawberry.scalar(
        name="Decimal",
        description='An exact number in a string, such as "8.5".',
        serialize=format_decimal,
        parse_value=_from_string(parse_decimal, "8.5"),
    ),
    Money: strawberry.scalar(
        name="Money",
        description='Euros to the cent in a string, such as "1250.50".',
        serialize=lambda amount: f"{amount:.2f}",
        parse_value=_from_string(parse_decimal, "1250.50"),
    ),
    date: strawberry.scalar(
        name="Date",
        description='A calendar day in Brussels, such as "2025-03-19".',
        serialize=date.isoformat,
        parse_value=_from_string(parse_day, "2025-03-19"),
    ),
    datetime: strawberry.scalar(
        name="DateTime",
        description='An instant with its UTC offset, such as "2025-03-19T17:00:00+01:00". Answers use Brussels time.',
        serialize=format_instant,
        parse_value=_from_string(parse_instant, "2025-03-19T17:00:00+01:00"),
    ),
}
