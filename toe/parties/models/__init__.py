from toe.parties.models.access import Token, User
from toe.parties.models.parties import Party, party_key, required_role

__all__ = ["Party", "Token", "User", "party_key", "required_role"]
