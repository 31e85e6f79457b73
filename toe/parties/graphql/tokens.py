from datetime import datetime

import strawberry

from toe.api.connections import After, Connection, First, Page, paginate
from toe.api.context import Context, Info
from toe.api.fields import field, resolved
from toe.api.nodes import Node, node_type
from toe.parties import queries
from toe.parties.graphql.history import Change, history
from toe.parties.graphql.mutations import Answer, Payload, Repeatable, given, mutation, optional
from toe.parties.models import Token
from toe.parties.operations import tokens


@node_type(Token, "One of your API tokens.", key=("id",), visible=queries.tokens)
class TokenNode(Node):
    name: str = field("What it is for.")
    read_only: bool = field("Whether its mutations are refused.")
    created_at: datetime = field("When it was issued.")
    expires_at: datetime = field("When it stops working.")
    revoked_at: datetime | None = field("When it was revoked.")
    last_used_at: datetime | None = field("When it was last used, to the minute.")
    history: list[Change] = history("name", "read_only", "expires_at", "revoked_at")


@strawberry.type
class TokenQuery:
    @resolved(Connection[TokenNode], "Your tokens, newest first.")
    def tokens(self, info: Info, first: First = None, after: After = None) -> Page:
        return paginate(queries.tokens(info.context.party), ("-created_at", "id"), first, after)


@strawberry.input(description="A new token. It takes no idempotency key, since its secret is not kept.")
class IssueTokenInput:
    name: str = field("What it is for.")
    read_only: bool = optional("Whether to refuse its mutations.", False)
    days: int = optional("How long it lasts.", tokens.TOKEN_DAYS)


@strawberry.input(description="The object to act on.")
class IdInput(Repeatable):
    id: strawberry.ID = field("Its id.")


@strawberry.type(description="The outcome for a token.")
class TokenPayload(Payload):
    token: TokenNode | None = optional("The token.")
    secret: str | None = optional("The secret of a new token. It cannot be shown again.")


@strawberry.type
class TokenMutation:
    @mutation(TokenPayload, "Issue a token for your party.")
    @staticmethod
    def issue_token(context: Context, input: IssueTokenInput) -> Answer:
        token, secret = tokens.issue_token(context.party, **vars(input), actor=context.actor, at=context.now)
        return {"token": token, "secret": secret}

    @mutation(TokenPayload, "Revoke one of your tokens.")
    @staticmethod
    def revoke_token(context: Context, input: IdInput) -> Answer:
        token = given(context, Token, input.id)
        tokens.revoke_token(token, actor=context.actor, at=context.now)
        return {"token": token}
