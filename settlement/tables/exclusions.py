from registration.tables import POINT, word_column
from settlement.models import Circumstance, Exclusion
from settlement.operations import exclusions
from settlement.queries import visibility
from settlement.rules.words import ExclusionReason
from toe.market.time import parse_day
from toe.tables.facts import FactColumn, FactFile

_COLUMNS = [POINT, FactColumn("day", parse_day), word_column("reason", ExclusionReason)]

FILES = [
    FactFile("exclusions", Exclusion, _COLUMNS, exclusions.save, visibility.exclusions),
    FactFile("circumstances", Circumstance, _COLUMNS, exclusions.save),
]
