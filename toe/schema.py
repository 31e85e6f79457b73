"""The GraphQL schema, put together from each app's `graphql` module."""

from toe.api.schema import build_schema

schema = build_schema()
