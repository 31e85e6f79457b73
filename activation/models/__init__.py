from activation.models.activations import ActivatedPoint, Activation, Notification

__all__ = ["ActivatedPoint", "Activation", "Notification"]
