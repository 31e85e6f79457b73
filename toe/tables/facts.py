"""Files of facts: one description of the columns serves both the import and the export."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from toe.core.database import Lock, lock
from toe.core.facts import Saved, stored_like
from toe.core.faults import RefusedError
from toe.core.models import Fact, touching
from toe.market.time import parse_day
from toe.market.values import InvalidValueError, listed
from toe.tables.faults import FaultList
from toe.tables.kinds import Cell, Column, ExportKind, ImportKind, Loading, Outcome, Selection
from toe.tables.reading import read_rows


@dataclass(frozen=True)
class FactColumn(Column):
    #: The model's field, where it has another name than the column.
    field: str = ""
    #: For a relation: the field of the other model that the cell holds.
    refers_by: str = ""
    show: Callable[[Any], Cell] = lambda value: value

    @property
    def field_name(self) -> str:
        return self.field or self.name


DATES = (FactColumn("first_day", parse_day), FactColumn("last_day", parse_day, empty=None))


def ids_by(model: Any, name: str, values: set[Any]) -> dict[Any, int]:
    return dict(model._default_manager.filter(**{f"{name}__any": values}).values_list(name, "pk"))


def not_registered(model: Any, value: object) -> str:
    return f"There is no {model._meta.verbose_name} {value}. Register it first."


@dataclass(frozen=True)
class FactFile:
    name: str
    model: type[Fact]
    columns: Sequence[FactColumn]
    save: Callable[..., Saved]
    #: The rows that a party may export. None if they are for staff alone.
    visible: Callable[[Any], QuerySet[Any]] | None = None

    @property
    def import_kind(self) -> ImportKind:
        meta = self.model._meta
        permissions = [f"{meta.app_label}.{action}_{meta.model_name}" for action in ("add", "change")]
        return ImportKind(self.name, self.columns, self._load, permissions=permissions)

    @property
    def export_kind(self) -> ExportKind:
        return ExportKind(self.name, [column.name for column in self.columns], self._rows)

    def _field(self, name: str) -> Any:
        return self.model._meta.get_field(name)

    def _load(self, loading: Loading) -> Outcome:
        faults = FaultList(loading.source.name)
        rows = dict(read_rows(loading.source, self.columns, faults))
        lock(Lock.REGISTER)
        facts = self._facts(self._as_fields(rows, faults), faults)
        faults.raise_any()
        try:
            saved = self.save(list(facts.values()), actor=loading.actor, at=loading.at)
        except RefusedError as refusal:
            lines = {id(fact): line for line, fact in facts.items()}
            columns = {column.field_name: column.name for column in self.columns}
            for fault in refusal.faults:
                faults.add(lines.get(id(fault.subject)), columns.get(fault.field, fault.field), fault.message)
            faults.raise_any()
        return Outcome("rows", {"new": saved.new, "changed": saved.changed, "unchanged": saved.unchanged})

    def _as_fields(self, rows: dict[int, dict[str, Any]], faults: FaultList) -> dict[int, dict[str, Any]]:
        """The rows by the model's attribute names, with codes and EANs turned into ids."""
        converted: dict[int, dict[str, Any]] = {line: {} for line in rows}
        for column in self.columns:
            field = self._field(column.field_name)
            cells = {line: row[column.name] for line, row in rows.items() if column.name in row}
            ids = ids_by(field.related_model, column.refers_by, set(cells.values())) if column.refers_by else None
            for line, cell in cells.items():
                if ids is not None and cell is not None and cell not in ids:
                    faults.add(line, column.name, not_registered(field.related_model, cell))
                    converted.pop(line, None)
                elif line in converted:
                    converted[line][field.attname] = cell if ids is None else ids.get(cell)
        return converted

    def _facts(self, rows: dict[int, dict[str, Any]], faults: FaultList) -> dict[int, Fact]:
        """A row with the identity of a stored fact corrects it. Columns that the file lacks keep their value."""
        identity = self.model.identity_fields()
        drafts = {line: self.model(**row) for line, row in rows.items()}
        stored = {fact.values_of(identity): fact for fact in stored_like(list(drafts.values()))} if drafts else {}
        first_lines: dict[tuple[Any, ...], int] = {}
        facts = {}
        for line, draft in drafts.items():
            key = draft.values_of(identity)
            if (first := first_lines.setdefault(key, line)) != line:
                if rows[first] != rows[line]:
                    names = listed([column.name for column in self.columns if column.field_name in identity], "and")
                    faults.add(line, "", f"Line {first} has the same {names} with other values.")
                continue
            facts[line] = stored.get(key, draft)
            for name, value in rows[line].items():
                setattr(facts[line], name, value)
        return facts

    def _rows(self, selection: Selection) -> Iterator[list[Cell]]:
        facts = self.model._default_manager.all()
        if selection.party is not None:
            if self.visible is None:
                raise InvalidValueError(f"{self.name} is for staff alone, and cannot be exported for a party.")
            facts = self.visible(selection.party)
        if selection.month:
            if not (in_month := touching(self.model, selection.month.first_day, selection.month.last_day)):
                selection.remark(f"{self.name} is not limited to a month, so all of it is exported.")
            facts = facts.filter(in_month)
        paths = {c.field_name: "__".join(filter(None, (c.field_name, c.refers_by))) for c in self.columns}
        ordered = facts.order_by(*(paths[name] for name in self.model.identity_fields()))
        rows = ordered.values_list(*paths.values()).iterator()
        return ([column.show(value) for column, value in zip(self.columns, row, strict=True)] for row in rows)
