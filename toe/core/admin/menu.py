"""The admin's sidebar: the apps in the order of the work, each folded unless it is in use."""

from itertools import chain
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse

from toe.core.discovery import offered

_ORDER = ("registration", "activation", "settlement", "tables", "parties")


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    home = reverse("admin:index")
    groups: dict[str, dict[str, Any]] = {}
    for app in sorted(admin.site.get_app_list(request), key=lambda app: (*_ORDER, "auth").index(app["app_label"])):
        # Django's groups belong with the users.
        label = "parties" if app["app_label"] == "auth" else app["app_label"]
        group = groups.setdefault(label, {"title": app["name"], "collapsible": True, "items": []})
        group["items"] += [
            {"title": one["name"], "link": one["admin_url"]} for one in app["models"] if one["admin_url"]
        ]
    for label, title, page, permission in chain(*offered("admin", "MENU")):
        if request.user.has_perm(permission):
            groups[label]["items"].insert(0, {"title": title, "link": reverse(page)})
    return [{"items": [{"title": "To do", "link": home, "active": request.path == home}]}, *groups.values()]
