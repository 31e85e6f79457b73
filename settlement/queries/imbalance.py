from datetime import date

from django.db.models import QuerySet

from settlement.models import ImbalanceDay
from settlement.queries import series
from settlement.queries.calculation import Basis
from settlement.rules import imbalance
from settlement.rules.imbalance import Figure, Price
from toe.market.quantities import MISSING, from_millionths
from toe.market.time import DAY, day_of, quarter_start, quarters_of


def latest(first_day: date, last_day: date, until: int | None = None) -> QuerySet[ImbalanceDay]:
    return series.versions(ImbalanceDay.objects.order_by("day", "-version").distinct("day"), first_day, last_day, until)


def prices(first_day: date, last_day: date, basis: Basis) -> dict[int, Price]:
    """By quarter number, ascending, for those of which anything is known."""
    figures = {
        quarter: {Figure.of(code): from_millionths(value) for code, value in enumerate(column) if value != MISSING}
        for row in latest(first_day - DAY, last_day, basis.imbalance_watermark)
        for quarter, column in zip(quarters_of(row.day), row.figures.T.tolist(), strict=True)
    }
    return {
        quarter: imbalance.price(
            known, figures.get(quarter - 1, {}), basis.parameters.on(day_of(quarter_start(quarter)))
        )
        for quarter, known in figures.items()
        if known and quarter >= quarters_of(first_day).start
    }
