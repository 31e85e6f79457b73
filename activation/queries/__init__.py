from activation.queries.activations import accepted, effective, effective_versions, listed_volumes

__all__ = ["accepted", "effective", "effective_versions", "listed_volumes"]
