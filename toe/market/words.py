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
    "opt_out": "opt-out",
    "opt_out_proof": "opt-out arrangement",
    "fsp_dso_contract": "FSP-DSO contract",
    "brp_declaration": "BRP's signed declaration",
    "grid_user_declaration": "grid user's declaration",
    "closed_grid_declaration": "closed-grid operator's declaration",
    "creg_permission": "CREG permission",
    "submeter_commissioning_test": "passed commissioning test",
    **{digit: f"notification {digit}" for digit in "012"},
    "counted_in_mfrr": "counted in mFRR",
    "start_up": "start-up",
    "afrr_control": "aFRR control",
    "fcr_control": "FCR control",
    "afrr_overload": "overload caused by aFRR",
    "da": "day-ahead",
    "id": "intraday",
} | {word: word.upper() for word in ("fsp", "brp", "dso", "fcr", "sdr", "api")}


def label(word: str) -> str:
    """A word of any closed list as it is written in a sentence."""
    return _LABELS.get(word) or word.replace("_", " ")
