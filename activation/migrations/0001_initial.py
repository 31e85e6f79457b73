import uuid

import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.db.models.deletion
import pgtrigger.compiler
import simple_history.models
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("parties", "0001_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Activation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.TextField()),
                (
                    "service",
                    models.CharField(
                        choices=[
                            ("da_id", "DA/ID"),
                            ("mfrr", "mFRR"),
                            ("afrr", "aFRR"),
                            ("fcr", "FCR"),
                            ("sdr", "SDR"),
                        ],
                        max_length=16,
                    ),
                ),
                ("day", models.DateField(db_index=True)),
                ("start_at", models.DateTimeField(verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                ("created_at", models.DateTimeField(verbose_name="announced")),
                ("packed_points", models.BinaryField()),
                ("is_test", models.BooleanField(default=False)),
                (
                    "fsp",
                    models.ForeignKey(
                        db_index=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["fsp", "start_at"], name="activation_by_fsp")],
                "constraints": [
                    models.UniqueConstraint(fields=("fsp", "reference", "is_test"), name="activation_reference_unique"),
                    models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))), name="activation_ends_after_start"
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="3263cd0eb676f9af800c693e6ecfb5e08d7e0ec0",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_66f55",
                            table="activation_activation",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="BrpNotification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("due_at", models.DateTimeField(db_index=True)),
                ("version", models.PositiveIntegerField()),
                ("made_at", models.DateTimeField()),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("packed_rows", models.BinaryField()),
                (
                    "brp",
                    models.ForeignKey(
                        db_index=False,
                        limit_choices_to={"roles__contains": ["brp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="source BRP",
                    ),
                ),
            ],
            options={
                "verbose_name": "BRP table",
                "constraints": [models.UniqueConstraint(fields=("brp", "due_at", "version"), name="brp_table_once")],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="bcf22528247223b58c750434b75749433e90e616",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_52cac",
                            table="activation_brpnotification",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalOutage",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("history_actor", models.TextField(default="", verbose_name="by")),
                ("history_party", models.TextField(default="", verbose_name="for party")),
                (
                    "history_door",
                    models.TextField(
                        choices=[
                            ("admin", "Admin"),
                            ("api", "API"),
                            ("portal", "Portal"),
                            ("import", "Import"),
                            ("command", "Command"),
                            ("task", "Task"),
                        ],
                        default="",
                        verbose_name="door",
                    ),
                ),
                ("history_request_id", models.TextField(default="", verbose_name="request id")),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
                ("start_at", models.DateTimeField(db_index=True, verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                (
                    "description",
                    models.CharField(
                        help_text="Parties whose notifications it excuses will read this.", max_length=500
                    ),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical outage",
                "verbose_name_plural": "historical outages",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="e3a7b411928cf39e93bd0f7b122d5ec8256dca45",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_f74d1",
                            table="activation_historicaloutage",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Nomination",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("actor", models.TextField(verbose_name="by")),
                (
                    "door",
                    models.TextField(
                        choices=[
                            ("admin", "Admin"),
                            ("api", "API"),
                            ("portal", "Portal"),
                            ("import", "Import"),
                            ("command", "Command"),
                            ("task", "Task"),
                        ]
                    ),
                ),
                ("request_id", models.TextField()),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("received_at", models.DateTimeField(db_index=True)),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("version", models.PositiveIntegerField(null=True)),
                ("packed_watts", models.BinaryField(null=True)),
                ("code", models.CharField(blank=True, max_length=40)),
                ("field", models.CharField(blank=True, max_length=40)),
                ("reason", models.TextField(blank=True)),
                ("content", models.JSONField(null=True)),
                (
                    "market",
                    models.CharField(
                        choices=[("da", "Day-ahead"), ("id", "Intraday"), ("position", "Position")], max_length=16
                    ),
                ),
                ("day", models.DateField()),
                (
                    "brp",
                    models.ForeignKey(
                        db_index=False,
                        limit_choices_to={"roles__contains": ["brp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="BRP",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("brp", "day", "market", "version"), name="nomination_version_unique"
                    )
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="0c2f02eb263d2cbd20093b9a4b6ae059cdee6fea",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_55e21",
                            table="activation_nomination",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Outage",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(unique=True, verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                (
                    "description",
                    models.CharField(
                        help_text="Parties whose notifications it excuses will read this.", max_length=500
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))), name="outage_ends_later"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ActivatedPoint",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "activation", "point", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("service", models.CharField(max_length=16)),
                ("start_at", models.DateTimeField()),
                ("end_at", models.DateTimeField()),
                (
                    "point",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
                (
                    "activation",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="activation.activation",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["point", "start_at"], name="activated_by_point")],
                "constraints": [
                    django.contrib.postgres.constraints.ExclusionConstraint(
                        condition=models.Q(("service", "da_id")),
                        expressions=[
                            (
                                models.Func(
                                    models.F("point"),
                                    models.F("point"),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    "start_at",
                                    "end_at",
                                    function="tstzrange",
                                    output_field=django.contrib.postgres.fields.ranges.DateTimeRangeField(),
                                ),
                                "&&",
                            ),
                        ],
                        name="point_activated_once",
                    )
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="e33c857d274f47475485256f581ec4c9d180b744",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_27f7f",
                            table="activation_activatedpoint",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Deadline",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "duty",
                    models.CharField(
                        choices=[("table", "Table"), ("recheck", "Recheck"), ("inspect", "Inspect")], max_length=16
                    ),
                ),
                ("due_at", models.DateTimeField()),
                (
                    "type",
                    models.CharField(
                        blank=True,
                        choices=[("0", "Notification 0"), ("1", "Notification 1"), ("2", "Notification 2")],
                        max_length=16,
                    ),
                ),
                ("is_history", models.BooleanField()),
                ("done_at", models.DateTimeField(null=True)),
                (
                    "activation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deadlines",
                        to="activation.activation",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(condition=models.Q(("done_at", None)), fields=["due_at"], name="deadline_waiting"),
                    models.Index(condition=models.Q(("duty", "table")), fields=["due_at"], name="deadline_of_tables"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Deviation",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("given", "Given"),
                            ("accepted", "Accepted"),
                            ("refused", "Refused"),
                            ("absent", "Absent"),
                        ],
                        db_index=True,
                        default="requested",
                        max_length=16,
                    ),
                ),
                ("requested_at", models.DateTimeField()),
                ("justification", models.TextField(blank=True)),
                ("decision_reason", models.TextField(blank=True)),
                ("points", django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ("justify_by", models.DateTimeField()),
                (
                    "activation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deviation",
                        to="activation.activation",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalDeviation",
            fields=[
                ("history_actor", models.TextField(default="", verbose_name="by")),
                ("history_party", models.TextField(default="", verbose_name="for party")),
                (
                    "history_door",
                    models.TextField(
                        choices=[
                            ("admin", "Admin"),
                            ("api", "API"),
                            ("portal", "Portal"),
                            ("import", "Import"),
                            ("command", "Command"),
                            ("task", "Task"),
                        ],
                        default="",
                        verbose_name="door",
                    ),
                ),
                ("history_request_id", models.TextField(default="", verbose_name="request id")),
                ("id", models.UUIDField(db_index=True, default=uuid.uuid4)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("given", "Given"),
                            ("accepted", "Accepted"),
                            ("refused", "Refused"),
                            ("absent", "Absent"),
                        ],
                        db_index=True,
                        default="requested",
                        max_length=16,
                    ),
                ),
                ("requested_at", models.DateTimeField()),
                ("justification", models.TextField(blank=True)),
                ("decision_reason", models.TextField(blank=True)),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
                ("points", django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ("justify_by", models.DateTimeField()),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "activation",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="activation.activation",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical deviation",
                "verbose_name_plural": "historical deviations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="005f2daa4a19406f1d07125f36c6ce6d392b0c16",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_ffa2d",
                            table="activation_historicaldeviation",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMissingNotification",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("history_actor", models.TextField(default="", verbose_name="by")),
                ("history_party", models.TextField(default="", verbose_name="for party")),
                (
                    "history_door",
                    models.TextField(
                        choices=[
                            ("admin", "Admin"),
                            ("api", "API"),
                            ("portal", "Portal"),
                            ("import", "Import"),
                            ("command", "Command"),
                            ("task", "Task"),
                        ],
                        default="",
                        verbose_name="door",
                    ),
                ),
                ("history_request_id", models.TextField(default="", verbose_name="request id")),
                (
                    "type",
                    models.CharField(
                        choices=[("0", "Notification 0"), ("1", "Notification 1"), ("2", "Notification 2")],
                        max_length=16,
                    ),
                ),
                ("opened_at", models.DateTimeField(verbose_name="window opened")),
                ("due_at", models.DateTimeField(db_index=True, verbose_name="window closed")),
                ("excuse", models.TextField(blank=True)),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "activation",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="activation.activation",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical missing notification",
                "verbose_name_plural": "historical missing notifications",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="7a3303db88992da3f63c9b922c10baf95079c358",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_0c369",
                            table="activation_historicalmissingnotification",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="MissingNotification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "type",
                    models.CharField(
                        choices=[("0", "Notification 0"), ("1", "Notification 1"), ("2", "Notification 2")],
                        max_length=16,
                    ),
                ),
                ("opened_at", models.DateTimeField(verbose_name="window opened")),
                ("due_at", models.DateTimeField(db_index=True, verbose_name="window closed")),
                ("excuse", models.TextField(blank=True)),
                (
                    "activation",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="missing",
                        to="activation.activation",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("activation", "type"), name="missing_once")],
            },
        ),
        migrations.CreateModel(
            name="Notification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("actor", models.TextField(verbose_name="by")),
                (
                    "door",
                    models.TextField(
                        choices=[
                            ("admin", "Admin"),
                            ("api", "API"),
                            ("portal", "Portal"),
                            ("import", "Import"),
                            ("command", "Command"),
                            ("task", "Task"),
                        ]
                    ),
                ),
                ("request_id", models.TextField()),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("received_at", models.DateTimeField(db_index=True)),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("version", models.PositiveIntegerField(null=True)),
                ("packed_watts", models.BinaryField(null=True)),
                ("code", models.CharField(blank=True, max_length=40)),
                ("field", models.CharField(blank=True, max_length=40)),
                ("reason", models.TextField(blank=True)),
                ("content", models.JSONField(null=True)),
                ("reference", models.TextField()),
                (
                    "type",
                    models.CharField(
                        choices=[("0", "Notification 0"), ("1", "Notification 1"), ("2", "Notification 2")],
                        max_length=16,
                    ),
                ),
                ("is_test", models.BooleanField(default=False)),
                ("is_update", models.BooleanField(default=False)),
                (
                    "warnings",
                    django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), default=list, size=None),
                ),
                (
                    "activation",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notifications",
                        to="activation.activation",
                    ),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        db_index=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["fsp", "received_at"], name="notification_by_fsp")],
                "constraints": [
                    models.UniqueConstraint(fields=("activation", "version"), name="notification_version_unique"),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("activation__isnull", False),
                                ("code", ""),
                                ("packed_watts__isnull", False),
                                ("version__isnull", False),
                            ),
                            models.Q(models.Q(("code", ""), _negated=True), ("packed_watts", None), ("version", None)),
                            _connector="OR",
                        ),
                        name="notification_accepted_or_rejected",
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="3c314a61819bf149ec175b9220febc427c0ed91f",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_355ab",
                            table="activation_notification",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
    ]
