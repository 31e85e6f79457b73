from functools import partial
from typing import Any

from toe.market import identifiers
from toe.market.values import parse_word
from toe.market.words import Role
from toe.parties.models import Party
from toe.parties.operations.parties import lacks_role, save_parties
from toe.tables.facts import FactColumn, FactFile, not_registered
from toe.tables.faults import FaultList


def party_column(name: str, **options: Any) -> FactColumn:
    return FactColumn(name, identifiers.parse_party_code, refers_by="code", **options)


class PartiesWithRole(dict[str, Party]):
    """The parties by code, for a file of messages whose column must name one with a role."""

    def __init__(self, role: Role, column: str, faults: FaultList) -> None:
        super().__init__((party.code, party) for party in Party.objects.all())
        self.role, self.column, self.faults = role, column, faults

    def check(self, code: str, line: int) -> None:
        if code not in self:
            self.faults.add(line, self.column, not_registered(Party, code))
        elif self.role not in self[code].roles:
            self.faults.add(line, self.column, lacks_role(self[code], self.role))


def _parse_roles(text: str) -> list[Role]:
    return [parse_word(word, Role) for word in text.split()]


_identifier = partial(FactColumn, empty="", optional=True)

_PARTIES = FactFile(
    "parties",
    Party,
    [
        FactColumn("code", identifiers.parse_party_code),
        FactColumn("name"),
        FactColumn("roles", _parse_roles, show=" ".join),
        _identifier("gln", identifiers.parse_gln),
        _identifier("eic", identifiers.parse_eic),
        _identifier("enterprise_number", identifiers.parse_enterprise_number),
    ],
    save_parties,
    visible=lambda party: Party.objects.filter(pk=party.pk),
)

IMPORTS = [_PARTIES.import_kind]
EXPORTS = [_PARTIES.export_kind]
