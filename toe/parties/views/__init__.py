from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from toe.parties.views import portal
from toe.parties.views.access import download
from toe.parties.views.connections import connections
from toe.parties.views.portal import Filter, MenuItem, chosen_day, chosen_month, listing, page, paged, show

URLS = [
    path("", portal.home, name="home"),
    path("login/", LoginView.as_view(template_name="parties/login.html"), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("party/", portal.switch_party, name="switch-party"),
    path("connections/", connections, name="connections"),
]
PORTAL = [MenuItem("Tokens and webhooks", "connections", rank=90)]

__all__ = [
    "PORTAL",
    "URLS",
    "Filter",
    "MenuItem",
    "chosen_day",
    "chosen_month",
    "download",
    "listing",
    "page",
    "paged",
    "show",
]
