"""The closed lists of words in the register."""

from enum import StrEnum


class Grid(StrEnum):
    TRANSMISSION = "transmission"
    DISTRIBUTION = "distribution"
    CLOSED = "closed"


class Voltage(StrEnum):
    HIGH = "high"
    MEDIUM = "medium"
    LOW = "low"


class Meter(StrEnum):
    HEAD = "head"
    SUB = "sub"


class BaselineMethod(StrEnum):
    HIGH_X_OF_Y_STAR = "high_x_of_y_star"
    LAST_QH = "last_qh"
    HIGH_X_OF_Y = "high_x_of_y"


class MfrrProduct(StrEnum):
    FREE = "free"
    STANDARD = "standard"
    FLEX = "flex"


class PriceBasis(StrEnum):
    BILATERAL = "bilateral"
    DEFAULT = "default"
