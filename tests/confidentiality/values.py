"""What to fill in for each argument, input field and page parameter, by its name."""

from graphql import GraphQLEnumType, get_named_type

from tests.confidentiality.cast import DAY, NOBODY, OURS, THEIRS, TODAY, Role
from tests.support.market import iso
from tests.support.requests import FILE
from toe.tables.writing import WRITERS

#: For queries and pages. The first is the usual one, and each of the others is tried too.
_READING = {
    "firstDay": ["2025-01-01"],
    "lastDay": ["2025-04-30"],
    "on": [DAY, TODAY],
    "day": [DAY, TODAY],
    "month": ["2025-03"],
    "start": [iso(f"{DAY}T17:00")],
    "asKnownAt": [iso("2025-03-22T12:00")],
    "run": [1, 3],
    "since": [1],
    "ean": [OURS.first, OURS.former],
    "reference": [OURS.text("deal", "live")],
    "quarterHours": [1],
    "afterSequence": [1],
    "fromVersion": [1],
    "toVersion": [3],
}
#: Where a field needs something else than the above.
_READING_OF = {
    "baselineBacktest": {"firstDay": ["2025-03-18"], "lastDay": ["2025-03-20", "2025-03-25"]},
    "capacityBacktest": {"firstDay": ["2025-03-18"], "lastDay": ["2025-03-18"]},
    "regime": {"ean": [OURS.first, OURS.former, OURS.suspended]},
    "page": {
        "start": ["17:00"],
        "quarters": [1],
        "method": ["last_qh"],
        "by": ["quarter_hour", "day"],
        "form": list(WRITERS),
        "page": [1],
        "service": ["da_id"],
        "next": ["/"],
    },
}

#: For the required fields of mutations. They are valid, so that a probe gets as far as looking up what it names.
_WRITING = {
    "firstDay": "2025-06-01",
    "lastDay": "2025-10-31",
    "day": "2025-04-04",
    "start": iso("2025-04-02T12:15"),
    "end": iso("2025-04-02T13:15"),
    "time": "17:00",
    "mw": "1",
    "maxUpMw": "1",
    "pricesEurMwh": "100",
    "netOfftake": True,
    **dict.fromkeys(("name", "gridUser", "reason", "justification"), "Some text"),
    **{"contentBase64": FILE["contentBase64"], "service": "DA_ID", "type": "NOTIFICATION_0", "grid": "DISTRIBUTION"},
    **{"voltage": "HIGH", "kind": "GRID_USER_DECLARATION", "basis": "BILATERAL", "product": "FREE"},
}
#: Where a mutation, or its probe of one field, needs something else.
_WRITING_OF = {
    "uploadDocument: brp": {"kind": "BRP_DECLARATION"},
    "submitDeclaredBaseline": {"mw": ["1"] * 24},
    "sendFspNotification": {"reference": "New", "ean": OURS.second},
    "requestPoolEntries": {"ean": NOBODY.second},
    "submitBid": {"service": "MFRR", "eans": OURS.balancing, "start": iso("2025-04-03T12:00")},
    "excludeCapacityDay": {"day": "2025-04-01", "ground": "CLOSURE"},
    "requestExclusions": {"day": "2025-03-25", "ground": "ACTIVATION"},
}
#: Optional fields that are filled in all the same, beside those that name something.
WANTED = {"deliveryPoint", "supply", "maxUpMw", "product"}

#: The arguments that name something of a party's, and how to get one from a side.
_NAMING = {
    "ean": lambda side: side.first,
    "eans": lambda side: side.first,
    "accessPointEan": lambda side: side.balancing,
    "reference": lambda side: side.text("deal", "mfrr"),
    "cmu": lambda side: side.text("deal", "unit"),
    "supplier": lambda side: side.supplier,
    "brpSource": lambda side: side.brp_source,
    "brpFsp": lambda side: side.brp_fsp,
    "brp": lambda side: side.brp_fsp,
    "dso": lambda side: side.dso,
}
NAMES = _NAMING.keys()
#: The kind of object that an `id` in a path names, by the path's first part.
PATH_KINDS = {"activations": "Activation", "deliveries": "Delivery", "documents": "Document"}


class UnfilledError(AssertionError):
    def __init__(self, name, owner):
        super().__init__(f"No value is known for `{name}` of `{owner}`. Add one to tests/confidentiality/values.py.")


def for_reading(owner, name, kind=None):
    kind = kind and get_named_type(kind)
    if isinstance(kind, GraphQLEnumType):
        return list(kind.values)
    if kind and kind.name == "Boolean":
        return [True, False]
    if found := (_READING | _READING_OF.get(owner, {})).get(name):
        return found
    raise UnfilledError(name, owner)


def for_writing(owner, name, kind):
    if name in (known := _WRITING | _WRITING_OF.get(owner.partition(":")[0], {}) | _WRITING_OF.get(owner, {})):
        return known[name]
    if name in NAMES:
        return _NAMING[name](OURS)
    if isinstance(kind, GraphQLEnumType):
        return next(iter(kind.values))
    raise UnfilledError(name, owner)


def hidden_and_absent(role, name):
    """Pairs of a value that the role may not know about, and one like it that stands for nothing."""
    hidden = [_NAMING[name](THEIRS)]
    if (name in ("ean", "eans") and role not in (Role.FSP, Role.DSO)) or (
        name in ("reference", "cmu") and role != "fsp"
    ):
        hidden.append(_NAMING[name](OURS))
    return [(value, _NAMING[name](NOBODY)) for value in hidden]
