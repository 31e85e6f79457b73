import uuid
from datetime import datetime
from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models

from toe.core.models import Attributed, Fact, History, append_only
from toe.parties.models.parties import Party


class User(AbstractUser):
    """A person who logs in: staff, or a member of a party."""

    history = History(excluded_fields=["password", "last_login"])

    def save(self, *arguments: Any, **options: Any) -> None:
        # A login is no change.
        if options.get("update_fields") == ["last_login"]:
            User.objects.filter(pk=self.pk).update(last_login=self.last_login)
        else:
            super().save(*arguments, **options)


class Membership(Fact):
    """Lets a person act for a party in the portal."""

    KEY = ("user", "party")

    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    party = models.ForeignKey(Party, models.PROTECT, related_name="memberships")
    read_only = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "party"], name="membership_unique")]

    def __str__(self) -> str:
        return f"{self.user} for {self.party}"


class AccessChange(Attributed):
    """A change to somebody's groups or permissions. django-simple-history does not follow these reliably."""

    changed_at = models.DateTimeField()
    subject = models.TextField()
    change = models.TextField()

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.subject}: {self.change}"


class Token(models.Model):
    """A bearer token of a party. Only its hash is stored."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    party = models.ForeignKey(Party, models.PROTECT, related_name="+")
    name = models.CharField(max_length=100, help_text="What it is for.")
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(default=False)
    created_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)
    last_used_at = models.DateTimeField(null=True, blank=True)

    history = History(excluded_fields=["digest", "last_used_at"])

    def __str__(self) -> str:
        return f"{self.name} ({self.party})"

    def is_valid(self, at: datetime) -> bool:
        return self.revoked_at is None and at < self.expires_at
