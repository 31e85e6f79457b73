from django.db import models

from toe.core.models import append_only
from toe.parties.models.parties import Party


class RememberedAnswer(models.Model):
    """The first answer to a mutation with an idempotency key."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="+", db_index=False)
    key = models.CharField(max_length=200)
    input_digest = models.CharField(max_length=64)
    answer = models.JSONField()
    created_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["party", "key"], name="idempotency_key_unique")]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.key
