from activation.graphql.activations import ActivationNode, ActivationQuery
from activation.graphql.bids import BidMutation, BidQuery
from activation.graphql.findings import FindingMutation, FindingQuery
from activation.graphql.nominations import NominationMutation, NominationQuery
from activation.graphql.sending import NotificationMutation
from activation.graphql.tables import TableQuery

QUERIES = [ActivationQuery, BidQuery, FindingQuery, NominationQuery, TableQuery]
MUTATIONS = [BidMutation, FindingMutation, NominationMutation, NotificationMutation]

__all__ = ["MUTATIONS", "QUERIES", "ActivationNode"]
