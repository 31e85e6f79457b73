import uuid

import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.core.validators
import django.db.models.constraints
import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.lookups
import pgtrigger.compiler
import simple_history.models
from django.db import migrations, models

import toe.core.fields
import toe.market.identifiers
import toe.market.parameters
import toe.market.time
from toe.core.migration_steps import CreateModels


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("parties", "0001_initial"),
    ]

    creations = [
        migrations.CreateModel(
            name="CommunicationTest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("passed_on", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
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
                "constraints": [models.UniqueConstraint(fields=("fsp", "passed_on"), name="communication_test_unique")],
            },
        ),
        migrations.CreateModel(
            name="DeliveryPoint",
            fields=[
                ("id", models.BigIntegerField(editable=False, primary_key=True, serialize=False)),
                (
                    "ean",
                    models.CharField(
                        max_length=18,
                        unique=True,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_ean)],
                        verbose_name="EAN",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("grid_user", models.CharField(max_length=200)),
                (
                    "access_point_ean",
                    models.CharField(
                        blank=True,
                        help_text="Only if it differs.",
                        max_length=18,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_ean)],
                        verbose_name="access point EAN",
                    ),
                ),
                (
                    "grid",
                    models.CharField(
                        choices=[
                            ("transmission", "Transmission"),
                            ("distribution", "Distribution"),
                            ("closed", "Closed"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "voltage",
                    models.CharField(choices=[("high", "High"), ("medium", "Medium"), ("low", "Low")], max_length=16),
                ),
                ("meter", models.CharField(choices=[("head", "Head"), ("sub", "Sub")], max_length=16)),
                (
                    "net_offtake",
                    models.BooleanField(
                        help_text="Over a year, as found at registration. Later years have findings of their own.",
                        verbose_name="net consumer",
                    ),
                ),
                (
                    "dso",
                    models.ForeignKey(
                        blank=True,
                        help_text="For a distribution grid, if known.",
                        limit_choices_to={"roles__contains": ["dso"]},
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="DSO",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ean__regex", "^[0-9]{18}$")), name="point_ean_has_18_digits"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("id", django.db.models.functions.comparison.Cast("ean", models.BigIntegerField()))
                        ),
                        name="point_id_is_ean",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("grid", "distribution"), ("dso", None), _connector="OR"),
                        name="point_dso_on_distribution",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("grid__in", ["transmission", "distribution", "closed"])),
                        name="point_grid_known",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("voltage__in", ["high", "medium", "low"])), name="point_voltage_known"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("meter__in", ["head", "sub"])), name="point_meter_known"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="DocumentContent",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("content", models.BinaryField()),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="8ce057cae673d2d3027ba32a0cbefa8c776b8b30",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_04573",
                            table="registration_documentcontent",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Request",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("pool_entry", "Pool entry"),
                            ("pool_change", "Pool change"),
                            ("transfer_price", "Transfer price"),
                            ("opt_out", "Opt-out"),
                            ("exclusion", "Exclusion"),
                        ],
                        max_length=24,
                    ),
                ),
                ("point", toe.core.fields.EanField(db_index=True, null=True)),
                ("details", models.JSONField()),
                ("reason", models.TextField(blank=True, verbose_name="FSP's reason")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("approved", "Approved"),
                            ("refused", "Refused"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="pending",
                        max_length=16,
                    ),
                ),
                ("submitted_at", models.DateTimeField()),
                ("decided_at", models.DateTimeField(null=True)),
                ("decision_reason", models.TextField(blank=True)),
                ("creg_told_on", models.DateField(null=True, verbose_name="CREG told on")),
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
                "indexes": [
                    models.Index(fields=["fsp", "submitted_at"], name="request_by_fsp"),
                    models.Index(fields=["status", "submitted_at"], name="request_queue"),
                ],
            },
        ),
        migrations.CreateModel(
            name="FspAgreement",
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
                (
                    "communication_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                        verbose_name="communication test passed on",
                    ),
                ),
                (
                    "documents_elsewhere",
                    models.BooleanField(
                        default=False,
                        help_text="The BRP's signed declaration is kept outside toe.",
                        verbose_name="declaration on file elsewhere",
                    ),
                ),
                (
                    "brp_fsp",
                    models.ForeignKey(
                        help_text="The BRP that the FSP designated, the same for all services.",
                        limit_choices_to={"roles__contains": ["brp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="BRPfsp",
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
                "verbose_name": "FSP agreement",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="agreement_days_in_order"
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
                                        models.F("service"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Func(
                                        models.F("service"),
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
                        name="agreement_no_overlap",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("service__in", ["da_id", "mfrr", "afrr", "fcr", "sdr"])),
                        name="agreement_service_known",
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="one_brp_per_day",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            constraint="CONSTRAINT",
                            func="\n            PERFORM 1 FROM parties_party WHERE id = NEW.fsp_id FOR NO KEY UPDATE;\n            IF EXISTS (\n                SELECT FROM registration_fspagreement this JOIN registration_fspagreement other USING (fsp_id)\n                WHERE this.id = NEW.id AND other.brp_fsp_id <> this.brp_fsp_id\n                AND other.first_day <= coalesce(this.last_day, 'infinity')\n                AND this.first_day <= coalesce(other.last_day, 'infinity')\n            ) THEN\n                RAISE exclusion_violation USING MESSAGE = 'one_brp_per_day', CONSTRAINT = 'one_brp_per_day';\n            END IF;\n            RETURN NULL;\n            ",
                            hash="032b0f87a34d97c248fbe4a675b1d35e0774a8b5",
                            operation="INSERT OR UPDATE",
                            pgid="pgtrigger_one_brp_per_day_d94b4",
                            table="registration_fspagreement",
                            timing="DEFERRABLE INITIALLY DEFERRED",
                            when="AFTER",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCommunicationTest",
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
                ("passed_on", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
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
                "verbose_name": "historical communication test",
                "verbose_name_plural": "historical communication tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="f57c4e535c9176ba0f4e87b6b32b7c0dc5301bb6",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_59292",
                            table="registration_historicalcommunicationtest",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDeliveryPoint",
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
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
                ("id", models.BigIntegerField(db_index=True, editable=False)),
                (
                    "ean",
                    models.CharField(
                        db_index=True,
                        max_length=18,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_ean)],
                        verbose_name="EAN",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("grid_user", models.CharField(max_length=200)),
                (
                    "access_point_ean",
                    models.CharField(
                        blank=True,
                        help_text="Only if it differs.",
                        max_length=18,
                        validators=[toe.core.fields.Valid(toe.market.identifiers.parse_ean)],
                        verbose_name="access point EAN",
                    ),
                ),
                (
                    "grid",
                    models.CharField(
                        choices=[
                            ("transmission", "Transmission"),
                            ("distribution", "Distribution"),
                            ("closed", "Closed"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "voltage",
                    models.CharField(choices=[("high", "High"), ("medium", "Medium"), ("low", "Low")], max_length=16),
                ),
                ("meter", models.CharField(choices=[("head", "Head"), ("sub", "Sub")], max_length=16)),
                (
                    "net_offtake",
                    models.BooleanField(
                        help_text="Over a year, as found at registration. Later years have findings of their own.",
                        verbose_name="net consumer",
                    ),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "dso",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="For a distribution grid, if known.",
                        limit_choices_to={"roles__contains": ["dso"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="DSO",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical delivery point",
                "verbose_name_plural": "historical delivery points",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="bd94895063d43fb1a251c2879c26bcabf1c66e76",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_623ff",
                            table="registration_historicaldeliverypoint",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFspAgreement",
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
                (
                    "communication_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                        verbose_name="communication test passed on",
                    ),
                ),
                (
                    "documents_elsewhere",
                    models.BooleanField(
                        default=False,
                        help_text="The BRP's signed declaration is kept outside toe.",
                        verbose_name="declaration on file elsewhere",
                    ),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "brp_fsp",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="The BRP that the FSP designated, the same for all services.",
                        limit_choices_to={"roles__contains": ["brp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="BRPfsp",
                    ),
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
                "verbose_name": "historical FSP agreement",
                "verbose_name_plural": "historical FSP agreements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="87d24ca4f831fc40cdcfadcac37d4e3b4cac3399",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_53283",
                            table="registration_historicalfspagreement",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOptOut",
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
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "brp_fsp",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["brp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="BRPfsp",
                    ),
                ),
                (
                    "brp_source",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["brp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="source BRP",
                    ),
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
                (
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["supplier"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical opt-out",
                "verbose_name_plural": "historical opt-outs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="3512bb565e599cd2888c501aa235fdf77f402e72",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_54e89",
                            table="registration_historicaloptout",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPassThrough",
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
                ("point", toe.core.fields.EanField(db_index=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["supplier"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical pass-through contract",
                "verbose_name_plural": "historical pass-through contracts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="9ba02cb9157b5a4c906e1fc9c27dd2e3fe9073aa",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_a96a1",
                            table="registration_historicalpassthrough",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRequest",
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("pool_entry", "Pool entry"),
                            ("pool_change", "Pool change"),
                            ("transfer_price", "Transfer price"),
                            ("opt_out", "Opt-out"),
                            ("exclusion", "Exclusion"),
                        ],
                        max_length=24,
                    ),
                ),
                ("point", toe.core.fields.EanField(db_index=True, null=True)),
                ("details", models.JSONField()),
                ("reason", models.TextField(blank=True, verbose_name="FSP's reason")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("approved", "Approved"),
                            ("refused", "Refused"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="pending",
                        max_length=16,
                    ),
                ),
                ("submitted_at", models.DateTimeField()),
                ("decided_at", models.DateTimeField(null=True)),
                ("decision_reason", models.TextField(blank=True)),
                ("creg_told_on", models.DateField(null=True, verbose_name="CREG told on")),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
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
                "verbose_name": "historical request",
                "verbose_name_plural": "historical requests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="ba3246bdc8770f9ae09b7c23653c29fcf3fd4811",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_a5186",
                            table="registration_historicalrequest",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRuleParameter",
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
                (
                    "name",
                    models.CharField(
                        max_length=64, validators=[toe.core.fields.Valid(toe.market.parameters.parse_parameter_name)]
                    ),
                ),
                ("value", models.CharField(max_length=64)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical rule parameter",
                "verbose_name_plural": "historical rule parameters",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="e5e1d38ac33a9b43f4980bc5b39a196fdfafd4b5",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_29048",
                            table="registration_historicalruleparameter",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTransferPrice",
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
                (
                    "basis",
                    models.CharField(
                        choices=[("bilateral", "Bilateral"), ("default", "Default")],
                        help_text="A bilateral agreement, or CREG's permission to use the default formula.",
                        max_length=16,
                    ),
                ),
                (
                    "price_eur_mwh",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="Optional: the parties may keep it to themselves.",
                        max_digits=12,
                        null=True,
                        verbose_name="price (EUR/MWh)",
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
                (
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["supplier"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical transfer price",
                "verbose_name_plural": "historical transfer prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="d901cf16ca463672cdca273b1a7f1566d5f3ff4f",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_7e053",
                            table="registration_historicaltransferprice",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="OptOut",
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
                (
                    "brp_fsp",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["brp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="BRPfsp",
                    ),
                ),
                (
                    "brp_source",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["brp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="source BRP",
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
                (
                    "supplier",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["supplier"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "opt-out",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="opt_out_days_in_order"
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
                                    models.F("brp_fsp"),
                                    models.F("brp_fsp"),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    models.F("supplier"),
                                    models.F("supplier"),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    models.F("brp_source"),
                                    models.F("brp_source"),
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
                        name="opt_out_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="PassThrough",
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
                ("point", toe.core.fields.EanField(db_index=True)),
                (
                    "supplier",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["supplier"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "pass-through contract",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="pass_through_days_in_order"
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
                                    models.F("supplier"),
                                    models.F("supplier"),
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
                        name="pass_through_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="RuleParameter",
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
                (
                    "name",
                    models.CharField(
                        max_length=64, validators=[toe.core.fields.Valid(toe.market.parameters.parse_parameter_name)]
                    ),
                ),
                ("value", models.CharField(max_length=64)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="parameter_days_in_order"
                    ),
                    django.contrib.postgres.constraints.ExclusionConstraint(
                        deferrable=django.db.models.constraints.Deferrable["DEFERRED"],
                        expressions=[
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
                        name="parameter_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="TransferPrice",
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
                (
                    "basis",
                    models.CharField(
                        choices=[("bilateral", "Bilateral"), ("default", "Default")],
                        help_text="A bilateral agreement, or CREG's permission to use the default formula.",
                        max_length=16,
                    ),
                ),
                (
                    "price_eur_mwh",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="Optional: the parties may keep it to themselves.",
                        max_digits=12,
                        null=True,
                        verbose_name="price (EUR/MWh)",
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
                (
                    "supplier",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["supplier"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="transfer_price_days_in_order",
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
                                    models.F("supplier"),
                                    models.F("supplier"),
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
                        name="transfer_price_no_overlap",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("basis__in", ["bilateral", "default"])), name="transfer_price_basis_known"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("basis", "bilateral"), ("price_eur_mwh", None), _connector="OR"),
                        name="transfer_price_only_if_bilateral",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalNetOfftakeYear",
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
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1990),
                            django.core.validators.MaxValueValidator(2199),
                        ]
                    ),
                ),
                ("net_offtake", models.BooleanField(verbose_name="net consumer")),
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
                "verbose_name": "historical net-offtake finding",
                "verbose_name_plural": "historical net-offtake findings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="4d3be487131704f167ad56d031b80636b5b71081",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_4e6cf",
                            table="registration_historicalnetofftakeyear",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPoolEntry",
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
                (
                    "max_up_mw",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="Positive. Empty means N/A.",
                        max_digits=12,
                        null=True,
                        verbose_name="maximum up (MW)",
                    ),
                ),
                (
                    "max_down_mw",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="Negative. Empty means N/A.",
                        max_digits=12,
                        null=True,
                        verbose_name="maximum down (MW)",
                    ),
                ),
                (
                    "baseline_method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("high_x_of_y_star", "High X of Y*"),
                            ("last_qh", "Last quarter-hour"),
                            ("high_x_of_y", "High X of Y"),
                        ],
                        help_text="DA/ID always has High X of Y*.",
                        max_length=24,
                        verbose_name="baseline",
                    ),
                ),
                (
                    "monday_category",
                    models.BooleanField(default=False, help_text="DA/ID: Mondays are a category of their own."),
                ),
                (
                    "adjustment",
                    models.BooleanField(default=False, help_text="DA/ID: the baseline is adjusted to the day itself."),
                ),
                (
                    "products",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[("free", "Free"), ("standard", "Standard"), ("flex", "Flex")], max_length=16
                        ),
                        blank=True,
                        default=list,
                        help_text="mFRR: what the point is prequalified for. None ticked means all.",
                        size=None,
                    ),
                ),
                (
                    "unsheddable_mw",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="mFRR only.",
                        max_digits=12,
                        null=True,
                        verbose_name="unsheddable margin (MW)",
                    ),
                ),
                (
                    "documents_elsewhere",
                    models.BooleanField(
                        default=False,
                        help_text="The point's documents are kept outside toe.",
                        verbose_name="documents on file elsewhere",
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
                "verbose_name": "historical pool entry",
                "verbose_name_plural": "historical pool entries",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="39ef62156ae66d7dcb3fc115364a437ea59859e6",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_d044a",
                            table="registration_historicalpoolentry",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSupply",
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
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "brp_source",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["brp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="source BRP",
                    ),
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
                (
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["supplier"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical supply period",
                "verbose_name_plural": "historical supply periods",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="f9528a4dd2041a385889752dad3d721efa26fedc",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_b2acf",
                            table="registration_historicalsupply",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSuspensionProposal",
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
                    "ground",
                    models.CharField(
                        choices=[
                            ("missing_notifications", "Missing notifications"),
                            ("repeated_missing_notifications", "Repeated missing notifications"),
                            ("combo", "Combo"),
                            ("repeated_combo", "Repeated combo"),
                            ("unjustified_deviation", "Unjustified deviation"),
                        ],
                        max_length=32,
                    ),
                ),
                ("evidence", models.JSONField()),
                ("proposed_at", models.DateTimeField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("proposed", "Proposed"),
                            ("confirmed", "Confirmed"),
                            ("dismissed", "Dismissed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="proposed",
                        max_length=16,
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                ("decision_reason", models.TextField(blank=True)),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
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
                "verbose_name": "historical suspension proposal",
                "verbose_name_plural": "historical suspension proposals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="2dce03048ce816a867cb4dcedda26349d3ef1878",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_d962c",
                            table="registration_historicalsuspensionproposal",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="NetOfftakeYear",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1990),
                            django.core.validators.MaxValueValidator(2199),
                        ]
                    ),
                ),
                ("net_offtake", models.BooleanField(verbose_name="net consumer")),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="net_offtake_years",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name": "net-offtake finding",
                "constraints": [models.UniqueConstraint(fields=("point", "year"), name="net_offtake_once_a_year")],
            },
        ),
        migrations.CreateModel(
            name="PoolEntry",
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
                (
                    "max_up_mw",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="Positive. Empty means N/A.",
                        max_digits=12,
                        null=True,
                        verbose_name="maximum up (MW)",
                    ),
                ),
                (
                    "max_down_mw",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="Negative. Empty means N/A.",
                        max_digits=12,
                        null=True,
                        verbose_name="maximum down (MW)",
                    ),
                ),
                (
                    "baseline_method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("high_x_of_y_star", "High X of Y*"),
                            ("last_qh", "Last quarter-hour"),
                            ("high_x_of_y", "High X of Y"),
                        ],
                        help_text="DA/ID always has High X of Y*.",
                        max_length=24,
                        verbose_name="baseline",
                    ),
                ),
                (
                    "monday_category",
                    models.BooleanField(default=False, help_text="DA/ID: Mondays are a category of their own."),
                ),
                (
                    "adjustment",
                    models.BooleanField(default=False, help_text="DA/ID: the baseline is adjusted to the day itself."),
                ),
                (
                    "products",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[("free", "Free"), ("standard", "Standard"), ("flex", "Flex")], max_length=16
                        ),
                        blank=True,
                        default=list,
                        help_text="mFRR: what the point is prequalified for. None ticked means all.",
                        size=None,
                    ),
                ),
                (
                    "unsheddable_mw",
                    toe.core.fields.QuantityField(
                        blank=True,
                        decimal_places=6,
                        help_text="mFRR only.",
                        max_digits=12,
                        null=True,
                        verbose_name="unsheddable margin (MW)",
                    ),
                ),
                (
                    "documents_elsewhere",
                    models.BooleanField(
                        default=False,
                        help_text="The point's documents are kept outside toe.",
                        verbose_name="documents on file elsewhere",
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
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pool_entries",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "pool entries",
                "indexes": [models.Index(fields=["fsp", "point"], name="pool_by_fsp")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="pool_days_in_order"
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
                                    models.Func(
                                        models.F("service"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Func(
                                        models.F("service"),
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
                        name="pool_no_overlap",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("service__in", ["da_id", "mfrr", "afrr", "fcr", "sdr"])),
                        name="pool_service_known",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_up_mw__gte", 0), ("max_down_mw__lte", 0)), name="pool_maxima_signs"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            django.db.models.lookups.GreaterThan(
                                django.db.models.functions.comparison.Coalesce(
                                    "max_up_mw", 0, output_field=models.DecimalField()
                                ),
                                django.db.models.functions.comparison.Coalesce(
                                    "max_down_mw", 0, output_field=models.DecimalField()
                                ),
                            )
                        ),
                        name="pool_has_a_maximum",
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="one_fsp_per_day",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            constraint="CONSTRAINT",
                            func="\n            PERFORM 1 FROM registration_deliverypoint WHERE id = NEW.point_id FOR NO KEY UPDATE;\n            IF EXISTS (\n                SELECT FROM registration_poolentry this JOIN registration_poolentry other USING (point_id)\n                WHERE this.id = NEW.id AND other.fsp_id <> this.fsp_id\n                AND other.first_day <= coalesce(this.last_day, 'infinity')\n                AND this.first_day <= coalesce(other.last_day, 'infinity')\n            ) THEN\n                RAISE exclusion_violation USING MESSAGE = 'one_fsp_per_day', CONSTRAINT = 'one_fsp_per_day';\n            END IF;\n            RETURN NULL;\n            ",
                            hash="b443a63d74bec7111ad2676cacc4ecbf225003c0",
                            operation="INSERT OR UPDATE",
                            pgid="pgtrigger_one_fsp_per_day_429d1",
                            table="registration_poolentry",
                            timing="DEFERRABLE INITIALLY DEFERRED",
                            when="AFTER",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Supply",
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
                (
                    "brp_source",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["brp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="source BRP",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="supplies",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["supplier"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "supply period",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="supply_days_in_order"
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
                        name="supply_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="SuspensionProposal",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("missing_notifications", "Missing notifications"),
                            ("repeated_missing_notifications", "Repeated missing notifications"),
                            ("combo", "Combo"),
                            ("repeated_combo", "Repeated combo"),
                            ("unjustified_deviation", "Unjustified deviation"),
                        ],
                        max_length=32,
                    ),
                ),
                ("evidence", models.JSONField()),
                ("proposed_at", models.DateTimeField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("proposed", "Proposed"),
                            ("confirmed", "Confirmed"),
                            ("dismissed", "Dismissed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="proposed",
                        max_length=16,
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                ("decision_reason", models.TextField(blank=True)),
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
        ),
        migrations.CreateModel(
            name="Document",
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
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("grid_user_declaration", "Grid user's declaration"),
                            ("fsp_dso_contract", "FSP-DSO contract"),
                            ("closed_grid_declaration", "Closed-grid operator's declaration"),
                            ("submeter_checklist", "Submeter checklist"),
                            ("submeter_commissioning_test", "Passed commissioning test"),
                            ("brp_declaration", "BRP's signed declaration"),
                            ("bilateral_agreement", "Bilateral agreement"),
                            ("creg_permission", "CREG permission"),
                            ("opt_out_proof", "Opt-out arrangement"),
                        ],
                        max_length=32,
                    ),
                ),
                ("file_name", models.CharField(max_length=200)),
                ("content_type", models.CharField(max_length=32)),
                ("size", models.PositiveIntegerField(verbose_name="size (bytes)")),
                ("uploaded_at", models.DateTimeField()),
                (
                    "brp",
                    models.ForeignKey(
                        blank=True,
                        limit_choices_to={"roles__contains": ["brp"]},
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="BRP",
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
                (
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="documents",
                        to="registration.deliverypoint",
                    ),
                ),
                (
                    "content",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.documentcontent",
                    ),
                ),
                (
                    "sent_with",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="registration.request",
                    ),
                ),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="f49199b05d468be16f83950f7a858ccf8eb8e225",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_4336f",
                            table="registration_document",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSuspension",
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
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("missing_notifications", "Missing notifications"),
                            ("repeated_missing_notifications", "Repeated missing notifications"),
                            ("combo", "Combo"),
                            ("repeated_combo", "Repeated combo"),
                            ("unjustified_deviation", "Unjustified deviation"),
                        ],
                        max_length=32,
                    ),
                ),
                (
                    "creg_told_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                        verbose_name="CREG told on",
                    ),
                ),
                (
                    "lifted_from",
                    models.DateField(
                        blank=True,
                        help_text="The first day on which it no longer holds.",
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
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
                (
                    "proposal",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registration.suspensionproposal",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical suspension",
                "verbose_name_plural": "historical suspensions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="296f4276e8ac19bc65867709df3107f62eab5d65",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_60503",
                            table="registration_historicalsuspension",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Suspension",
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
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("missing_notifications", "Missing notifications"),
                            ("repeated_missing_notifications", "Repeated missing notifications"),
                            ("combo", "Combo"),
                            ("repeated_combo", "Repeated combo"),
                            ("unjustified_deviation", "Unjustified deviation"),
                        ],
                        max_length=32,
                    ),
                ),
                (
                    "creg_told_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
                        verbose_name="CREG told on",
                    ),
                ),
                (
                    "lifted_from",
                    models.DateField(
                        blank=True,
                        help_text="The first day on which it no longer holds.",
                        null=True,
                        validators=[toe.core.fields.Valid(toe.market.time.checked_day)],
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
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="suspensions",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
                (
                    "proposal",
                    models.OneToOneField(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="registration.suspensionproposal",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="suspension_days_in_order"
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
                                    models.Func(
                                        models.F("ground"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Func(
                                        models.F("ground"),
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
                        name="suspension_no_overlap",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "ground__in",
                                [
                                    "missing_notifications",
                                    "repeated_missing_notifications",
                                    "combo",
                                    "repeated_combo",
                                    "unjustified_deviation",
                                ],
                            )
                        ),
                        name="suspension_ground_known",
                    ),
                ],
            },
        ),
    ]
    operations = [CreateModels(creations)]
