from toe.parties.graphql.events import EventQuery, WebhookMutation
from toe.parties.graphql.parties import PartyType, ViewerQuery
from toe.parties.graphql.tokens import TokenMutation, TokenQuery

QUERIES = [ViewerQuery, TokenQuery, EventQuery]
MUTATIONS = [TokenMutation, WebhookMutation]

__all__ = ["MUTATIONS", "QUERIES", "PartyType"]
