"""The embedded PostgreSQL and Valkey, and the other processes that `toe` starts. Nothing here knows Django."""


class LocalError(Exception):
    """A server could not be started. The message is a sentence for the user."""
