from datetime import date, datetime

from activation import models
from activation.queries import visibility
from toe.api.fields import derived, field
from toe.api.nodes import Node, node_type
from toe.market.words import Service


@node_type(
    models.Activation,
    "A period in which an FSP has a list of points consume less or more.",
    key=("fsp__code", "reference"),
    visible=visibility.activations,
)
class ActivationNode(Node):
    reference: str = field("The FSP's own name for it.")
    service: Service = field("The service.")
    day: date = field("Its day.")
    start: datetime = derived("T: the start of its first quarter-hour.", lambda activation: activation.start_at)
    end: datetime = derived("E: the end of its last quarter-hour.", lambda activation: activation.end_at)
