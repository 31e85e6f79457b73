from registration.models.contracts import FspAgreement, OptOut, TransferPrice
from registration.models.parameters import RuleParameter
from registration.models.points import DeliveryPoint, NetOfftakeYear, PassThrough, Supply
from registration.models.pools import PoolEntry

__all__ = [
    "DeliveryPoint",
    "FspAgreement",
    "NetOfftakeYear",
    "OptOut",
    "PassThrough",
    "PoolEntry",
    "RuleParameter",
    "Supply",
    "TransferPrice",
]
