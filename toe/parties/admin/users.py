from django.contrib import admin
from django.contrib.auth import admin as auth
from django.contrib.auth.models import Group
from unfold import forms
from unfold.admin import ModelAdmin

from toe.parties.models import User

admin.site.unregister(Group)


@admin.register(User)
class UserAdmin(auth.UserAdmin, ModelAdmin):
    form = forms.UserChangeForm
    add_form = forms.UserCreationForm
    change_password_form = forms.AdminPasswordChangeForm


@admin.register(Group)
class GroupAdmin(auth.GroupAdmin, ModelAdmin):
    pass
