"""How much a file may hold. Each limit lies far above real use, and stops a wrong file early."""

MB = 1_000_000

FILE_BYTES = 50_000 * MB
UPLOAD_BYTES = 2_000 * MB
XML_BYTES = 100 * MB
LINE_BYTES = 1 * MB
LINES = 1_000_000_000
#: Of the kinds that are checked as a whole, in memory: all but metering.
LISTED_ROWS = 5_000_000
#: The header stands within this many lines from the top.
HEAD_LINES = 50
UNPACKED_WORKBOOK_BYTES = 500 * MB
#: From a sheet's first cell to its last filled row and column. The library holds that whole rectangle in memory.
SHEET_CELLS = 20_000_000


def too_large(what: str, limit: int) -> str:
    return f"{what} is larger than the limit of {limit // MB:,} MB."
