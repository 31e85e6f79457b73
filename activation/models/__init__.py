from activation.models.activations import ActivatedPoint, Activation, Notification
from activation.models.bids import Bid, Shortfall
from activation.models.contracts import Obligation, ObligationTransfer, PlantConfiguration, PlantSchedule, PlantStart
from activation.models.findings import Deviation, JustificationStatus, Justified, MissingNotification, Outage
from activation.models.nominations import Nomination
from activation.models.requests import ActivationRequest, Refusal
from activation.models.tables import BrpNotification, Deadline, Duty
from activation.models.zones import Congestion, PointZone

__all__ = [
    "ActivatedPoint",
    "Activation",
    "ActivationRequest",
    "Bid",
    "BrpNotification",
    "Congestion",
    "Deadline",
    "Deviation",
    "Duty",
    "JustificationStatus",
    "Justified",
    "MissingNotification",
    "Nomination",
    "Notification",
    "Obligation",
    "ObligationTransfer",
    "Outage",
    "PlantConfiguration",
    "PlantSchedule",
    "PlantStart",
    "PointZone",
    "Refusal",
    "Shortfall",
]
