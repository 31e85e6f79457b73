from collections.abc import Iterator

from activation.models import BrpNotification
from activation.queries import visibility
from activation.queries.tables import latest_tables
from toe.market.time import Month, day_of
from toe.tables.kinds import Cell, ExportKind, Selection


def _rows(selection: Selection) -> Iterator[list[Cell]]:
    month, party = selection.required_month(), selection.party
    tables = latest_tables(BrpNotification.objects.all() if party is None else visibility.brp_notifications(party))
    in_month = tables.filter(first_day__lte=month.last_day, last_day__gte=month.first_day)
    for table in in_month.select_related("brp").order_by("brp__code", "due_at").iterator():
        for row in table.rows():
            if Month.of(day_of(row.start)) == month:
                yield [table.brp.code, table.due_at, row.start, row.mw, row.max_down_mw, row.max_up_mw]


EXPORT = ExportKind("brp-notifications", ["brp", "due_at", "start", "mw", "max_down_mw", "max_up_mw"], _rows)
