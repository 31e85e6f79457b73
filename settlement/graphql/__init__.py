from settlement.graphql.adjustments import AdjustmentMutation, AdjustmentQuery
from settlement.graphql.balancing import BalancingQuery
from settlement.graphql.deliveries import DeliveryQuery
from settlement.graphql.differences import DifferenceQuery
from settlement.graphql.exclusions import ExclusionMutation, ExclusionQuery
from settlement.graphql.lab import LabQuery
from settlement.graphql.metering import MeteringMutation, MeteringQuery
from settlement.graphql.runs import RunMutation, RunQuery
from settlement.graphql.statements import StatementQuery
from settlement.graphql.totals import TotalsQuery

QUERIES = [AdjustmentQuery, DeliveryQuery, DifferenceQuery, ExclusionQuery, LabQuery, MeteringQuery, RunQuery]
QUERIES += [BalancingQuery, StatementQuery, TotalsQuery]
MUTATIONS = [AdjustmentMutation, ExclusionMutation, MeteringMutation, RunMutation]
