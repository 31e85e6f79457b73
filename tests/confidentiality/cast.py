"""Who is in the market, which secrets they hold, and who may know each by "Who sees what" in docs/rules.md."""

from dataclasses import dataclass
from enum import StrEnum

from tests.support.market import ean

DAY, TODAY = "2025-03-19", "2025-04-02"
NOW = f"{TODAY}T12:00"


@dataclass(frozen=True)
class Side:
    """An FSP with the parties around it. Its free texts carry its mark."""

    mark: str
    first_ean: int
    transfer_price: str
    bid_price: str

    def __getattr__(self, name):
        if name in PARTIES:
            return f"{self.mark}-{name.upper().replace('_', '-')}"
        if name in POINTS:
            return ean(self.first_ean + POINTS.index(name))
        raise AttributeError(name)

    @property
    def eans(self):
        return [getattr(self, name) for name in POINTS]

    def text(self, subject, detail=""):
        """A secret about a `site`, a `deal` of the FSP's, or what only one party wrote."""
        return f"{self.mark}.{subject}.{detail}"


#: With the role that each is registered in.
PARTIES = {"fsp": "fsp", "supplier": "supplier", "brp_source": "brp", "brp_fsp": "brp", "dso": "dso"}
#: `former` leaves the pool on 20 March. `passed` is the supplier's pass-through customer, and in no pool.
POINTS = ("adjusted", "first", "second", "balancing", "suspended", "former", "wanted", "passed")

#: The parties that ask.
OURS = Side("OUR", 100, "71.37", "213.79")
THEIRS = Side("RIVAL", 200, "93.17", "317.93")
#: Its parties are registered and do nothing. Its points and references do not exist.
NOBODY = Side("IDLE", 300, "", "")


class Role(StrEnum):
    FSP = "fsp"
    SUPPLIER = "supplier"
    BRP_SOURCE = "brp_source"
    BRP_FSP = "brp_fsp"
    DSO = "dso"

    @property
    def code(self):
        return getattr(OURS, self)


FSP, SUPPLIER, BRP_SOURCE, BRP_FSP, DSO = Role
STAFF_NOTE = "STAFF.note"

#: Each secret, with the roles that may know it.
SECRETS = {
    STAFF_NOTE: set(),
    THEIRS.mark: set(),
    THEIRS.transfer_price: set(),
    THEIRS.bid_price: set(),
    **{code: set() for code in THEIRS.eans},
    **{code: {FSP, DSO} for code in OURS.eans},
    OURS.wanted: {FSP},
    OURS.passed: {SUPPLIER},
    OURS.text("site"): {FSP, DSO},
    OURS.text("deal"): {FSP},
    OURS.bid_price: {FSP},
    OURS.transfer_price: {FSP, SUPPLIER},
    **{OURS.text(role): {role} for role in Role},
    OURS.fsp: {FSP, SUPPLIER, BRP_FSP, DSO},
    OURS.supplier: {FSP, SUPPLIER, DSO},
    # A supplier's opt-outs name both BRPs.
    OURS.brp_source: {FSP, SUPPLIER, BRP_SOURCE, DSO},
    OURS.brp_fsp: {FSP, SUPPLIER, BRP_FSP},
    OURS.dso: {FSP, DSO},
}

_ANYONES = {"Event", "Run", "Token", "Webhook", "WebhookDelivery"}
#: The kinds of object with an id that a role may see at all. An FSP may see its own of any other kind.
KINDS_SEEN = {
    SUPPLIER: _ANYONES | {"RunResponse", "TransferPrice", "OptOut", "PassThrough"},
    BRP_SOURCE: _ANYONES | {"RunResponse", "BrpNotification"},
    BRP_FSP: _ANYONES | {"RunResponse", "Nomination"},
    DSO: _ANYONES | {"DeliveryPoint", "SupplyPeriod", "PoolEntry", "Delivery"},
}
NOT_AN_FSPS = {"BrpNotification", "Nomination", "PassThrough", "SupplyPeriod"}


def may_see(role, kind):
    return kind not in NOT_AN_FSPS if role == FSP else kind in KINDS_SEEN[role]
