from dataclasses import replace

from django.contrib import admin

from registration.admin.base import SearchByEan
from settlement import models
from settlement.queries import imbalance
from settlement.queries.calculation import Basis
from settlement.rules.imbalance import Price
from toe.core import facts
from toe.core.admin import FactAdmin, RecordAdmin, html_table
from toe.market.quantities import MISSING, unpack
from toe.market.time import format_clock, quarter_start


class PackedDayAdmin(RecordAdmin):
    @admin.display(description="Quarter-hours")
    def completeness(self, row: models.MeteringDay | models.PriceDay) -> str:
        values = unpack(row.packed_values)
        return f"{(values != MISSING).sum()} of {len(values)}"


@admin.register(models.MeteringDay)
class MeteringDayAdmin(SearchByEan, PackedDayAdmin):
    list_display = ["point", "day", "version", "completeness"]
    list_select_related = ["point"]
    search_fields = ["point__name"]
    search_help_text = "A whole EAN, or a point's name."
    sortable_by = ()
    fields = ["point", "day", "version", "source", "readings"]

    def readings(self, row: models.MeteringDay) -> str:
        rows = [
            (format_clock(start), mw, None if mw is None else quality) for start, mw, quality in row.quarter_hours()
        ]
        return html_table(["Start", "Net offtake (MW)", "Quality"], rows)


@admin.register(models.PriceDay)
class PriceDayAdmin(PackedDayAdmin):
    list_display = ["day", "version", "completeness"]
    date_hierarchy = "day"
    ordering = ["-day", "-version"]
    fields = ["day", "version", "source", "prices"]

    def prices(self, row: models.PriceDay) -> str:
        return html_table(
            ["Start", "EUR/MWh"], [(format_clock(start), price) for start, price, _ in row.quarter_hours()]
        )


def _imbalance_prices(row: models.ImbalanceDay) -> dict[int, Price]:
    """The latest version goes with the latest of the day before, which can have been imported after it."""
    basis = Basis.now()
    if imbalance.latest(row.day, row.day).get() != row:
        basis = replace(basis, imbalance_watermark=row.pk)
    return imbalance.prices(row.day, row.day, basis)


def _imbalance_table(row: models.ImbalanceDay, columns: dict[str, str]) -> str:
    rows = [
        (format_clock(quarter_start(quarter)), *(getattr(price, name) for name in columns.values()))
        for quarter, price in _imbalance_prices(row).items()
    ]
    return html_table(["Start", *columns], rows)


@admin.register(models.ImbalanceDay)
class ImbalanceDayAdmin(RecordAdmin):
    list_display = ["day", "version", "differing"]
    list_per_page = 31
    date_hierarchy = "day"
    ordering = ["-day", "-version"]
    fields = ["day", "version", "source", "prices", "components"]

    @admin.display(description="Quarter-hours that differ from the published price")
    def differing(self, row: models.ImbalanceDay) -> int | None:
        compared = [price.differs for price in _imbalance_prices(row).values() if price.differs is not None]
        return sum(compared) if compared else None

    @admin.display(description="Prices (EUR/MWh)")
    def prices(self, row: models.ImbalanceDay) -> str:
        columns = {"Imbalance (MW)": "system_imbalance_mw", "Calculated": "price_eur_mwh"}
        return _imbalance_table(row, columns | {"Published": "published_price_eur_mwh", "Differs": "differs"})

    @admin.display(description="Components (EUR/MWh)")
    def components(self, row: models.ImbalanceDay) -> str:
        names = "Floor", "Cap", "MIP", "MDP", "Alpha", "Published alpha"
        return _imbalance_table(row, {name: f"{name.lower().replace(' ', '_')}_eur_mwh" for name in names})


@admin.register(models.FuturesPrice)
class FuturesPriceAdmin(FactAdmin):
    save_operation = staticmethod(facts.save)
    fields = list_display = ["month", *models.FuturesPrice.PRICES]
    ordering = ["-month"]
    fixed_fields = ["month"]
