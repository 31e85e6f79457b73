from typing import Any

from django import forms
from django.contrib import admin
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget

from registration import models
from registration.admin.base import InForce, RegisterAdmin, SearchByEan
from registration.rules.words import MfrrProduct
from toe.core.admin import FactForm
from toe.core.fields import choices


class PoolEntryForm(FactForm):
    products = forms.MultipleChoiceField(
        label="mFRR products",
        choices=choices(MfrrProduct),
        required=False,
        widget=UnfoldAdminCheckboxSelectMultipleWidget,
        help_text="What the point is prequalified for. None ticked means all.",
    )


POOL_FIELDS: list[Any] = [
    ("fsp", "service"),
    ("first_day", "last_day"),
    ("max_up_mw", "max_down_mw"),
    "baseline_method",
    ("monday_category", "adjustment"),
    ("products", "unsheddable_mw"),
]


@admin.register(models.PoolEntry)
class PoolEntryAdmin(SearchByEan, RegisterAdmin):
    form = PoolEntryForm
    fields = ["point", *POOL_FIELDS]
    list_display = ["point", "fsp", "service", "max_up_mw", "max_down_mw", "first_day", "last_day"]
    list_filter = [InForce, "service", "fsp"]
    search_fields = ["point__ean", "point__name"]
    autocomplete_fields = ["point"]
    fixed_fields = ["point", "fsp", "service"]
