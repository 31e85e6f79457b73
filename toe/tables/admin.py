import io
from dataclasses import fields
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.urls import URLPattern, path
from django.utils.text import capfirst

from toe.core.admin import ActionForm, RecordAdmin, html_table, page_action
from toe.core.display import admin_url
from toe.core.requests import logged_in_actor, received_at
from toe.tables import uploads
from toe.tables.blanks import write_blank_workbook
from toe.tables.kinds import import_kinds
from toe.tables.models import Import, Upload, UploadStatus
from toe.tables.options import Options
from toe.tables.writing import WRITERS

_FAULTS_SHOWN = 50


@admin.register(Import)
class ImportAdmin(RecordAdmin):
    list_display = ["received_at", "kind", "file_name", "actor", "result"]
    list_filter = ["door"]
    search_fields = ["file_name", "kind", "=sha256"]
    fields = ["kind", "file_name", "sha256", "received_at", "actor", "door", "request_id", "summary"]

    def result(self, row: Import) -> str:
        return row.summary.partition("\n")[0]


class UploadForm(ActionForm):
    file = forms.FileField(help_text="CSV, an Excel workbook (.xlsx), or ENTSO-E prices as XML.")
    kind = forms.ChoiceField(required=False)
    reason = forms.CharField(required=False, max_length=500, help_text="Why, for the history.")

    def prepare(self) -> None:
        kind: Any = self.fields["kind"]
        kind.choices = [("", "A workbook with a sheet per kind"), *((name, name) for name in import_kinds())]
        for option in fields(Options):
            label = "EAN" if option.name == "ean" else capfirst(option.name)
            shared: dict[str, Any] = {"label": f"{label} (--{option.name})", "help_text": option.metadata["help"]}
            if words := option.metadata["choices"]:
                choices = [("", "As the file shows"), *((word, word) for word in words)]
                self.fields[option.name] = forms.ChoiceField(choices=choices, required=False, **shared)
            else:
                self.fields[option.name] = forms.CharField(max_length=200, required=False, **shared)


def _introduction(_: None) -> str:
    return render_to_string("tables/introduction.html", {"kinds": import_kinds()})


def _waits(upload: Upload) -> bool:
    return upload.status == UploadStatus.TO_CONFIRM


def _download(content: io.BytesIO, name: str) -> FileResponse:
    content.seek(0)
    return FileResponse(content, as_attachment=True, filename=name)


@admin.register(Upload)
class UploadAdmin(RecordAdmin):
    list_display = ["file_name", "kind", "status", "actor", "received_at"]
    list_filter = ["status"]
    search_fields = ["file_name", "kind"]
    actions_list = ["upload"]
    actions_detail = ["confirm", "discard"]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm(uploads.PERMISSION) or super().has_view_permission(request, obj)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Upload]:
        """Faults quote the file, so others' uploads take the permission to view."""
        rows = super().get_queryset(request).defer("faults", "outcomes")
        return rows if request.user.has_perm("tables.view_upload") else rows.filter(user_id=request.user.pk)

    def get_urls(self) -> list[URLPattern]:
        guarded = self.admin_site.admin_view
        return [
            path("templates/<slug:name>.xlsx", guarded(self.template), name="tables_upload_template"),
            path("<int:pk>/faults.csv", guarded(self.faults_file), name="tables_upload_faults"),
            *super().get_urls(),
        ]

    def _check_viewer(self, request: HttpRequest) -> None:
        if not self.has_view_permission(request):
            raise PermissionDenied

    def change_view(self, request: HttpRequest, object_id: str, *_: Any, **__: Any) -> HttpResponse:
        self._check_viewer(request)
        if (upload := self.get_object(request, object_id)) is None:
            raise Http404
        shown = [(file, line and str(line), column, text) for file, line, column, text in upload.faults[:_FAULTS_SHOWN]]
        first = 1 if upload.kind else 0
        return self.page(
            request,
            upload.file_name,
            "tables/upload.html",
            upload,
            upload=upload,
            is_busy=upload.status in Upload.BUSY,
            may_decide=_waits(upload) and upload.user_id == request.user.pk,
            faults=html_table(["Sheet", "Line", "Column", "Fault"][first:], [row[first:] for row in shown]),
            faults_shown=len(shown),
        )

    def template(self, request: HttpRequest, name: str) -> HttpResponseBase:
        self._check_viewer(request)
        if name not in (kinds := import_kinds()):
            raise Http404
        write_blank_workbook(content := io.BytesIO(), [kinds[name]])
        return _download(content, f"{name}.xlsx")

    def faults_file(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        self._check_viewer(request)
        upload = get_object_or_404(self.get_queryset(request), pk=pk)
        WRITERS["csv"](content := io.BytesIO(), ["file", "line", "column", "fault"], upload.faults)
        return _download(content, "faults.csv")

    @page_action("Upload a file", form=UploadForm, permission=uploads.PERMISSION, explanation=_introduction)
    def upload(self, request: HttpRequest, _: None, file: Any, kind: str, reason: str, **given: str) -> HttpResponse:
        actor, at = logged_in_actor(request, reason), received_at(request)
        return redirect(
            admin_url(uploads.receive(file, file.name, file.size, kind, Options.parse(given), actor=actor, at=at))
        )

    @page_action("Import", permission=uploads.PERMISSION, when=_waits)
    def confirm(self, request: HttpRequest, upload: Upload) -> HttpResponse:
        uploads.confirm(upload, actor=logged_in_actor(request), at=received_at(request))
        return redirect(admin_url(upload))

    @page_action("Discard", permission=uploads.PERMISSION, when=_waits)
    def discard(self, request: HttpRequest, upload: Upload) -> HttpResponse:
        uploads.discard(upload, actor=logged_in_actor(request))
        return redirect(admin_url(upload))
