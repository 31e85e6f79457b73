from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from toe.core.admin import ActionForm, HistoryAdmin, RecordAdmin, page_action
from toe.core.requests import logged_in_actor
from toe.parties.models import Party, Token
from toe.parties.operations import tokens


class TokenForm(ActionForm):
    party = forms.ModelChoiceField(Party.objects.all())
    name = forms.CharField(help_text="What it is for.")
    read_only = forms.BooleanField(required=False)
    days = forms.IntegerField(label="Valid for (days)", initial=tokens.TOKEN_DAYS)


@admin.register(Token)
class TokenAdmin(RecordAdmin, HistoryAdmin):
    list_display = ["name", "party", "read_only", "valid", "expires_at", "last_used_at"]
    list_select_related = ["party"]
    search_fields = ["name", "party__code"]
    ordering = ["-created_at"]
    fields = ["party", "name", "read_only", "created_at", "expires_at", "revoked_at", "last_used_at"]
    actions_list = ["issue"]
    actions_detail = ["revoke"]

    @admin.display(boolean=True)
    def valid(self, token: Token) -> bool:
        return token.is_valid(timezone.now())

    @page_action("Issue a token", form=TokenForm, permission="parties.add_token")
    def issue(self, request: HttpRequest, _: None, party: Party, **options: Any) -> HttpResponse:
        actor = logged_in_actor(request, "Issued in the admin")
        token, secret = tokens.issue_token(party, **options, actor=actor, at=timezone.now())
        return self.page(request, "New token", "parties/secret.html", token, secret=secret)

    @page_action(
        "Revoke",
        permission="parties.change_token",
        when=lambda token: token.revoked_at is None,
        explanation="Every program that uses this token is refused from now on.",
    )
    def revoke(self, request: HttpRequest, token: Token) -> str:
        tokens.revoke_token(token, actor=logged_in_actor(request, "Revoked in the admin"), at=timezone.now())
        return "The token is revoked."
