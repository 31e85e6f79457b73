from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone

from registration import models
from registration.admin.base import FromDayForm, InForce, RegisterAdmin, party_choice
from registration.operations import register
from toe.core.admin import page_action
from toe.core.requests import logged_in_actor
from toe.market.words import Role


class DesignationForm(FromDayForm):
    brp_fsp = party_choice(Role.BRP, "BRPfsp")
    documents_elsewhere = forms.BooleanField(label="Declaration on file elsewhere", required=False)


@admin.register(models.FspAgreement)
class FspAgreementAdmin(RegisterAdmin):
    list_display = ["fsp", "service", "brp_fsp", "communication_test_on", "first_day", "last_day"]
    fields = [*list_display, "documents_elsewhere"]
    actions_detail = ["designate_brp"]
    list_filter = [InForce, "service"]
    search_fields = ["fsp__code", "fsp__name", "brp_fsp__code"]
    ordering = ["fsp__code", "service", "first_day"]
    fixed_fields = ["fsp", "service"]

    @page_action(
        "Designate another BRP",
        form=DesignationForm,
        permission="registration.change_fspagreement",
        explanation="All of the FSP's agreements end the day before, and go on with the new BRP.",
    )
    def designate_brp(self, request: HttpRequest, agreement: models.FspAgreement, reason: str, **values: Any) -> str:
        register.designate_brp(agreement.fsp, **values, actor=logged_in_actor(request, reason), at=timezone.now())
        return f"{agreement.fsp} has {values['brp_fsp']} as its BRP from {values['first_day']}."


@admin.register(models.CommunicationTest)
class CommunicationTestAdmin(RegisterAdmin):
    fields = list_display = ["fsp", "passed_on"]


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
