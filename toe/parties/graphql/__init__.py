from toe.parties.graphql.parties import PartyType, ViewerQuery

QUERIES = [ViewerQuery]

__all__ = ["QUERIES", "PartyType"]
