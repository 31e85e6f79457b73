import hashlib
import secrets
from datetime import datetime, timedelta

from django.db import transaction

from toe.core import facts
from toe.core.actors import Actor
from toe.core.faults import RefusedError, require_text
from toe.parties.models import Party, Token

TOKEN_DAYS = 365
LONGEST_TOKEN_DAYS = 3650

# The last use is only roughly kept, so that a busy token does not make every read a write.
_LAST_USE_PRECISION = timedelta(minutes=1)


def _digest(secret: str) -> str:
    # The secret is 256 random bits, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def issue_token(
    party: Party,
    *,
    name: str,
    actor: Actor,
    at: datetime,
    read_only: bool = False,
    days: int = TOKEN_DAYS,
    secret: str = "",
) -> tuple[Token, str]:
    """The token, and its secret, which is not kept."""
    if not 1 <= days <= LONGEST_TOKEN_DAYS:
        raise RefusedError.because(f"A token lasts from 1 to {LONGEST_TOKEN_DAYS} days.", "days")
    secret = secret or f"toe_{secrets.token_urlsafe(32)}"
    token = Token(
        party=party,
        name=require_text(name, "name", 100),
        digest=_digest(secret),
        read_only=read_only,
        created_at=at,
        expires_at=at + timedelta(days=days),
    )
    facts.create([token], actor=actor, at=at)
    return token, secret


@transaction.atomic
def revoke_token(token: Token, *, actor: Actor, at: datetime) -> None:
    if token.revoked_at is None:
        facts.update([token], revoked_at=at, actor=actor, at=at)


def token_with_secret(secret: str) -> Token | None:
    return Token.objects.select_related("party").filter(digest=_digest(secret)).first()


def authenticate(secret: str, *, at: datetime) -> Token | None:
    """The valid token with this secret, if there is one. Notes its use."""
    token = token_with_secret(secret)
    if token is None or not token.is_valid(at):
        return None
    if token.last_used_at is None or at - token.last_used_at > _LAST_USE_PRECISION:
        Token.objects.filter(pk=token.pk).update(last_used_at=at)
    return token
