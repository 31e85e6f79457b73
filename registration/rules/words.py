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


class DocumentKind(StrEnum):
    GRID_USER_DECLARATION = "grid_user_declaration"
    FSP_DSO_CONTRACT = "fsp_dso_contract"
    CLOSED_GRID_DECLARATION = "closed_grid_declaration"
    SUBMETER_CHECKLIST = "submeter_checklist"
    SUBMETER_COMMISSIONING_TEST = "submeter_commissioning_test"
    BRP_DECLARATION = "brp_declaration"
    BILATERAL_AGREEMENT = "bilateral_agreement"
    CREG_PERMISSION = "creg_permission"
    OPT_OUT_PROOF = "opt_out_proof"


class RequestKind(StrEnum):
    POOL_ENTRY = "pool_entry"
    POOL_CHANGE = "pool_change"
    TRANSFER_PRICE = "transfer_price"
    OPT_OUT = "opt_out"
    EXCLUSION = "exclusion"


class RequestStatus(StrEnum):
    PENDING = "pending"
    APPROVED = "approved"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"


class Ground(StrEnum):
    MISSING_NOTIFICATIONS = "missing_notifications"
    REPEATED_MISSING_NOTIFICATIONS = "repeated_missing_notifications"
    COMBO = "combo"
    REPEATED_COMBO = "repeated_combo"
    UNJUSTIFIED_DEVIATION = "unjustified_deviation"


class ProposalStatus(StrEnum):
    PROPOSED = "proposed"
    CONFIRMED = "confirmed"
    DISMISSED = "dismissed"
    #: By the product, because its evidence no longer stands.
    WITHDRAWN = "withdrawn"
