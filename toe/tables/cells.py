"""Words and identifiers as people and spreadsheets write them."""

import re
import unicodedata
from functools import lru_cache

from toe.market.identifiers import parse_ean
from toe.market.values import InvalidValueError, quoted
from toe.tables.writing import unguard

#: Stands before a workbook cell that holds a number, which has no decimal mark to guess and at most 15 digits.
NUMERIC = "\x01"
#: Stands for a workbook cell that holds an error, or a formula without a result.
BROKEN = "#ERROR!"

_INVISIBLE = dict.fromkeys(map(ord, f"{NUMERIC}\ufeff\u200b\u200e\u200f\u202a\u202c\u2060"))
_ERROR = re.compile(r"#(N/[AB]|[A-Z/0.]{3,12}[!?]|#{2,})")
_NOT_APPLICABLE = re.compile(r"n[/.] ?a\.?|n\.? ?v\.? ?t\.?|s[/.] ?o\.?|sans objet|not applicable", re.IGNORECASE)
_YES_NO = dict.fromkeys(("y", "ja", "j", "oui", "o", "true", "waar", "vrai", "1"), "yes") | dict.fromkeys(
    ("n", "nee", "neen", "non", "false", "onwaar", "faux", "0"), "no"
)
_KEEP_AS_TEXT = (
    "Excel keeps only 15 digits of a number, so the EAN is lost. Start again from the original, and format "
    "the column as Text before typing or pasting, or put an apostrophe before each EAN."
)


def shown(cell: str) -> str:
    """A cell without its padding."""
    return cell.strip() if cell.isascii() and NUMERIC not in cell else cell.translate(_INVISIBLE).strip()


def clean(cell: str) -> str:
    """A cell without what a spreadsheet put around its content."""
    text = shown(cell)
    if _ERROR.fullmatch(text):
        raise InvalidValueError("The cell holds a spreadsheet error or a formula without a result, not a value.")
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1].strip()
    return unicodedata.normalize("NFC", unguard(text))


def words_of(text: str) -> list[str]:
    """Without case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("€", " eur "))
    return re.findall(r"[^\W_]+", "".join(letter for letter in letters if not unicodedata.combining(letter)))


@lru_cache(10_000)
def key_of(text: str) -> str:
    """The same for all spellings of a name."""
    return "".join(words_of(text))


@lru_cache(1000)
def keys_of(names: str) -> frozenset[str]:
    """Of a comma-separated list."""
    return frozenset(map(key_of, names.split(",")))


def is_not_applicable(text: str) -> bool:
    return bool(_NOT_APPLICABLE.fullmatch(text))


def plain_yes_no(text: str) -> str:
    return _YES_NO.get(text.lower(), text)


def plain_digits(text: str) -> str:
    return re.sub(r"^[='\u2019]+|\s", "", text)


def read_ean(cell: str) -> str:
    digits = plain_digits(clean(cell))
    if cell.startswith(NUMERIC) or re.fullmatch(r"[0-9]([.,][0-9]+)?[eE]\+?[0-9]+|[0-9]{18}[.,]0+", digits):
        raise InvalidValueError(f"{quoted(shown(cell))} is an EAN that was turned into a number. {_KEEP_AS_TEXT}")
    try:
        return parse_ean(digits)
    except InvalidValueError as error:
        if re.fullmatch(r"[0-9]{15}000", digits):
            raise InvalidValueError(f"{error} It seems to have been turned into a number. {_KEEP_AS_TEXT}") from None
        raise
