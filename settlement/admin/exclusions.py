from django.contrib import admin

from registration.admin.points import PointFactAdmin
from settlement import models
from settlement.operations import exclusions


@admin.register(models.Exclusion, models.Circumstance)
class DayWithReasonAdmin(PointFactAdmin):
    save_operation = staticmethod(exclusions.save)
    fields = list_display = ["point", "day", "reason"]
    list_filter = ["reason"]
