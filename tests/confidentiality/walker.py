"""Asking one role everything that the schema lets it ask."""

from collections import defaultdict

from django.utils import timezone
from graphql import get_named_type, is_leaf_type

from tests.confidentiality import queries
from tests.confidentiality.answers import plain
from tests.confidentiality.queries import around, branches, introspected, item_of, leaves, variations
from tests.support.market import party
from toe.api.context import Context
from toe.api.errors import presentable
from toe.core.actors import Actor, Door
from toe.schema import schema


def _label(name, given, selection):
    return plain(f"{name} {given} {selection}")


class Walker:
    def __init__(self, role, foreign=()):
        """Root fields that are known to be `foreign` are asked without their variations."""
        self.role, self.party = role, party(role.code)
        #: The root fields that gave this role nothing, whatever the arguments.
        self.foreign = set(foreign)
        #: The variations of those, which the walk of the other history leaves out.
        self.asked_once = set()
        #: The plain answer to each question.
        self.answers = {}
        #: The fields that gave something other than null or an empty list, as `Type.field`.
        self.resolved = set()
        #: The ids that it came across, by type and in order.
        self.ids = defaultdict(dict)

    def execute(self, query, **variables):
        """As the view does, without the cost of a request."""
        context = Context(self.party, Actor("token", Door.API, "A test", None, self.party.code), timezone.now())
        result = schema.execute_sync(query, variables, context)
        shown = (presentable(error, "<request>") for error in result.errors or ())
        errors = [{"message": error.message, **error.extensions} for error in shown]
        assert all(error.path for error in result.errors or ()), f"{query} was not executed: {errors}"
        assert all(error["code"] != "INTERNAL_ERROR" for error in errors), f"{query} {variables} broke the server"
        return {"data": result.data, "errors": errors}

    def query(self, name, given, selection):
        paged = {"first": queries.PAGE} if "first" in introspected().query_type.fields[name].args else {}
        return self.execute(queries.operation(name, selection), **paged | given)

    def ask(self, name, given, selection):
        """The value of one root field."""
        answer = self.query(name, given, selection)
        self.answers[_label(name, given, selection)] = plain(answer)
        self._note(introspected().query_type, answer["data"] or {})
        return next(iter((answer["data"] or {}).values()), None)

    def walk(self, only=None):
        fields = introspected().query_type.fields
        for name in [name for name in fields if name != "node"] if only is None else only:
            self._root(name, fields[name])
        for kind, ids in list(self.ids.items()):
            self.node(kind, next(iter(ids)))
        return self

    def node(self, kind, id):
        selection = f"{{ __typename ... on {kind} {{ {leaves(introspected().type_map[kind])} }} }}"
        assert self.ask("node", {"id": id}, selection), f"{self.role} came across {plain(id)}, and `node` denies it"

    def _root(self, name, field):
        item = item_of(field.type)
        usual, *others = variations(name, field)
        flat = "" if is_leaf_type(item) else around(field.type, leaves(item))
        found = self._pages(name, field, usual, flat)
        for given in others if found or name not in self.foreign else ():
            if self._pages(name, field, given, flat) and not found:
                usual, found = given, True
        if not found:
            self.foreign.add(name)
            self.asked_once |= {_label(name, given, flat) for given in others}
        if found and flat:
            for branch in branches(item):
                self._pages(name, field, usual, around(field.type, branch))
        if found and "after" in field.args:
            cursor = self.ask(name, usual | {"first": 1}, flat)["pageInfo"]["endCursor"]
            self.ask(name, usual | {"first": 1, "after": cursor}, flat)

    def _pages(self, name, field, given, selection):
        """Whether it held anything."""
        value = self.ask(name, given, selection)
        if not (value and queries.is_connection(get_named_type(field.type))):
            return bool(value)
        if value["pageInfo"]["hasNextPage"]:
            self._pages(name, field, given | {"after": value["pageInfo"]["endCursor"]}, selection)
        return bool(value["edges"])

    def _note(self, kind, value):
        if isinstance(value, list):
            for one in value:
                self._note(kind, one)
        elif value is not None and not is_leaf_type(kind):
            kind = introspected().type_map[value.get("__typename", kind.name)]
            for name in value.keys() - {"__typename"}:
                if any(one is not None for one in (value[name] if isinstance(value[name], list) else [value[name]])):
                    self.resolved.add(f"{kind.name}.{name}")
            for name in (name for name in value if name != "__typename"):
                self._note(get_named_type(kind.fields[name].type), value[name])
            if "id" in value:
                self.ids[kind.name][value["id"]] = None
