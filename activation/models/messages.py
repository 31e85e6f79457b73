import uuid
from typing import Any

from django.db import models

from activation.rules.messages import MessageStatus, RejectedError
from toe.core.models import Attributed


class Judged(Attributed):
    """A message that is stored with its outcome, whether accepted or rejected."""

    #: For the API, since the serial number would count competitors' messages.
    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    received_at = models.DateTimeField(db_index=True)
    #: Recognises the same message when history is imported again.
    digest = models.CharField(max_length=64, blank=True)

    version = models.PositiveIntegerField(null=True)
    packed_watts = models.BinaryField(null=True)

    code = models.CharField(max_length=40, blank=True)
    field = models.CharField(max_length=40, blank=True)
    reason = models.TextField(blank=True)
    #: A rejected message as it was sent.
    content = models.JSONField(null=True)

    class Meta:
        abstract = True

    @property
    def status(self) -> MessageStatus:
        return MessageStatus.REJECTED if self.code else MessageStatus.ACCEPTED

    def reject(self, rejection: RejectedError, content: Any) -> None:
        self.code, self.field, self.reason, self.content = rejection.code, rejection.field, rejection.message, content
