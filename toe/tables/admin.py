from django.contrib import admin

from toe.core.admin import RecordAdmin
from toe.tables.models import Import


@admin.register(Import)
class ImportAdmin(RecordAdmin):
    list_display = ["received_at", "kind", "file_name", "actor", "summary"]
    list_filter = ["door"]
    search_fields = ["file_name", "kind", "=sha256"]
    fields = ["kind", "file_name", "sha256", "received_at", "actor", "door", "request_id", "summary"]
