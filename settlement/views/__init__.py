from django.urls import path

from settlement.views import balancing, capacity, deliveries, downloads, lab, totals
from toe.market.words import Role
from toe.parties.views import MenuItem

URLS = [
    path("statements/<str:month>.<slug:form>", downloads.statement, name="statement"),
    path("deliveries/<str:id>.xlsx", downloads.explanation, name="explanation"),
    path("deliveries/", deliveries.deliveries, name="deliveries"),
    path("deliveries/<str:id>/", deliveries.delivery, name="delivery"),
    path("balancing/", balancing.balancing, name="balancing"),
    path("capacity/", capacity.capacity, name="capacity"),
    path("capacity/<str:ean>/", capacity.lab, name="capacity-lab"),
    path("lab/", lab.lab, name="lab"),
    path("volumes/", totals.volumes, name="volumes"),
    path("corrections/", totals.corrections, name="corrections"),
    path("statements/", totals.statements, name="statements"),
]
PORTAL = [
    MenuItem("Deliveries", "deliveries", [Role.FSP], 12),
    MenuItem("Baseline lab", "lab", [Role.FSP], 13),
    MenuItem("Balancing", "balancing", [Role.FSP], 15),
    MenuItem("Capacity", "capacity", [Role.FSP], 16),
    MenuItem("Volumes", "volumes", [Role.FSP, Role.SUPPLIER], 20),
    MenuItem("Corrections", "corrections", [Role.BRP], 31),
    MenuItem("Statements", "statements", [Role.FSP, Role.SUPPLIER, Role.BRP], 40),
]
