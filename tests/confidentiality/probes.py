"""Naming what is hidden, in `node`, in filters and in mutations. The answer must be that for what does not exist."""

import uuid
from functools import cached_property
from itertools import islice

from graphql import get_named_type, get_nullable_type, is_input_object_type, is_list_type, is_required_input_field

from tests.confidentiality import values
from tests.confidentiality.answers import betrayed, plain
from tests.confidentiality.cast import OURS, THEIRS, may_see
from tests.confidentiality.queries import around, introspected, is_node, item_of, leaves, variations
from tests.support.market import party
from toe.api import keys, nodes
from toe.core.database import rehearsal


def hidden_ids(walker):
    """By kind, the first and the last of the ids that the role has no right to."""
    role, rival, hidden = walker.role, party(THEIRS.fsp).pk, {}

    def is_hidden(kind, row):
        id = nodes.id_of(row)
        return (
            not may_see(role, kind)
            or betrayed(role, {id: plain(id)})
            or getattr(row, "fsp_id", None) == rival
            or getattr(getattr(row, "run", row), "status", None) == "draft"
            # These belong to one party, whose lists give them all.
            or ("<random>" in plain(id) and id not in walker.ids.get(kind, ()))
        )

    for model, kind in nodes.KINDS.items():
        rows = list(model._base_manager.order_by("pk"))
        ends = (islice((row for row in some if is_hidden(kind.name, row)), 1) for some in (rows, rows[::-1]))
        hidden[kind.name] = sorted({nodes.id_of(row) for end in ends for row in end})
    return hidden


def absent_id(id):
    """One of the same kind and form that names nothing."""
    kind, parts = keys.split(id)
    if "<random>" in plain(id):
        return keys.node_id(kind, uuid.UUID(int=0))
    other = [part.replace("20", "21", 1) if part.startswith("20") else part.replace("5414", "5415") for part in parts]
    return keys.node_id(kind, *(part.replace(OURS.mark, "NO").replace(THEIRS.mark, "NO") for part in other))


class Probes:
    def __init__(self, walker):
        self.walker, self.role = walker, walker.role
        #: For each probe, the plain answer about what is hidden, and about what does not exist.
        self.hidden, self.absent = {}, {}

    @cached_property
    def ids(self):
        return hidden_ids(self.walker)

    def compare(self, label, ask, pairs):
        """An answer may repeat the value that it was asked about."""
        answers = {}
        for pair in pairs:
            for kept, value in zip((self.hidden, self.absent), pair, strict=True):
                if value not in answers:
                    answers[value] = plain(ask(value)).replace(plain(value), "<given>")
                kept[f"{label} = {plain(pair[0])} #{len(kept)}"] = answers[value]

    def id_pairs(self, kind):
        return [(id, absent_id(self.ids[kind][0])) for id in self.ids[kind]]

    def nodes(self):
        def ask(id):
            return self.walker.execute("query($id: ID!) { node(id: $id) { id } }", id=id)

        pairs = [pair for kind in self.ids for pair in self.id_pairs(kind)]
        self.compare("node", ask, [(id, pairs[0][1]) for id, _ in pairs])

    def filters(self, only=None):
        fields = introspected().query_type.fields
        for name in fields if only is None else only:
            for key in sorted(fields[name].args.keys() & values.NAMES):
                self._filter(name, fields[name], key)

    def _filter(self, name, field, key):
        usual, selection = variations(name, field)[0], around(field.type, leaves(item_of(field.type)))

        def ask(value):
            return self.walker.query(name, usual | {key: value}, selection)

        self.compare(f"{name}: {key}", ask, values.hidden_and_absent(self.role, key))

    def mutations(self, only=None):
        fields = introspected().mutation_type.fields
        for name in fields if only is None else only:
            kind, payload = fields[name].args["input"].type, item_of(fields[name].type)
            for key in dict.fromkeys(_naming_fields(item_of(kind))):
                self._mutation(name, kind, payload, key)

    def _mutation(self, name, kind, payload, key):
        objects = {field: item_of(one.type) for field, one in payload.fields.items()}
        nested = " ".join(f"{field} {{ {leaves(one)} }}" for field, one in objects.items() if hasattr(one, "fields"))
        query = f"mutation($input: {kind}) {{ {name}(input: $input) {{ {leaves(payload)} {nested} }} }}"

        def ask(value):
            with rehearsal():
                return self.walker.execute(query, input=_filled(f"{name}: {key}", "input", kind, {key: value}))

        if key != "id":
            pairs = values.hidden_and_absent(self.role, key)
        else:
            # A response is about a run, and the hidden one is a draft.
            kinds = [one.name.removesuffix("Response") for one in objects.values() if is_node(one)]
            assert kinds, f"The payload of `{name}` does not tell which kind of object its `id` names."
            pairs = [pair for one in kinds for pair in self.id_pairs(one)]
        self.compare(f"{name}: {key}", ask, pairs)


def _naming_fields(kind):
    for name, field in kind.fields.items():
        if is_input_object_type(inner := get_named_type(field.type)):
            yield from _naming_fields(inner)
        elif name == "id" or name in values.NAMES:
            yield name


def _filled(owner, name, kind, given):
    kind = get_nullable_type(kind)
    if is_list_type(kind):
        return one if isinstance(one := _filled(owner, name, kind.of_type, given), list) else [one]
    if not is_input_object_type(kind):
        return given[name] if name in given else values.for_writing(owner, name, kind)
    return {
        key: _filled(owner, key, field.type, given)
        for key, field in kind.fields.items()
        if is_required_input_field(field) or key in given or key in values.WANTED
    }
