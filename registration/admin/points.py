from django.contrib import admin

from registration import models, queries
from registration.admin.base import InForce, RegisterAdmin, SearchByEan, today
from registration.rules.regimes import explain
from toe.market.words import label


@admin.register(models.DeliveryPoint)
class DeliveryPointAdmin(SearchByEan, RegisterAdmin):
    ean_field = "pk"
    fields = [
        "ean",
        "name",
        "grid_user",
        "access_point_ean",
        "grid",
        "dso",
        "voltage",
        "meter",
        "net_offtake",
        "regime",
    ]
    list_display = ["ean", "name", "grid_user", "grid", "voltage"]
    list_filter = ["grid", "voltage", "meter", "dso"]
    search_fields = ["ean", "name", "grid_user"]
    readonly_fields = ["regime"]
    fixed_fields = ["ean"]

    @admin.display(description="Regime today")
    def regime(self, point: models.DeliveryPoint) -> str:
        if point._state.adding:
            return "Derived once the point has a supplier and a pool entry."
        standing = queries.standing(point.pk, today())
        return f"{label(standing['regime'] or 'none')}: {explain(standing)}"


class PointFactAdmin(SearchByEan, RegisterAdmin):
    search_fields = ["point__ean", "point__name"]
    autocomplete_fields = ["point"]
    fixed_fields = ["point"]


@admin.register(models.Supply)
class SupplyAdmin(PointFactAdmin):
    fields = list_display = ["point", "supplier", "brp_source", "first_day", "last_day"]
    list_filter = [InForce, "supplier", "brp_source"]


@admin.register(models.PassThrough)
class PassThroughAdmin(PointFactAdmin):
    fields = list_display = ["point", "supplier", "first_day", "last_day"]
    list_filter = [InForce, "supplier"]
    fixed_fields = ["point", "supplier"]


@admin.register(models.NetOfftakeYear)
class NetOfftakeYearAdmin(PointFactAdmin):
    fields = list_display = ["point", "year", "net_offtake"]
    list_filter = ["net_offtake"]
