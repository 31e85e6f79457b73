from registration.graphql.contracts import ContractMutation, ContractQuery
from registration.graphql.documents import DocumentMutation, DocumentQuery
from registration.graphql.points import PointQuery
from registration.graphql.pools import PoolMutation, PoolQuery
from registration.graphql.requests import RequestQuery
from registration.graphql.submissions import RequestMutation

QUERIES = [ContractQuery, DocumentQuery, PointQuery, PoolQuery, RequestQuery]
MUTATIONS = [ContractMutation, DocumentMutation, PoolMutation, RequestMutation]
