from activation.models.activations import ActivatedPoint, Activation, Notification
from activation.models.findings import Deviation, JustificationStatus, Justified, MissingNotification, Outage
from activation.models.nominations import Nomination
from activation.models.tables import BrpNotification, Deadline, Duty

__all__ = [
    "ActivatedPoint",
    "Activation",
    "BrpNotification",
    "Deadline",
    "Deviation",
    "Duty",
    "JustificationStatus",
    "Justified",
    "MissingNotification",
    "Nomination",
    "Notification",
    "Outage",
]
