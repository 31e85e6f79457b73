"""What a party may see of activations. Anything that is not selected here is denied."""

from django.db.models import QuerySet

from activation import models
from toe.parties.models import Party


def activations(party: Party) -> QuerySet[models.Activation]:
    return models.Activation.objects.filter(fsp=party)


def notifications(party: Party) -> QuerySet[models.Notification]:
    return models.Notification.objects.filter(fsp=party)
