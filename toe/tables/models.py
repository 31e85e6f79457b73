from enum import StrEnum

from django.db import models

from toe.core.fields import choices, one_of
from toe.core.models import Attributed, append_only


class Import(Attributed):
    """A file, or a delivery over the API, that changed something."""

    kind = models.TextField()
    file_name = models.TextField()
    sha256 = models.CharField("SHA-256", max_length=64)
    received_at = models.DateTimeField()
    summary = models.TextField()

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.file_name} ({self.kind})"


class UploadStatus(StrEnum):
    CHECKING = "checking"
    TO_CONFIRM = "to_confirm"
    IMPORTING = "importing"
    IMPORTED = "imported"
    REFUSED = "refused"
    DISCARDED = "discarded"


class Upload(Attributed):
    """A file from the admin on its way to becoming an import: first a dry run, and once confirmed the real one."""

    BUSY = (UploadStatus.CHECKING, UploadStatus.IMPORTING)

    #: Empty for a workbook with a sheet per kind.
    kind = models.TextField(blank=True)
    file_name = models.TextField()
    size = models.PositiveBigIntegerField("size in bytes")
    options = models.JSONField(default=dict)
    reason = models.TextField(blank=True)
    #: No foreign key, as in the history.
    user_id = models.BigIntegerField()
    received_at = models.DateTimeField()
    status = models.TextField(choices=choices(UploadStatus), default=UploadStatus.CHECKING.value)
    #: Of the step that is under way.
    percent_done = models.PositiveSmallIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    #: For each table: its name, summary, notes and warnings.
    outcomes = models.JSONField(default=list)
    #: For each fault: its file, line, column and message.
    faults = models.JSONField(default=list)

    class Meta:
        constraints = [one_of("status", UploadStatus, "upload_status_known")]

    def __str__(self) -> str:
        return self.file_name


class UploadPart(models.Model):
    """A stretch of an upload's bytes. They are here because workers share no disk with the web server."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="parts", db_index=False)
    number = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["upload", "number"], name="upload_part_unique")]

    def __str__(self) -> str:
        return f"Part {self.number} of upload {self.upload_id}"
