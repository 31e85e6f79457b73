"""Writing queries from the schema as introspection describes it."""

from functools import cache

from graphql import (
    build_client_schema,
    get_named_type,
    get_nullable_type,
    introspection_from_schema,
    is_leaf_type,
    is_required_argument,
)

from tests.confidentiality import values
from toe.schema import schema

PAGE = 10
PAGING = {"first", "after"}


@cache
def introspected():
    return build_client_schema(introspection_from_schema(schema._schema))


def is_node(kind):
    return any(interface.name == "Node" for interface in getattr(kind, "interfaces", ()))


def is_connection(kind):
    return "pageInfo" in getattr(kind, "fields", ())


def item_of(kind):
    """The type that a field gives, behind its lists and pages."""
    kind = get_named_type(kind)
    return item_of(item_of(kind.fields["edges"].type).fields["node"].type) if is_connection(kind) else kind


def _literal(value, kind):
    if isinstance(value, bool | int):
        return str(value).lower()
    return value if hasattr(get_named_type(kind), "values") else f'"{value}"'


def _call(name, field, given):
    if "first" in field.args:
        given = {"first": PAGE} | given
    listed = ", ".join(f"{key}: {_literal(value, field.args[key].type)}" for key, value in given.items())
    return f"{name}({listed})" if listed else name


@cache
def operation(name, selection):
    """With a variable for each argument, so that one text serves all values and is validated once."""
    arguments = introspected().query_type.fields[name].args
    kinds = {
        key: one.type if is_required_argument(one) else get_nullable_type(one.type) for key, one in arguments.items()
    }
    declared = ", ".join(f"${key}: {kind}" for key, kind in kinds.items())
    passed = ", ".join(f"{key}: ${key}" for key in kinds)
    return f"query({declared}) {{ {name}({passed}) {selection} }}" if kinds else f"{{ {name} {selection} }}"


def variations(name, field):
    """The required arguments with their usual values, and then every other value of every argument, one at a time."""
    known = {key: values.for_reading(name, key, one.type) for key, one in field.args.items() if key not in PAGING}
    usual = {key: known[key][0] for key in known if is_required_argument(field.args[key])}
    others = [usual | {key: value} for key in known for value in known[key] if value != field.args[key].default_value]
    return [usual, *(given for given in others if given != usual)]


def around(kind, selection):
    """A selection on the items of a field of this type."""
    if not is_connection(get_named_type(kind)):
        return f"{{ {selection} }}"
    info = leaves(introspected().type_map["PageInfo"])
    return f"{{ totalCount pageInfo {{ {info} }} edges {{ cursor node {{ {selection} }} }} }}"


@cache
def leaves(kind):
    plain = [name for name, field in kind.fields.items() if is_leaf_type(item_of(field.type)) and not field.args]
    return " ".join(plain) or "__typename"


def branches(kind, path=()):
    """A selection for each field that `leaves` omits, once for each value of its arguments.

    It goes down until a type repeats, or up to the second object with an id, which has a list of its own.
    """
    path = (*path, kind)
    for name, field in kind.fields.items():
        item = item_of(field.type)
        if is_leaf_type(item):
            yield from (_call(name, field, given) for given in variations(name, field) if field.args)
            continue
        deeper = item not in path and not (is_node(item) and any(map(is_node, path[1:])))
        # One query can hold a field with one set of arguments only, so the others are tried from the top.
        below = {text.split("(")[0].split(" ")[0]: text for text in branches(item, path)} if deeper else {}
        selection = around(field.type, " ".join([leaves(item), *below.values()]))
        yield from (f"{_call(name, field, given)} {selection}" for given in variations(name, field))


def reachable_fields():
    found, waiting = set(), [introspected().query_type]
    seen = set(waiting)
    while waiting:
        kind = waiting.pop()
        if kind.name == "Node":
            following = introspected().get_possible_types(kind)
        else:
            found |= {f"{kind.name}.{name}" for name in kind.fields}
            following = [get_named_type(field.type) for field in kind.fields.values()]
        waiting += (new := {one for one in following if not is_leaf_type(one)} - seen)
        seen |= new
    return found
