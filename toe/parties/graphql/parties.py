import strawberry

from toe.api.context import Context, Info
from toe.api.fields import derived, enum, field, resolved
from toe.market.words import Role, Service

enum(Role, "What a party is in the market. One party can hold several roles.")
enum(Service, "A market in which flexibility is sold.")


@strawberry.type(name="Party", description="A company in the market.")
class PartyType:
    code: str = field("Its short, unique code.")
    name: str = field("Its name.")
    roles: list[Role] = field("Its roles.")
    gln: str | None = derived("Its Global Location Number.", lambda party: party.gln or None)
    eic: str | None = derived("Its Energy Identification Code.", lambda party: party.eic or None)
    enterprise_number: str | None = derived("Its Belgian number.", lambda party: party.enterprise_number or None)


@strawberry.type(description="Who is asking.")
class Viewer:
    party: PartyType = field("The party for which the request is made.")
    may_write: bool = field("Whether mutations are allowed.")


@strawberry.type
class ViewerQuery:
    @resolved(Viewer, "Who is asking.")
    def viewer(self, info: Info) -> Context:
        return info.context
