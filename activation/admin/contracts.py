from django.contrib import admin

from activation import models
from activation.operations import contracts
from registration.admin.points import PointFactAdmin
from toe.core.admin import FactAdmin


class ContractAdmin(FactAdmin):
    save_operation = staticmethod(contracts.save)


@admin.register(models.Obligation)
class ObligationAdmin(ContractAdmin):
    fields = list_display = ["fsp", "product", "for_plants", "mw", "price_eur_mw_h", "first_day", "last_day"]
    list_filter = ["product", "fsp"]


@admin.register(models.ObligationTransfer)
class ObligationTransferAdmin(ContractAdmin):
    fields = list_display = [
        "from_fsp",
        "to_fsp",
        "product",
        "for_plants",
        "mw",
        "price_eur_mw_h",
        "start_at",
        "end_at",
    ]


@admin.register(models.PlantConfiguration)
class PlantConfigurationAdmin(ContractAdmin):
    list_display = ["plant", "name", "fsp", "pmax_mw", "first_day", "last_day"]
    fields = [*list_display, "fixed_cost_eur", "start_fuel_gj", "fuel_price_eur_gj", "co2_cost_eur"]


@admin.register(models.PlantSchedule)
class PlantScheduleAdmin(ContractAdmin):
    fields = list_display = ["plant", "unit", "fsp", "start_at", "end_at"]


@admin.register(models.PlantStart)
class PlantStartAdmin(ContractAdmin):
    fields = list_display = ["reference", "fsp", "configuration"]


@admin.register(models.PointZone)
class PointZoneAdmin(PointFactAdmin):
    save_operation = staticmethod(contracts.save)
    fields = list_display = ["point", "zone", "first_day", "last_day"]


@admin.register(models.Congestion)
class CongestionAdmin(ContractAdmin):
    fields = list_display = ["zone", "kind", "start_at", "end_at", "known_at"]
    list_filter = ["kind"]
