from activation.graphql.activations import ActivationNode

__all__ = ["ActivationNode"]
