from django.apps import AppConfig
from django.db.models import signals
from simple_history.signals import pre_create_historical_record


class PartiesConfig(AppConfig):
    name = "toe.parties"
    verbose_name = "Parties and access"

    def ready(self) -> None:
        from django.contrib.auth.models import Group

        from toe.parties.models import User
        from toe.parties.operations import access

        signals.post_migrate.connect(access.fill_groups)
        pre_create_historical_record.connect(access.stamp_history)
        for grants in (User.groups, User.user_permissions, Group.permissions):
            signals.m2m_changed.connect(access.record_grants, grants.through)
        for signal in (signals.post_save, signals.post_delete):
            signal.connect(access.record_group, Group)
