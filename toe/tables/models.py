from django.db import models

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
