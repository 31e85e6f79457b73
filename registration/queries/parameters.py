from datetime import datetime

from registration.models import RuleParameter
from toe.market.parameters import DatedParameters, Override


def dated_parameters(known_at: datetime | None = None) -> DatedParameters:
    rows = RuleParameter.as_known_at(known_at).values_list(*Override._fields)
    return DatedParameters(Override(*row) for row in rows)
