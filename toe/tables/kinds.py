"""The kinds of file that can be imported and exported."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any

from toe.core.actors import Actor
from toe.core.discovery import offered
from toe.market.time import Month
from toe.market.values import InvalidValueError, quoted
from toe.tables.options import Options

Cell = str | int | bool | Decimal | date | datetime | None

_RECEIPTS = ("received_at", "requested_at")

REQUIRED: Any = object()


@dataclass(frozen=True)
class Column:
    name: str
    parse: Callable[[str], Any] = str
    #: What an empty cell means. Without it, the cell must be filled.
    empty: Any = REQUIRED
    #: Whether the file may leave the column out.
    optional: bool = False
    #: Other headers that it goes by, beside the translations in `toe.tables.headers`.
    aliases: Sequence[str] = field(default=(), kw_only=True)
    #: Where `parse` is a wrapper: the function of `toe.market` that it wraps.
    holds: Callable[[str], Any] | None = field(default=None, kw_only=True)

    @property
    def type(self) -> Callable[[str], Any]:
        """Tells the reader which spellings to bring into the plain form: of a day, a number, an EAN and so on."""
        return self.holds or self.parse


@dataclass
class Report:
    """What the readers have to say about a file, whatever its kind."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    tell: Callable[[float], None] = lambda share: None

    def progress(self, read: float, stored: float = 0) -> None:
        """Both as shares of the whole."""
        self.tell(0.6 * read + 0.4 * stored)


@dataclass(frozen=True)
class Source:
    path: Path
    #: What the user calls the file.
    name: str
    options: Options = Options()
    #: The kind that it is imported as. A workbook's sheet of that name is the one to read.
    kind: str = ""
    report: Report = field(default_factory=Report, compare=False)


@dataclass(frozen=True)
class Loading:
    """One file on its way in."""

    source: Source
    actor: Actor
    at: datetime
    #: The id that its `Import` gets.
    import_id: int


@dataclass
class Outcome:
    """How many things were new, changed, unchanged and so on."""

    things: str
    counts: dict[str, int]
    #: How the file was read.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def stored_anything(self) -> bool:
        return any(count for name, count in self.counts.items() if name not in ("unchanged", "missing"))

    def __str__(self) -> str:
        return f"{self.things}: " + ", ".join(f"{count:,} {name}" for name, count in self.counts.items())


@dataclass(frozen=True)
class ImportKind:
    name: str
    columns: Sequence[Column]
    load: Callable[[Loading], Outcome]
    #: The `Options` that it heeds beside the common ones.
    options: Sequence[str] = ()
    #: What staff need to upload it, beside the permission to upload.
    permissions: Sequence[str] = ()


@dataclass(frozen=True)
class Selection:
    month: Month | None = None
    run: int | None = None
    #: A `Party`: only what it may see. None for everything.
    party: Any = None
    #: Told what the user should know about the export.
    remark: Callable[[str], None] = lambda message: None

    def required_month(self) -> Month:
        if self.month is None:
            raise InvalidValueError("This export needs a month, as in --month 2025-03.")
        return self.month


@dataclass(frozen=True)
class ExportKind:
    name: str
    columns: Sequence[str]
    rows: Callable[[Selection], Iterable[Sequence[Cell]]]
    of_a_run: bool = False


def import_kinds() -> dict[str, ImportKind]:
    """In dependency order. Past messages come last: loading them makes their senders' live ones wait for the commit."""
    kinds = chain(*offered("tables", "IMPORTS"))
    return {kind.name: kind for kind in sorted(kinds, key=lambda kind: any(c.name in _RECEIPTS for c in kind.columns))}


def export_kinds() -> dict[str, ExportKind]:
    return {kind.name: kind for kind in chain(*offered("tables", "EXPORTS"))}


def named(name: str, kinds: dict[str, Any]) -> Any:
    if name not in kinds:
        raise InvalidValueError(f"{quoted(name)} is not one of the kinds: {', '.join(kinds)}.")
    return kinds[name]
