from settlement.graphql.deliveries import DeliveryQuery
from settlement.graphql.totals import TotalsQuery

QUERIES = [DeliveryQuery, TotalsQuery]
