from registration.queries.parameters import dated_parameters
from registration.queries.standings import pairs, standing, standings

__all__ = ["dated_parameters", "pairs", "standing", "standings"]
