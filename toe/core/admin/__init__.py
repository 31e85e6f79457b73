"""The bases of our admin pages. They write through operations, as every other door does."""

from toe.core.admin.actions import ActionForm, ActionsMixin, ReasonForm, page_action, reason_field
from toe.core.admin.facts import FactAdmin, FactForm, FactInline, HistoryAdmin
from toe.core.admin.records import RecordAdmin, named_filter
from toe.core.display import html_table, link, megawatts_column

__all__ = [
    "ActionForm",
    "ActionsMixin",
    "FactAdmin",
    "FactForm",
    "FactInline",
    "HistoryAdmin",
    "ReasonForm",
    "RecordAdmin",
    "html_table",
    "link",
    "megawatts_column",
    "named_filter",
    "page_action",
    "reason_field",
]
