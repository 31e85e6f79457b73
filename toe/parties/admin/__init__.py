from toe.parties.admin import events, parties, tokens, users

TODO = events.TODO

__all__ = ["TODO", "parties", "tokens", "users"]
