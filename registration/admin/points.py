from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone

from registration import models
from registration.admin.base import FromDayForm, InForce, RegisterAdmin, SearchByEan, party_choice
from registration.admin.documents import DocumentInline, documents_table, store_uploads
from registration.admin.pools import POOL_FIELDS, PoolEntryForm, describe_regime
from registration.operations import register
from toe.core.admin import FactInline, page_action
from toe.core.requests import logged_in_actor
from toe.market.identifiers import format_ean
from toe.market.words import Role


class StartsWithOne(FactInline):
    ordering = ["first_day"]

    def get_extra(self, request: HttpRequest, obj: Any = None, **options: Any) -> int:
        return 0 if obj else 1


class SupplyInline(StartsWithOne):
    model = models.Supply
    fields = [("supplier", "brp_source"), ("first_day", "last_day")]


class PoolInline(StartsWithOne):
    model = models.PoolEntry
    form = PoolEntryForm
    fields = POOL_FIELDS


class SwitchForm(FromDayForm):
    supplier = party_choice(Role.SUPPLIER, "Supplier")
    brp_source = party_choice(Role.BRP, "Source BRP")


@admin.register(models.DeliveryPoint)
class DeliveryPointAdmin(SearchByEan, RegisterAdmin):
    ean_field = "pk"
    list_display = ["ean", "name", "grid_user", "grid", "voltage"]
    list_filter = ["grid", "voltage", "meter", "dso"]
    search_fields = ["ean", "name", "grid_user"]
    readonly_fields = ["regime", "documents_on_file"]
    fixed_fields = ["ean"]
    inlines = [SupplyInline, PoolInline, DocumentInline]
    actions_detail = ["switch_supplier"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        given = [
            ("ean", "access_point_ean"),
            ("name", "grid_user"),
            ("grid", "dso"),
            ("voltage", "meter"),
            "net_offtake",
        ]
        return [*given, *(self.readonly_fields if obj else ())]

    @admin.display(description="Regime today")
    def regime(self, point: models.DeliveryPoint) -> str:
        return describe_regime(point.pk)

    def documents_on_file(self, point: models.DeliveryPoint) -> str:
        return documents_table(point.documents.all())

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        if formset.model is models.Document:
            store_uploads(formset, form.instance, actor=self._actor(request), at=self._now(request))
        else:
            super().save_formset(request, form, formset, change)

    @page_action(
        "Switch supplier",
        form=SwitchForm,
        permission="registration.change_supply",
        explanation="The current supply period ends the day before.",
    )
    def switch_supplier(self, request: HttpRequest, point: models.DeliveryPoint, reason: str, **values: Any) -> str:
        actor = logged_in_actor(request, reason)
        new = register.change_from(models.Supply, {"point": point}, **values, actor=actor, at=timezone.now())
        return f"{new.supplier} supplies the point {new.period}."


class PointFactAdmin(SearchByEan, RegisterAdmin):
    search_fields = ["point__ean", "point__name"]
    autocomplete_fields = ["point"]
    fixed_fields = ["point"]


@admin.register(models.Supply)
class SupplyAdmin(PointFactAdmin):
    fields = list_display = ["point", "supplier", "brp_source", "first_day", "last_day"]
    list_filter = [InForce, "supplier", "brp_source"]


@admin.register(models.PassThrough)
class PassThroughAdmin(SearchByEan, RegisterAdmin):
    list_display = ["ean", "supplier", "first_day", "last_day"]
    fields = ["point", *list_display[1:]]
    list_filter = [InForce, "supplier"]
    search_fields = ["supplier__code"]
    search_help_text = "A whole EAN, or a supplier's code."
    fixed_fields = ["point", "supplier"]

    @admin.display(description="EAN")
    def ean(self, contract: models.PassThrough) -> str:
        return format_ean(contract.point)


@admin.register(models.NetOfftakeYear)
class NetOfftakeYearAdmin(PointFactAdmin):
    fields = list_display = ["point", "year", "net_offtake"]
    list_filter = ["net_offtake"]
