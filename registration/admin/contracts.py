from django.contrib import admin

from registration import models
from registration.admin.base import InForce, RegisterAdmin


@admin.register(models.FspAgreement)
class FspAgreementAdmin(RegisterAdmin):
    fields = list_display = ["fsp", "service", "brp_fsp", "communication_test_on", "first_day", "last_day"]
    list_filter = [InForce, "service"]
    search_fields = ["fsp__code", "fsp__name", "brp_fsp__code"]
    ordering = ["fsp__code", "service", "first_day"]
    fixed_fields = ["fsp", "service"]


@admin.register(models.TransferPrice)
class TransferPriceAdmin(RegisterAdmin):
    fields = list_display = ["fsp", "supplier", "basis", "price_eur_mwh", "first_day", "last_day"]
    list_filter = [InForce, "basis"]
    search_fields = ["fsp__code", "supplier__code"]
    ordering = ["fsp__code", "supplier__code", "first_day"]
    fixed_fields = ["fsp", "supplier"]


@admin.register(models.OptOut)
class OptOutAdmin(RegisterAdmin):
    fields = list_display = ["fsp", "brp_fsp", "supplier", "brp_source", "first_day", "last_day"]
    list_filter = [InForce]
    search_fields = ["fsp__code", "supplier__code"]
    ordering = ["fsp__code", "supplier__code", "first_day"]
    fixed_fields = ["fsp", "supplier"]
