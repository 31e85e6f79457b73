"""The closed lists of words in settlement.

Packed results hold a word as its position in its list, so new words go at the end and none ever moves.
"""

from enum import StrEnum
from functools import cache
from typing import Any, Self

_members: Any = cache(tuple)


class Packed(StrEnum):
    @property
    def code(self) -> int:
        return _members(type(self)).index(self)

    @classmethod
    def of(cls, code: int) -> Self:
        return _members(cls)[code]


class Quality(Packed):
    """From strongest to weakest."""

    VALIDATED = "validated"
    ESTIMATED = "estimated"
    PROVISIONAL = "provisional"


class LineStatus(Packed):
    SETTLED = "settled"
    NO_BASELINE = "no_baseline"
    MISSING_METERING = "missing_metering"
    CONTROL_ONLY = "control_only"
    COUNTED_IN_MFRR = "counted_in_mfrr"


#: In place of a status: the quarter-hour's effective volume is 0, so there is nothing to settle.
NO_LINE = 255


class ExclusionReason(Packed):
    ACTIVATION = "activation"
    FORCE_MAJEURE = "force_majeure"
    MAINTENANCE = "maintenance"
    CLOSURE = "closure"
    PRICE = "price"

    @property
    def bit(self) -> int:
        return 1 << self.code


CIRCUMSTANCES = (ExclusionReason.FORCE_MAJEURE, ExclusionReason.MAINTENANCE, ExclusionReason.CLOSURE)


class Verdict(Packed):
    """What became of a day on the walk back from the activation."""

    NOT_REACHED = "not_reached"
    REFERENCE = "reference"
    DROPPED = "dropped"
    TOO_FEW = "too_few"
    TOO_RECENT = "too_recent"
    OTHER_CATEGORY = "other_category"
    LACKS_READING = "lacks_reading"
    EXCLUDED_ACTIVATION = "excluded_activation"
    EXCLUDED_FORCE_MAJEURE = "excluded_force_majeure"
    EXCLUDED_MAINTENANCE = "excluded_maintenance"
    EXCLUDED_CLOSURE = "excluded_closure"
    EXCLUDED_PRICE = "excluded_price"
    #: Shown for any exclusion of a day on which the point was not in the FSP's pool.
    EXCLUDED = "excluded"


class DayCategory(Packed):
    WORKING_DAY = "working_day"
    WEEKEND = "weekend"
    MONDAY = "monday"


class CorrectionRole(Packed):
    SOURCE = "source"
    FSP = "fsp"


class RunStatus(StrEnum):
    RUNNING = "running"
    DRAFT = "draft"
    PUBLISHED = "published"
    FAILED = "failed"


class ResponseStatus(StrEnum):
    ACCEPTED = "accepted"
    DISPUTED = "disputed"
    ANSWERED = "answered"


class Cause(StrEnum):
    """Why a delivery differs from one run to another."""

    ADDED = "added"
    REMOVED = "removed"
    NOTIFICATION = "notification"
    SUPPLY = "supply"
    BRP_FSP = "brp_fsp"
    MAXIMUM = "maximum"
    BASELINE_OPTIONS = "baseline_options"
    EXCLUSION = "exclusion"
    METERING = "metering"
    PRICES = "prices"
    PARAMETERS = "parameters"
    CALCULATION = "calculation"
    REGIME = "regime"
    REQUEST = "request"
    ALLOCATION = "allocation"


class Granularity(StrEnum):
    QUARTER_HOUR = "quarter_hour"
    DAY = "day"
    MONTH = "month"


class BalancingItem(StrEnum):
    ENERGY = "energy"
    START_UP = "start_up"
    AVAILABILITY = "availability"
    ENTRY = "entry"
    AFRR_CONTROL = "afrr_control"
    FCR_CONTROL = "fcr_control"


class SampleKind(StrEnum):
    AFRR_DATA = "afrr_data"
    FCR_DATA = "fcr_data"
    AFRR_REQUESTS = "afrr_requests"
    FCR_REQUESTS = "fcr_requests"


class CapacityBaseline(StrEnum):
    HISTORICAL = "historical"
    DECLARED = "declared"


class CapacityMarket(StrEnum):
    DA = "da"
    ID = "id"
    IMBALANCE = "imbalance"


class CapacityEventKind(StrEnum):
    ANCILLARY = "ancillary"
    REDISPATCH = "redispatch"
    TEST = "test"


class CapacityExclusionReason(StrEnum):
    UNAVAILABILITY = "unavailability"
    CLOSURE = "closure"
