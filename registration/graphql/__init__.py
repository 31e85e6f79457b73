from registration.graphql.pools import PoolQuery

QUERIES = [PoolQuery]
