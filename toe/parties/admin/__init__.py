from toe.parties.admin import events, parties, tokens, users

TO_DO = events.TO_DO

__all__ = ["TO_DO", "parties", "tokens", "users"]
