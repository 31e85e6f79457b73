from registration.operations.facts import save

__all__ = ["save"]
