"""Which documents a point needs, and what counts as a document."""

from registration.rules.words import DocumentKind, Grid, Meter
from toe.market.values import InvalidValueError

LARGEST_DOCUMENT = 10 * 2**20

FOR_GRID = {
    Grid.TRANSMISSION: DocumentKind.GRID_USER_DECLARATION,
    Grid.DISTRIBUTION: DocumentKind.FSP_DSO_CONTRACT,
    Grid.CLOSED: DocumentKind.CLOSED_GRID_DECLARATION,
}
FOR_SUBMETER = (DocumentKind.SUBMETER_CHECKLIST, DocumentKind.SUBMETER_COMMISSIONING_TEST)
FOR_POINTS = (*FOR_GRID.values(), *FOR_SUBMETER)

_SIGNATURES = {b"%PDF-": "application/pdf", b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def needed(grid: str, meter: str) -> list[DocumentKind]:
    return [FOR_GRID[Grid(grid)], *(FOR_SUBMETER if meter == Meter.SUB else ())]


def content_type(content: bytes) -> str:
    """From the content, whatever the file's name says."""
    if len(content) > LARGEST_DOCUMENT:
        raise InvalidValueError(f"A document can be at most {LARGEST_DOCUMENT // 2**20} MB.")
    for signature, found in _SIGNATURES.items():
        if content.startswith(signature):
            return found
    raise InvalidValueError("A document must be a PDF, PNG or JPEG file.")
