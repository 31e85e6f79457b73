from activation.admin import activations

__all__ = ["activations"]
