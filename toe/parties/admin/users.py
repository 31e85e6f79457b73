from typing import Any

from axes.utils import reset
from django.contrib import admin
from django.contrib.auth import admin as auth
from django.contrib.auth.models import Group
from django.http import HttpRequest
from unfold import forms
from unfold.admin import ModelAdmin

from toe.core import facts
from toe.core.admin import FactAdmin, HistoryAdmin, RecordAdmin, page_action
from toe.parties.models import AccessChange, Membership, User

admin.site.unregister(Group)


@admin.register(User)
class UserAdmin(auth.UserAdmin, HistoryAdmin):
    form = forms.UserChangeForm
    add_form = forms.UserCreationForm
    change_password_form = forms.AdminPasswordChangeForm
    actions_detail = ["unlock"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """The history names users, so they are made inactive instead."""
        return False

    @page_action("Unlock", permission="parties.change_user", explanation="Forget this login's wrong passwords.")
    def unlock(self, request: HttpRequest, user: User) -> str:
        reset(username=user.username)
        return f"{user} can log in again."


@admin.register(Group)
class GroupAdmin(auth.GroupAdmin, ModelAdmin):
    pass


@admin.register(Membership)
class MembershipAdmin(FactAdmin):
    save_operation = staticmethod(facts.save)
    fields = list_display = ["user", "party", "read_only"]
    search_fields = ["user__username", "party__code"]
    fixed_fields = ["user", "party"]


@admin.register(AccessChange)
class AccessChangeAdmin(RecordAdmin):
    fields = list_display = ["changed_at", "subject", "change", "actor", "door"]
    search_fields = ["subject", "actor"]
