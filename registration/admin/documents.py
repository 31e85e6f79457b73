from datetime import datetime
from typing import Any

from django import forms
from django.contrib import admin
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from unfold.widgets import UnfoldAdminFileFieldWidget, UnfoldAdminSelectWidget

from registration import models
from registration.admin.base import SearchByEan, party_choice
from registration.operations import documents
from registration.rules import documents as rules
from registration.rules.words import DocumentKind
from toe.core.actors import Actor
from toe.core.admin import ActionForm, FactForm, FactInline, RecordAdmin, html_table, link, page_action
from toe.core.faults import Fault, RefusedError
from toe.core.fields import choices
from toe.core.requests import logged_in_actor
from toe.market.words import Role


class DocumentField(forms.FileField):
    def __init__(self, **options: Any) -> None:
        super().__init__(help_text="PDF, PNG or JPEG, up to 10 MB.", **options)

    def clean(self, data: Any, initial: Any = None) -> Any:
        upload: UploadedFile = super().clean(data, initial)
        upload.seek(0)
        return documents.File(upload.name or "", upload.read(rules.LARGEST_DOCUMENT + 1))


def documents_table(rows: QuerySet[models.Document]) -> str:
    listed = rows.select_related("fsp").order_by("uploaded_at")
    cells = [(link(row.url, row.file_name), row.get_kind_display(), row.fsp, row.uploaded_at) for row in listed]
    return html_table(["File", "Kind", "FSP", "Stored"], cells)


class UploadForm(FactForm):
    kind = forms.ChoiceField(choices=[("", "Select value"), *choices(rules.FOR_POINTS)], widget=UnfoldAdminSelectWidget)
    file = DocumentField(widget=UnfoldAdminFileFieldWidget)


class DocumentInline(FactInline):
    """Only adds: a stored document never changes."""

    model = models.Document
    form = UploadForm
    fields = [("kind", "file")]
    extra = 1
    can_delete = False
    verbose_name_plural = "New documents"

    def get_queryset(self, request: HttpRequest) -> QuerySet[models.Document]:
        return models.Document.objects.none()


def store_uploads(formset: Any, point: models.DeliveryPoint, *, actor: Actor, at: datetime) -> None:
    """They are filed under the FSP of the point's last pool entry."""
    formset.new_objects, formset.changed_objects, formset.deleted_objects = [], [], []
    entry = point.pool_entries.order_by("first_day").last()
    for form in (form for form in formset.forms if form.has_changed()):
        try:
            if entry is None:
                raise RefusedError.because("A document belongs to an FSP, so the point needs a pool entry.", "file")
            kind, file = form.cleaned_data["kind"], form.cleaned_data["file"]
            formset.new_objects += documents.store(entry.fsp, kind, file, points=[point.pk], actor=actor, at=at)
        except RefusedError as refusal:
            raise RefusedError([Fault(str(refusal), "file", subject=form.instance)]) from None


class DeclarationForm(ActionForm):
    fsp = party_choice(Role.FSP, "FSP")
    brp = party_choice(Role.BRP, "BRP")
    file = DocumentField()


@admin.register(models.Document)
class DocumentAdmin(SearchByEan, RecordAdmin):
    list_display = ["uploaded_at", "fsp", "kind", "ean", "brp", "file"]
    list_select_related = ["fsp", "brp"]
    list_filter = ["kind", "fsp"]
    search_fields = ["file_name"]
    ordering = ["-uploaded_at"]
    fields = [*list_display, "sent_with", "size", "actor", "door"]
    actions_list = ["add_declaration"]

    def file(self, document: models.Document) -> str:
        return link(document.url, document.file_name)

    @page_action(
        "Add a BRP's declaration",
        form=DeclarationForm,
        permission="registration.add_document",
        explanation="A point's documents are added on the point's own page.",
    )
    def add_declaration(self, request: HttpRequest, _: None, **values: Any) -> str:
        documents.store(kind=DocumentKind.BRP_DECLARATION, **values, actor=logged_in_actor(request), at=timezone.now())
        return "The declaration is on file."
