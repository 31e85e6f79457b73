import uuid

import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.db.models.constraints
import django.db.models.deletion
import django.db.models.functions.comparison
import pgtrigger.compiler
import simple_history.models
from django.db import migrations, models

import toe.core.fields
import toe.market.time
from toe.core.migration_steps import CreateModels


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("parties", "0001_initial"),
        ("registration", "0001_initial"),
    ]

    creations = [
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
            name="Bid",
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
                (
                    "product",
                    models.CharField(
                        blank=True,
                        choices=[("free", "Free"), ("standard", "Standard"), ("flex", "Flex")],
                        max_length=16,
                    ),
                ),
                ("plant", models.TextField(blank=True)),
                ("max_quarters", models.PositiveSmallIntegerField(null=True, verbose_name="most quarter-hours")),
                ("packed_points", models.BinaryField(default=bytes)),
                ("packed_prices", models.BinaryField(default=bytes)),
                (
                    "warnings",
                    django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), default=list, size=None),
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
                "constraints": [
                    models.UniqueConstraint(
                        fields=("fsp", "day", "service", "reference", "version"), name="bid_version_unique"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("code", ""), ("packed_watts__isnull", False), ("version__isnull", False)),
                            models.Q(models.Q(("code", ""), _negated=True), ("packed_watts", None), ("version", None)),
                            _connector="OR",
                        ),
                        name="bid_accepted_or_rejected",
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="9a82ba742da0a0cee1c3dfef3a7a4d402417faa9",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_e1608",
                            table="activation_bid",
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
            name="Congestion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(db_index=True, verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                ("zone", models.CharField(max_length=100)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("red", "Red"),
                            ("medium_risk", "Medium risk"),
                            ("high_risk", "High risk"),
                            ("afrr_overload", "Overload caused by aFRR"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "known_at",
                    models.DateTimeField(help_text="When it was announced or found. It has no effect before."),
                ),
            ],
            options={
                "verbose_name_plural": "red zones and congestion",
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))), name="congestion_ends_later"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCongestion",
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
                ("zone", models.CharField(max_length=100)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("red", "Red"),
                            ("medium_risk", "Medium risk"),
                            ("high_risk", "High risk"),
                            ("afrr_overload", "Overload caused by aFRR"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "known_at",
                    models.DateTimeField(help_text="When it was announced or found. It has no effect before."),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical congestion",
                "verbose_name_plural": "historical red zones and congestion",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="7cabbd1b287affea95e5ed8f55af04dabb1d62d5",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_40f0a",
                            table="activation_historicalcongestion",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalObligation",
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
                ("first_day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "last_day",
                    models.DateField(
                        blank=True,
                        help_text="Included. Leave empty if there is no end.",
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                    ),
                ),
                ("product", models.CharField(choices=[("standard", "Standard"), ("flex", "Flex")], max_length=16)),
                (
                    "for_plants",
                    models.BooleanField(
                        default=False, help_text="The contract is for scheduled power plants, and not for a pool."
                    ),
                ),
                ("mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="volume (MW)")),
                (
                    "price_eur_mw_h",
                    toe.core.fields.QuantityField(
                        decimal_places=6, max_digits=12, verbose_name="capacity price (EUR/MW/h)"
                    ),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical mFRR obligation",
                "verbose_name_plural": "historical mFRR obligations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="7030b73e387b24b5a9d5f0e0ddf946e470f2a72a",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_f073e",
                            table="activation_historicalobligation",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalObligationTransfer",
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
                ("product", models.CharField(choices=[("standard", "Standard"), ("flex", "Flex")], max_length=16)),
                (
                    "for_plants",
                    models.BooleanField(
                        default=False, help_text="The contract is for scheduled power plants, and not for a pool."
                    ),
                ),
                ("mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="volume (MW)")),
                (
                    "price_eur_mw_h",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="For a taker without an obligation of its own.",
                        max_digits=12,
                        null=True,
                        verbose_name="capacity price (EUR/MW/h)",
                    ),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "from_fsp",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="from FSP",
                    ),
                ),
                (
                    "to_fsp",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="to FSP",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical obligation transfer",
                "verbose_name_plural": "historical obligation transfers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="670fae343c41e592b789e03038c74ca150b953ac",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_5495f",
                            table="activation_historicalobligationtransfer",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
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
            name="HistoricalPlantConfiguration",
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
                ("first_day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "last_day",
                    models.DateField(
                        blank=True,
                        help_text="Included. Leave empty if there is no end.",
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                    ),
                ),
                ("plant", models.CharField(max_length=100)),
                ("name", models.CharField(max_length=100, verbose_name="configuration")),
                ("pmax_mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="Pmax (MW)")),
                (
                    "fixed_cost_eur",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="fixed cost (EUR)"),
                ),
                (
                    "start_fuel_gj",
                    toe.core.fields.QuantityField(
                        decimal_places=6, default=0, max_digits=12, verbose_name="start fuel (GJ)"
                    ),
                ),
                (
                    "fuel_price_eur_gj",
                    toe.core.fields.QuantityField(
                        decimal_places=6, default=0, max_digits=12, verbose_name="fuel price (EUR/GJ)"
                    ),
                ),
                (
                    "co2_cost_eur",
                    toe.core.fields.QuantityField(
                        decimal_places=6, default=0, max_digits=12, verbose_name="CO2 cost (EUR)"
                    ),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical plant configuration",
                "verbose_name_plural": "historical plant configurations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="c0561b82baa407243d5f76ffa471093ed99d8b97",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_4fe0a",
                            table="activation_historicalplantconfiguration",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPlantSchedule",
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
                ("plant", models.CharField(max_length=100)),
                ("unit", models.CharField(max_length=100)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical plant schedule",
                "verbose_name_plural": "historical plant schedules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="0170d039949939d34de24ded6cbb702768184d3b",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_1b100",
                            table="activation_historicalplantschedule",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPlantStart",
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
                ("reference", models.CharField(max_length=100, verbose_name="activation")),
                ("configuration", models.CharField(max_length=100)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical plant start",
                "verbose_name_plural": "historical plant starts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="957726618325b71bbe34d4bc301a8f5c4614910a",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_a83e3",
                            table="activation_historicalplantstart",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPointZone",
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
                ("first_day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "last_day",
                    models.DateField(
                        blank=True,
                        help_text="Included. Leave empty if there is no end.",
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                    ),
                ),
                ("zone", models.CharField(max_length=100)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical point zone",
                "verbose_name_plural": "historical point zones",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="017258ce7cb9eabdfec919e55614efea4abea0ee",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_96ebd",
                            table="activation_historicalpointzone",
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
            name="Obligation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "last_day",
                    models.DateField(
                        blank=True,
                        help_text="Included. Leave empty if there is no end.",
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                    ),
                ),
                ("product", models.CharField(choices=[("standard", "Standard"), ("flex", "Flex")], max_length=16)),
                (
                    "for_plants",
                    models.BooleanField(
                        default=False, help_text="The contract is for scheduled power plants, and not for a pool."
                    ),
                ),
                ("mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="volume (MW)")),
                (
                    "price_eur_mw_h",
                    toe.core.fields.QuantityField(
                        decimal_places=6, max_digits=12, verbose_name="capacity price (EUR/MW/h)"
                    ),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "verbose_name": "mFRR obligation",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="obligation_days_in_order"
                    ),
                    django.contrib.postgres.constraints.ExclusionConstraint(
                        deferrable=django.db.models.constraints.Deferrable["DEFERRED"],
                        expressions=[
                            (
                                models.Func(
                                    models.F("fsp"),
                                    models.F("fsp"),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    django.db.models.functions.comparison.Cast("for_plants", models.IntegerField()),
                                    django.db.models.functions.comparison.Cast("for_plants", models.IntegerField()),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    models.Func(
                                        models.F("product"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Func(
                                        models.F("product"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    models.F("first_day"),
                                    models.F("last_day"),
                                    models.Value("[]"),
                                    function="daterange",
                                    output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                                ),
                                "&&",
                            ),
                        ],
                        name="obligation_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ObligationTransfer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(db_index=True, verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                ("product", models.CharField(choices=[("standard", "Standard"), ("flex", "Flex")], max_length=16)),
                (
                    "for_plants",
                    models.BooleanField(
                        default=False, help_text="The contract is for scheduled power plants, and not for a pool."
                    ),
                ),
                ("mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="volume (MW)")),
                (
                    "price_eur_mw_h",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="For a taker without an obligation of its own.",
                        max_digits=12,
                        null=True,
                        verbose_name="capacity price (EUR/MW/h)",
                    ),
                ),
                (
                    "from_fsp",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="from FSP",
                    ),
                ),
                (
                    "to_fsp",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="to FSP",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))), name="obligationtransfer_ends_later"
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
            name="PlantConfiguration",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "last_day",
                    models.DateField(
                        blank=True,
                        help_text="Included. Leave empty if there is no end.",
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                    ),
                ),
                ("plant", models.CharField(max_length=100)),
                ("name", models.CharField(max_length=100, verbose_name="configuration")),
                ("pmax_mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="Pmax (MW)")),
                (
                    "fixed_cost_eur",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="fixed cost (EUR)"),
                ),
                (
                    "start_fuel_gj",
                    toe.core.fields.QuantityField(
                        decimal_places=6, default=0, max_digits=12, verbose_name="start fuel (GJ)"
                    ),
                ),
                (
                    "fuel_price_eur_gj",
                    toe.core.fields.QuantityField(
                        decimal_places=6, default=0, max_digits=12, verbose_name="fuel price (EUR/GJ)"
                    ),
                ),
                (
                    "co2_cost_eur",
                    toe.core.fields.QuantityField(
                        decimal_places=6, default=0, max_digits=12, verbose_name="CO2 cost (EUR)"
                    ),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="configuration_days_in_order"
                    ),
                    django.contrib.postgres.constraints.ExclusionConstraint(
                        deferrable=django.db.models.constraints.Deferrable["DEFERRED"],
                        expressions=[
                            (
                                models.Func(
                                    models.F("fsp"),
                                    models.F("fsp"),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    models.Func(
                                        models.F("plant"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Func(
                                        models.F("plant"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    models.Func(
                                        models.F("name"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Func(
                                        models.F("name"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    models.F("first_day"),
                                    models.F("last_day"),
                                    models.Value("[]"),
                                    function="daterange",
                                    output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                                ),
                                "&&",
                            ),
                        ],
                        name="configuration_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="PlantSchedule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(db_index=True, verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                ("plant", models.CharField(max_length=100)),
                ("unit", models.CharField(max_length=100)),
                (
                    "fsp",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))), name="plantschedule_ends_later"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="PlantStart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=100, verbose_name="activation")),
                ("configuration", models.CharField(max_length=100)),
                (
                    "fsp",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("fsp", "reference"), name="plant_start_once")],
            },
        ),
        migrations.CreateModel(
            name="PointZone",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "last_day",
                    models.DateField(
                        blank=True,
                        help_text="Included. Leave empty if there is no end.",
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                    ),
                ),
                ("zone", models.CharField(max_length=100)),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="zone_days_in_order"
                    ),
                    django.contrib.postgres.constraints.ExclusionConstraint(
                        deferrable=django.db.models.constraints.Deferrable["DEFERRED"],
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
                                    models.F("first_day"),
                                    models.F("last_day"),
                                    models.Value("[]"),
                                    function="daterange",
                                    output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                                ),
                                "&&",
                            ),
                        ],
                        name="zone_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Shortfall",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("product", models.CharField(choices=[("standard", "Standard"), ("flex", "Flex")], max_length=16)),
                ("for_plants", models.BooleanField()),
                ("packed_watts", models.BinaryField()),
                ("reported_at", models.DateTimeField(db_index=True)),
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
                "verbose_name": "bid shortfall",
                "constraints": [
                    models.UniqueConstraint(fields=("fsp", "day", "product", "for_plants"), name="shortfall_once")
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="6dca80e6f129e8e96d73577c77c95f5b63c52614",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_0ca80",
                            table="activation_shortfall",
                            when="BEFORE",
                        ),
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
                        choices=[
                            ("0", "Notification 0"),
                            ("1", "Notification 1"),
                            ("2", "Notification 2"),
                            ("acceptance", "Acceptance"),
                            ("confirmation", "Confirmation"),
                        ],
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
                        choices=[
                            ("0", "Notification 0"),
                            ("1", "Notification 1"),
                            ("2", "Notification 2"),
                            ("acceptance", "Acceptance"),
                            ("confirmation", "Confirmation"),
                        ],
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
                        choices=[
                            ("0", "Notification 0"),
                            ("1", "Notification 1"),
                            ("2", "Notification 2"),
                            ("acceptance", "Acceptance"),
                            ("confirmation", "Confirmation"),
                        ],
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
                        choices=[
                            ("0", "Notification 0"),
                            ("1", "Notification 1"),
                            ("2", "Notification 2"),
                            ("acceptance", "Acceptance"),
                            ("confirmation", "Confirmation"),
                        ],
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
        migrations.CreateModel(
            name="ActivationRequest",
            fields=[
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
                (
                    "activation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="request",
                        serialize=False,
                        to="activation.activation",
                    ),
                ),
                ("watts", models.BigIntegerField()),
                ("first_requested_at", models.DateTimeField()),
                ("first_start_at", models.DateTimeField()),
                ("is_direct", models.BooleanField(verbose_name="direct")),
                (
                    "price_eur_mwh",
                    toe.core.fields.QuantityField(
                        decimal_places=6, max_digits=12, null=True, verbose_name="price (EUR/MWh)"
                    ),
                ),
                ("flex_tenths", models.PositiveSmallIntegerField(default=0)),
                ("resting_watts", models.BigIntegerField(default=0)),
                (
                    "bid",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="activation.bid"
                    ),
                ),
                (
                    "prolongs",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="activation.activationrequest",
                    ),
                ),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="63785b4f41eda515c02c9cb96da7c6df6e731445",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_f4aa4",
                            table="activation_activationrequest",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Refusal",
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
                ("watts", models.BigIntegerField()),
                ("received_at", models.DateTimeField()),
                (
                    "activation_request",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="refusal",
                        to="activation.activationrequest",
                    ),
                ),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="fbbcecd8d5023de96f16019bfa5d115eb9818e20",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_a3598",
                            table="activation_refusal",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
    ]
    operations = [CreateModels(creations)]
