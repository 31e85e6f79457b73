from settlement.graphql.adjustments import AdjustmentMutation, AdjustmentQuery
from settlement.graphql.balancing import BalancingQuery
from settlement.graphql.capacity import CapacityQuery
from settlement.graphql.declarations import DeclarationMutation
from settlement.graphql.deliveries import DeliveryQuery
from settlement.graphql.differences import DifferenceQuery
from settlement.graphql.exclusions import ExclusionMutation, ExclusionQuery
from settlement.graphql.imbalance import ImbalanceQuery
from settlement.graphql.lab import LabQuery
from settlement.graphql.metering import MeteringMutation, MeteringQuery
from settlement.graphql.runs import RunMutation, RunQuery
from settlement.graphql.statements import StatementQuery
from settlement.graphql.totals import TotalsQuery

QUERIES = [AdjustmentQuery, DeliveryQuery, DifferenceQuery, ExclusionQuery, LabQuery, MeteringQuery, RunQuery]
QUERIES += [BalancingQuery, CapacityQuery, ImbalanceQuery, StatementQuery, TotalsQuery]
MUTATIONS = [AdjustmentMutation, DeclarationMutation, ExclusionMutation, MeteringMutation, RunMutation]
