from activation.admin import activations, findings, nominations
from activation.admin.todo import TODO

__all__ = ["TODO", "activations", "findings", "nominations"]
