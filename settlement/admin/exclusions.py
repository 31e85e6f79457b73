from django.contrib import admin
from django.utils.html import format_html

from activation.models import ActivatedPoint, Activation
from registration.admin.points import PointFactAdmin
from registration.models import Request
from registration.queries import dated_parameters
from registration.rules.words import RequestKind
from settlement import models
from settlement.operations import exclusions
from toe.core.admin import html_table, link
from toe.market.time import DAY, parse_day


@admin.register(models.Circumstance)
class CircumstanceAdmin(PointFactAdmin):
    save_operation = staticmethod(exclusions.save)
    fields = list_display = ["point", "day", "reason"]
    list_filter = ["reason"]


@admin.register(models.Exclusion)
class ExclusionAdmin(CircumstanceAdmin):
    fields = list_display = ["point", "day", "reason", "fsp"]
    list_select_related = ["point", "fsp"]


def affected_activations(request: Request) -> str:
    """For the review of an exclusion: staff check that its circumstance did not hold on these days too."""
    if request.kind != RequestKind.EXCLUSION:
        return ""
    day = parse_day(request.details["day"])
    days = day + DAY, day + DAY * dated_parameters().on(day).look_back_to_days
    listing = ActivatedPoint.objects.filter(point=request.point or 0).values("activation")
    found = Activation.objects.filter(pk__in=listing, fsp=request.fsp_id, day__range=days).order_by("start_at")
    same = {"point": request.point, "reason": request.details["ground"]}
    on_record = {row.day for model in (models.Exclusion, models.Circumstance) for row in model.objects.filter(**same)}
    rows = [(link(one), one.start_at, one.day in on_record) for one in found.select_related("fsp")]
    table = html_table(["Activation", "Start", "Same circumstance on record"], rows, "It affects no activation so far.")
    note = "If the same circumstance held on an activation's own day, record it under Circumstances."
    return format_html("<p>{}</p>{}", note, table)
