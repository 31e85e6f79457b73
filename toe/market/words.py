"""The closed lists of words that several apps share. Their values are what files and the database hold."""

from enum import StrEnum


class Role(StrEnum):
    FSP = "fsp"
    BRP = "brp"
    SUPPLIER = "supplier"
    DSO = "dso"


class Service(StrEnum):
    DA_ID = "da_id"
    MFRR = "mfrr"
    AFRR = "afrr"
    FCR = "fcr"
    SDR = "sdr"


_LABELS = {
    "da_id": "DA/ID",
    "mfrr": "mFRR",
    "afrr": "aFRR",
    "toe": "Transfer of Energy",
    "high_x_of_y": "High X of Y",
    "high_x_of_y_star": "High X of Y*",
    "last_qh": "last quarter-hour",
    "implicit_opt_out": "implicit opt-out",
    "explicit_opt_out": "explicit opt-out",
    "pass_through": "pass-through",
} | {word: word.upper() for word in ("fsp", "brp", "dso", "fcr", "sdr", "api")}


def label(word: str) -> str:
    """A word of any closed list as it is written in a sentence."""
    return _LABELS.get(word) or word.replace("_", " ")
