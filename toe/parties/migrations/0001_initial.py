import uuid

import django.contrib.auth.models
import django.contrib.auth.validators
import django.contrib.postgres.fields
import django.db.models.deletion
import django.utils.timezone
import pgtrigger.compiler
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import toe.core.fields
import toe.market.identifiers
from toe.core.migration_steps import CreateModels


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    creations = [
        migrations.CreateModel(
            name="AccessChange",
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
                ("changed_at", models.DateTimeField()),
                ("subject", models.TextField()),
                ("change", models.TextField()),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="288771a5a9b909b286c53820602e249c8db3e5ec",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_4e559",
                            table="parties_accesschange",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Party",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=32,
                        unique=True,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_party_code)],
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "roles",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[("fsp", "FSP"), ("brp", "BRP"), ("supplier", "Supplier"), ("dso", "DSO")],
                            max_length=16,
                        ),
                        help_text="BRP implies a valid BRP contract.",
                        size=None,
                    ),
                ),
                (
                    "gln",
                    models.CharField(
                        blank=True,
                        max_length=13,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_gln)],
                        verbose_name="GLN",
                    ),
                ),
                (
                    "eic",
                    models.CharField(
                        blank=True,
                        max_length=16,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_eic)],
                        verbose_name="EIC",
                    ),
                ),
                (
                    "enterprise_number",
                    models.CharField(
                        blank=True,
                        max_length=16,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_enterprise_number)],
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "parties",
                "ordering": ["code"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("roles__contained_by", ["fsp", "brp", "supplier", "dso"]), ("roles__len__gt", 0)
                        ),
                        name="party_has_known_roles",
                    )
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="never_deleted",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="8dcd08d410742683d532973302e903ac0c903d64",
                            operation="DELETE",
                            pgid="pgtrigger_never_deleted_e0c43",
                            table="parties_party",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                ("date_joined", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined")),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "users",
                "abstract": False,
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="HistoricalParty",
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
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        max_length=32,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_party_code)],
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "roles",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[("fsp", "FSP"), ("brp", "BRP"), ("supplier", "Supplier"), ("dso", "DSO")],
                            max_length=16,
                        ),
                        help_text="BRP implies a valid BRP contract.",
                        size=None,
                    ),
                ),
                (
                    "gln",
                    models.CharField(
                        blank=True,
                        max_length=13,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_gln)],
                        verbose_name="GLN",
                    ),
                ),
                (
                    "eic",
                    models.CharField(
                        blank=True,
                        max_length=16,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_eic)],
                        verbose_name="EIC",
                    ),
                ),
                (
                    "enterprise_number",
                    models.CharField(
                        blank=True,
                        max_length=16,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_enterprise_number)],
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
                "verbose_name": "historical party",
                "verbose_name_plural": "historical parties",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="d553e4d06d88c2908dba76c9eff6768964e95710",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_d9365",
                            table="parties_historicalparty",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUser",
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
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        db_index=True,
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                ("date_joined", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined")),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical user",
                "verbose_name_plural": "historical users",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="bd69c3eb68bff9ac6dd5520cfe8cbd905f1b8a63",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_1ea1b",
                            table="parties_historicaluser",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("sequence", models.PositiveIntegerField()),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("table_due", "Table due"),
                            ("notification_missing", "Notification missing"),
                            ("justification_requested", "Justification requested"),
                            ("request_decided", "Request decided"),
                            ("suspension", "Suspension"),
                            ("run_published", "Run published"),
                            ("dispute_answered", "Dispute answered"),
                            ("adjustment_withdrawn", "Adjustment withdrawn"),
                            ("activation_requested", "Activation requested"),
                            ("bid_shortfall", "Bid shortfall"),
                            ("baseline_quality_low", "Baseline quality low"),
                        ],
                        max_length=32,
                    ),
                ),
                ("created_at", models.DateTimeField()),
                ("data", models.JSONField()),
                (
                    "party",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("party", "sequence"), name="event_sequence_unique")],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="c5c78b5cf006cf8f1c70215b709ba62b35de7d58",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_e6249",
                            table="parties_event",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalToken",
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
                ("name", models.CharField(help_text="What it is for.", max_length=100)),
                ("read_only", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField()),
                ("expires_at", models.DateTimeField()),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "party",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical token",
                "verbose_name_plural": "historical tokens",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="a2f9c4dff1a1700f69828c32980134ec9af2600f",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_eaf04",
                            table="parties_historicaltoken",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWebhook",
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
                ("url", models.TextField(verbose_name="URL")),
                (
                    "event_types",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("table_due", "Table due"),
                                ("notification_missing", "Notification missing"),
                                ("justification_requested", "Justification requested"),
                                ("request_decided", "Request decided"),
                                ("suspension", "Suspension"),
                                ("run_published", "Run published"),
                                ("dispute_answered", "Dispute answered"),
                                ("adjustment_withdrawn", "Adjustment withdrawn"),
                                ("activation_requested", "Activation requested"),
                                ("bid_shortfall", "Bid shortfall"),
                                ("baseline_quality_low", "Baseline quality low"),
                            ],
                            max_length=32,
                        ),
                        default=list,
                        size=None,
                    ),
                ),
                ("created_at", models.DateTimeField()),
                ("resent_at", models.DateTimeField(null=True, verbose_name="last resend")),
                ("removed_at", models.DateTimeField(null=True)),
                ("rotated_at", models.DateTimeField(null=True)),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "party",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical webhook",
                "verbose_name_plural": "historical webhooks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="d7131f6ed022bb456ea2dce79093ebc295c6928f",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_e7730",
                            table="parties_historicalwebhook",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="RememberedAnswer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=200)),
                ("input_digest", models.CharField(max_length=64)),
                ("answer", models.JSONField()),
                ("created_at", models.DateTimeField()),
                (
                    "party",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("party", "key"), name="idempotency_key_unique")],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="916c17da643ea5576842bda7fb38c27c0c124675",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_7e690",
                            table="parties_rememberedanswer",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("name", models.CharField(help_text="What it is for.", max_length=100)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("read_only", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField()),
                ("expires_at", models.DateTimeField()),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                ("last_used_at", models.DateTimeField(blank=True, null=True)),
                (
                    "party",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="parties.party"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Webhook",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("url", models.TextField(verbose_name="URL")),
                (
                    "event_types",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("table_due", "Table due"),
                                ("notification_missing", "Notification missing"),
                                ("justification_requested", "Justification requested"),
                                ("request_decided", "Request decided"),
                                ("suspension", "Suspension"),
                                ("run_published", "Run published"),
                                ("dispute_answered", "Dispute answered"),
                                ("adjustment_withdrawn", "Adjustment withdrawn"),
                                ("activation_requested", "Activation requested"),
                                ("bid_shortfall", "Bid shortfall"),
                                ("baseline_quality_low", "Baseline quality low"),
                            ],
                            max_length=32,
                        ),
                        default=list,
                        size=None,
                    ),
                ),
                ("created_at", models.DateTimeField()),
                ("resent_at", models.DateTimeField(null=True, verbose_name="last resend")),
                ("removed_at", models.DateTimeField(null=True)),
                ("secret", models.TextField()),
                ("previous_secret", models.TextField(blank=True)),
                ("rotated_at", models.DateTimeField(null=True)),
                ("busy_until", models.DateTimeField(null=True)),
                (
                    "party",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="parties.party"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="HistoricalMembership",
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
                ("read_only", models.BooleanField(default=False)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "party",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical membership",
                "verbose_name_plural": "historical memberships",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="2e083f38b71c3ee0bdda867820c98aa9c401bc81",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_5b003",
                            table="parties_historicalmembership",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("read_only", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "party",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="memberships", to="parties.party"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("user", "party"), name="membership_unique")],
            },
        ),
        migrations.CreateModel(
            name="WebhookDelivery",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "state",
                    models.CharField(
                        choices=[("pending", "Pending"), ("delivered", "Delivered"), ("failed", "Failed")],
                        default="pending",
                        max_length=16,
                    ),
                ),
                ("queued_at", models.DateTimeField()),
                ("failures", models.PositiveIntegerField(default=0)),
                ("next_attempt_at", models.DateTimeField(null=True)),
                (
                    "event",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.event",
                    ),
                ),
                (
                    "webhook",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deliveries",
                        to="parties.webhook",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "webhook deliveries",
                "indexes": [
                    models.Index(
                        condition=models.Q(("state", "pending")),
                        fields=["next_attempt_at"],
                        name="webhook_delivery_due",
                    )
                ],
                "constraints": [models.UniqueConstraint(fields=("webhook", "event"), name="webhook_delivery_unique")],
            },
        ),
        migrations.CreateModel(
            name="WebhookAttempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("attempted_at", models.DateTimeField()),
                ("status_code", models.PositiveSmallIntegerField(null=True)),
                ("error", models.TextField(blank=True)),
                (
                    "delivery",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attempts",
                        to="parties.webhookdelivery",
                    ),
                ),
            ],
            options={
                "ordering": ["attempted_at"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="b45833f70a85adbdc77f7c969c4d683be4f01e93",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_b669e",
                            table="parties_webhookattempt",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
    ]
    operations = [CreateModels(creations)]
