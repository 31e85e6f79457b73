"""What FSPs ask of the operator, and the documents that go with it."""

import uuid

from django.db import models

from registration.models.points import DeliveryPoint
from registration.rules.words import DocumentKind, RequestKind, RequestStatus
from toe.core.fields import EanField, choices
from toe.core.models import Attributed, History, append_only
from toe.market.identifiers import format_ean
from toe.market.words import Role
from toe.parties.models import party_key


class Request(models.Model):
    """It has no effect until staff approve it, which puts its facts in the register."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    fsp = party_key(Role.FSP, "FSP", db_index=False)
    kind = models.CharField(max_length=24, choices=choices(RequestKind))
    point = EanField(null=True, db_index=True)
    #: What is asked, by the names of the facts' fields. Parties stand there as codes, and numbers as text.
    details = models.JSONField()
    reason = models.TextField("FSP's reason", blank=True)
    status = models.CharField(max_length=16, choices=choices(RequestStatus), default=RequestStatus.PENDING.value)
    submitted_at = models.DateTimeField()
    decided_at = models.DateTimeField(null=True)
    decision_reason = models.TextField(blank=True)
    creg_told_on = models.DateField("CREG told on", null=True)

    history = History()

    class Meta:
        indexes = [
            models.Index(fields=["fsp", "submitted_at"], name="request_by_fsp"),
            models.Index(fields=["status", "submitted_at"], name="request_queue"),
        ]

    def __str__(self) -> str:
        return self.get_kind_display() + (f" for {self.ean}" if self.point else "")

    @property
    def ean(self) -> str | None:
        return None if self.point is None else format_ean(self.point)


class DocumentContent(models.Model):
    """In the database, so that workers and backups need nothing else. One contract can serve many points."""

    sha256 = models.CharField(primary_key=True, max_length=64)
    content = models.BinaryField()

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.sha256


class Document(Attributed):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    fsp = party_key(Role.FSP, "FSP")
    kind = models.CharField(max_length=32, choices=choices(DocumentKind))
    # It is about one of these three. A point's documents can come before the point is registered.
    point = models.ForeignKey(
        DeliveryPoint, models.DO_NOTHING, null=True, blank=True, db_constraint=False, related_name="documents"
    )
    brp = party_key(Role.BRP, "BRP", null=True, blank=True)
    sent_with = models.ForeignKey(Request, models.PROTECT, null=True, blank=True, related_name="documents")

    file_name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=32)
    size = models.PositiveIntegerField("size (bytes)")
    content = models.ForeignKey(DocumentContent, models.PROTECT, related_name="+", db_index=False)
    uploaded_at = models.DateTimeField()

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.file_name

    @property
    def ean(self) -> str | None:
        return None if self.point_id is None else format_ean(self.point_id)

    @property
    def url(self) -> str:
        return f"/documents/{self.pk}"
