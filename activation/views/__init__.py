from django.urls import path

from activation.views import activations, bids, tables
from toe.market.words import Role
from toe.parties.views import MenuItem

URLS = [
    path("activations/", activations.activations, name="activations"),
    path("activations/<str:id>/", activations.activation, name="activation"),
    path("bids/", bids.bids, name="bids"),
    path("table/", tables.latest_table, name="brp-table"),
]
PORTAL = [
    MenuItem("Activations", "activations", [Role.FSP], 11),
    MenuItem("Bids", "bids", [Role.FSP], 14),
    MenuItem("Latest table", "brp-table", [Role.BRP], 30),
]
