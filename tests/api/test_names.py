"""Names are fixed once they are released, so a new one must follow the others."""

import re

import pytest
from graphql import get_named_type

from toe.schema import schema

TYPES = {name: kind for name, kind in schema._schema.type_map.items() if not name.startswith("__")}
FIELDS = [(owner, *field) for owner, kind in TYPES.items() for field in getattr(kind, "fields", {}).items()]
ARGUMENTS = [(f"{owner}.{name}", *one) for owner, name, field in FIELDS for one in getattr(field, "args", {}).items()]

SHAPES = {
    "Date": r"(^day|Days?|^on|On|From)$",
    "DateTime": r"(^start|^end|At|By|QuarterHours)$",
    "Decimal": r"(^mw|Mw|Mwh|Eur|PerHour|Percent|Counter)$",
    "Money": r"Eur$",
}
#: Its unit depends on the line.
WITHOUT_UNIT = {"BalancingLine.price"}


@pytest.mark.parametrize("scalar", SHAPES)
def test_a_name_tells_its_unit_or_that_it_is_a_time(scalar):
    names = [(owner, name) for owner, name, one in FIELDS + ARGUMENTS if get_named_type(one.type).name == scalar]
    assert {f"{owner}.{name}" for owner, name in names if not re.search(SHAPES[scalar], name)} <= WITHOUT_UNIT


def test_no_two_names_differ_only_in_case():
    names = {name for _, name, _ in FIELDS + ARGUMENTS}
    assert len({name.lower() for name in names}) == len(names)


def test_everything_is_described():
    assert [name for name, kind in TYPES.items() if not kind.description] == []
    assert [f"{owner}.{name}" for owner, name, one in FIELDS + ARGUMENTS if not one.description] == []
