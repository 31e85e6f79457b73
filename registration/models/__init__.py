from registration.models.contracts import CommunicationTest, FspAgreement, OptOut, TransferPrice
from registration.models.parameters import RuleParameter
from registration.models.points import DeliveryPoint, NetOfftakeYear, PassThrough, Supply
from registration.models.pools import PoolEntry
from registration.models.requests import Document, DocumentContent, Request
from registration.models.suspensions import Suspension, SuspensionProposal

__all__ = [
    "CommunicationTest",
    "DeliveryPoint",
    "Document",
    "DocumentContent",
    "FspAgreement",
    "NetOfftakeYear",
    "OptOut",
    "PassThrough",
    "PoolEntry",
    "Request",
    "RuleParameter",
    "Supply",
    "Suspension",
    "SuspensionProposal",
    "TransferPrice",
]
