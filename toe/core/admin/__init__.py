"""The bases of our admin pages. They write through operations, as every other door does."""

from toe.core.admin.actions import ActionForm, ActionsMixin, page_action
from toe.core.admin.display import html_table, link, megawatts_column
from toe.core.admin.facts import FactAdmin, FactForm, FactInline, HistoryAdmin
from toe.core.admin.records import RecordAdmin

__all__ = [
    "ActionForm",
    "ActionsMixin",
    "FactAdmin",
    "FactForm",
    "FactInline",
    "HistoryAdmin",
    "RecordAdmin",
    "html_table",
    "link",
    "megawatts_column",
    "page_action",
]
