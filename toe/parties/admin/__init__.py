from toe.parties.admin import parties, tokens, users

__all__ = ["parties", "tokens", "users"]
