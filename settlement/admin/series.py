from dataclasses import astuple

from django.contrib import admin

from registration.admin.base import SearchByEan
from registration.queries import dated_parameters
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
    return imbalance.prices(row.day, row.day, Basis(0, 0, dated_parameters(), 0, row.pk))


@admin.register(models.ImbalanceDay)
class ImbalanceDayAdmin(RecordAdmin):
    list_display = ["day", "version", "differing"]
    list_per_page = 31
    date_hierarchy = "day"
    ordering = ["-day", "-version"]
    fields = ["day", "version", "source", "prices"]

    @admin.display(description="Quarter-hours that differ from the published price")
    def differing(self, row: models.ImbalanceDay) -> int:
        return sum(bool(price.differs) for price in _imbalance_prices(row).values())

    @admin.display(description="Prices (EUR/MWh)")
    def prices(self, row: models.ImbalanceDay) -> str:
        rows = [
            (format_clock(quarter_start(q)), *astuple(price), price.differs)
            for q, price in _imbalance_prices(row).items()
        ]
        calculated = ["Floor", "Cap", "MIP", "MDP", "Alpha", "Price"]
        return html_table(
            ["Start", "System imbalance (MW)", *calculated, "Published alpha", "Published price", "Differs"], rows
        )


@admin.register(models.FuturesPrice)
class FuturesPriceAdmin(FactAdmin):
    save_operation = staticmethod(facts.save)
    fields = list_display = ["month", *models.FuturesPrice.PRICES]
    ordering = ["-month"]
    fixed_fields = ["month"]
