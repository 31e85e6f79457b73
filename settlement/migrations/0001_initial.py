import uuid

import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.db.models.constraints
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.comparison
import django.db.models.functions.text
import django.db.models.lookups
import pgtrigger.compiler
import simple_history.models
from django.db import migrations, models

import toe.core.fields
import toe.market.time
from toe.core.migration_steps import CreateModels


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("activation", "0001_initial"),
        ("parties", "0001_initial"),
        ("registration", "0001_initial"),
        ("tables", "0001_initial"),
    ]

    creations = [
        migrations.CreateModel(
            name="AdjustmentReview",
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
                (
                    "factor_percent",
                    models.DecimalField(decimal_places=2, max_digits=22, null=True, verbose_name="factor (%)"),
                ),
                ("withdrawn_from", models.DateField(null=True, verbose_name="option withdrawn from")),
                ("creg_told_on", models.DateField(null=True, verbose_name="CREG told on")),
                (
                    "activation",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="activation.activation",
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
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("activation", "point"), name="adjustment_reviewed_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="AdjustmentTest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "left_out",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.DateField(), default=list, size=None, verbose_name="left out by staff"
                    ),
                ),
                ("calculated_at", models.DateTimeField(null=True)),
                ("days", models.JSONField(default=list)),
                ("days_tested", models.PositiveIntegerField(default=0)),
                ("days_better", models.PositiveIntegerField(default=0)),
                ("passed", models.BooleanField(default=False)),
                (
                    "request",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="adjustment_test",
                        to="registration.request",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Run",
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
                ("first_day", models.DateField()),
                ("number", models.PositiveIntegerField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("running", "Running"),
                            ("draft", "Draft"),
                            ("published", "Published"),
                            ("failed", "Failed"),
                        ],
                        default="running",
                        max_length=16,
                    ),
                ),
                ("started_at", models.DateTimeField()),
                ("recalculate_all", models.BooleanField(default=False)),
                ("planned_at", models.DateTimeField(null=True)),
                ("engine_version", models.PositiveSmallIntegerField(default=0)),
                ("metering_watermark", models.BigIntegerField(default=0)),
                ("price_watermark", models.BigIntegerField(default=0)),
                ("imbalance_watermark", models.BigIntegerField(default=0)),
                ("sample_watermark", models.BigIntegerField(default=0)),
                ("parameters", models.JSONField(default=list)),
                ("tariffs", models.JSONField(default=dict)),
                ("balancing", models.JSONField(default=dict)),
                ("capacity", models.JSONField(default=dict)),
                ("fingerprints", models.BinaryField(default=bytes)),
                ("history_marks", models.JSONField(default=dict)),
                ("packed_versions", models.BinaryField(default=bytes)),
                ("chunk_count", models.PositiveIntegerField(default=0)),
                ("finished_at", models.DateTimeField(null=True)),
                ("counts", models.JSONField(default=dict)),
                ("failure", models.TextField(blank=True)),
                ("published_at", models.DateTimeField(null=True)),
                ("published_by", models.TextField(blank=True)),
                ("gaps_accepted", models.BooleanField(default=False)),
                (
                    "base",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="settlement.run"
                    ),
                ),
            ],
            options={
                "verbose_name": "settlement run",
                "permissions": [("publish_run", "Can publish settlement run")],
                "constraints": [
                    models.UniqueConstraint(fields=("first_day", "number"), name="run_number_unique"),
                    models.UniqueConstraint(
                        condition=models.Q(("status", "running")), fields=("first_day",), name="one_run_at_a_time"
                    ),
                    models.CheckConstraint(condition=models.Q(("first_day__day", 1)), name="run_is_for_a_month"),
                    models.CheckConstraint(
                        condition=models.Q(("status__in", ["running", "draft", "published", "failed"])),
                        name="run_status_known",
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="never_deleted",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="b27fbdbdfd271004d21973fbffc236e1abc31805",
                            operation="DELETE",
                            pgid="pgtrigger_never_deleted_c3666",
                            table="settlement_run",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="final_once_finished",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition="WHEN (OLD.status <> 'running' AND NOT (OLD.status = 'draft' AND NEW.status = 'published' AND to_jsonb(OLD) - ARRAY['status', 'published_at', 'published_by', 'gaps_accepted'] = to_jsonb(NEW) - ARRAY['status', 'published_at', 'published_by', 'gaps_accepted']))",
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="0bdce513b7a11c517bbcd567ca948e9b92966c45",
                            operation="UPDATE",
                            pgid="pgtrigger_final_once_finished_f1d90",
                            table="settlement_run",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CapacityAdjustment",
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
                ("slot", models.PositiveSmallIntegerField(verbose_name="MTU")),
                ("days_tested", models.PositiveSmallIntegerField(default=0)),
                ("days_better", models.PositiveSmallIntegerField(default=0)),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="provider",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="capacity_adjustment_days_in_order",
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
                                    models.F("provider"),
                                    models.F("provider"),
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    models.F("slot"),
                                    models.F("slot"),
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
                        name="capacity_adjustment_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CapacityEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(db_index=True, verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                (
                    "kind",
                    models.CharField(
                        choices=[("ancillary", "Ancillary"), ("redispatch", "Redispatch"), ("test", "Test")],
                        max_length=16,
                    ),
                ),
                (
                    "mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6,
                        default=0,
                        help_text="Positive is upward.",
                        max_digits=12,
                        verbose_name="activated (MW)",
                    ),
                ),
                (
                    "correction_mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6,
                        default=0,
                        help_text="It is added to the active volume.",
                        max_digits=12,
                        verbose_name="correction (MW)",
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
            options={
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))), name="capacityevent_ends_later"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="CapacityExclusion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "reason",
                    models.CharField(
                        choices=[("unavailability", "Unavailability"), ("closure", "Closure")],
                        max_length=16,
                        verbose_name="ground",
                    ),
                ),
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
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("point", "day"), name="capacity_exclusion_once")],
            },
        ),
        migrations.CreateModel(
            name="CapacityPoint",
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
                ("cmu", models.CharField(max_length=100, verbose_name="CMU")),
                ("nrp_mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="NRP (MW)")),
                (
                    "unsheddable_mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6, default=0, max_digits=12, verbose_name="unsheddable margin (MW)"
                    ),
                ),
                (
                    "baseline",
                    models.CharField(choices=[("historical", "Historical"), ("declared", "Declared")], max_length=16),
                ),
                ("monday_category", models.BooleanField(default=False)),
                (
                    "is_injection",
                    models.BooleanField(
                        blank=True,
                        help_text="It needs no baseline. Unknown means yes for a point that is no net consumer.",
                        null=True,
                        verbose_name="injection point",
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
                (
                    "provider",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="provider",
                    ),
                ),
            ],
            options={
                "verbose_name": "point of a capacity unit",
                "verbose_name_plural": "capacity units",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))), name="capacity_days_in_order"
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
                        name="capacity_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Circumstance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("force_majeure", "Force majeure"),
                            ("maintenance", "Maintenance"),
                            ("closure", "Closure"),
                        ],
                        max_length=16,
                    ),
                ),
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
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("point", "day", "reason"), name="circumstance_unique"),
                    models.CheckConstraint(
                        condition=models.Q(("reason__in", ["force_majeure", "maintenance", "closure"])),
                        name="circumstance_reason_known",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ControlProposal",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("text", models.TextField(verbose_name="proposal")),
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
                ("decision_reason", models.TextField(blank=True)),
                (
                    "first",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="activation.activation"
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
                    "second",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="activation.activation"
                    ),
                ),
            ],
            options={
                "verbose_name": "prequalification proposal",
            },
        ),
        migrations.CreateModel(
            name="DeclaredBaseline",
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
                ("ean", models.CharField(max_length=18, verbose_name="EAN")),
                ("day", models.DateField(db_index=True)),
                (
                    "provider",
                    models.ForeignKey(
                        limit_choices_to={"roles__contains": ["fsp"]},
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="provider",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("ean", "day", "provider", "version"), name="declared_version_unique"
                    )
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="555ab9f586bc4f973457b94ddd66e36bff810b4f",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_eb6da",
                            table="settlement_declaredbaseline",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="DeclaredPrice",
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
                ("cmu", models.CharField(max_length=100, verbose_name="CMU")),
                (
                    "market",
                    models.CharField(
                        choices=[("da", "Day-ahead"), ("id", "Intraday"), ("imbalance", "Imbalance")], max_length=16
                    ),
                ),
                (
                    "mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6,
                        help_text="The total that reacts above the price.",
                        max_digits=12,
                        verbose_name="volume (MW)",
                    ),
                ),
                (
                    "price_eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="price (EUR/MWh)"),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="declared_price_days_in_order",
                    ),
                    django.contrib.postgres.constraints.ExclusionConstraint(
                        deferrable=django.db.models.constraints.Deferrable["DEFERRED"],
                        expressions=[
                            (
                                models.Func(
                                    models.Func(
                                        models.F("cmu"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Func(
                                        models.F("cmu"),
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
                                    django.db.models.functions.comparison.Cast(
                                        django.db.models.expressions.CombinedExpression(
                                            models.F("mw"), "*", models.Value(1000000)
                                        ),
                                        models.BigIntegerField(),
                                    ),
                                    django.db.models.functions.comparison.Cast(
                                        django.db.models.expressions.CombinedExpression(
                                            models.F("mw"), "*", models.Value(1000000)
                                        ),
                                        models.BigIntegerField(),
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
                                        models.F("market"),
                                        models.Value(0),
                                        function="hashtextextended",
                                        output_field=models.BigIntegerField(),
                                    ),
                                    models.Func(
                                        models.F("market"),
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
                        name="declared_price_no_overlap",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Exclusion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("activation", "Activation"),
                            ("force_majeure", "Force majeure"),
                            ("maintenance", "Maintenance"),
                            ("closure", "Closure"),
                            ("price", "Price"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        blank=True,
                        help_text="Whose baselines it is for. Empty means the point's, whoever its FSP.",
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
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
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        models.F("point"),
                        models.F("day"),
                        models.F("reason"),
                        django.db.models.functions.comparison.Coalesce("fsp", 0),
                        name="exclusion_unique",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("reason__in", ["activation", "force_majeure", "maintenance", "closure", "price"])
                        ),
                        name="exclusion_reason_known",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="FuturesPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "month",
                    models.CharField(
                        help_text="Such as 2025-03.",
                        max_length=7,
                        unique=True,
                        validators=[toe.core.fields.Valid(toe.market.time.parse_month)],
                    ),
                ),
                (
                    "cal_y2_eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="Cal Y+2 (EUR/MWh)"),
                ),
                (
                    "cal_y1_eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="Cal Y+1 (EUR/MWh)"),
                ),
                (
                    "m1_eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="M+1 (EUR/MWh)"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalAdjustmentReview",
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
                (
                    "factor_percent",
                    models.DecimalField(decimal_places=2, max_digits=22, null=True, verbose_name="factor (%)"),
                ),
                ("withdrawn_from", models.DateField(null=True, verbose_name="option withdrawn from")),
                ("creg_told_on", models.DateField(null=True, verbose_name="CREG told on")),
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
                "verbose_name": "historical adjustment review",
                "verbose_name_plural": "historical adjustment reviews",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="78d8b6e087c242199809903629cc166b64d54d38",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_cca19",
                            table="settlement_historicaladjustmentreview",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAdjustmentTest",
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
                    "left_out",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.DateField(), default=list, size=None, verbose_name="left out by staff"
                    ),
                ),
                ("calculated_at", models.DateTimeField(null=True)),
                ("days", models.JSONField(default=list)),
                ("days_tested", models.PositiveIntegerField(default=0)),
                ("days_better", models.PositiveIntegerField(default=0)),
                ("passed", models.BooleanField(default=False)),
                ("history_change_reason", models.TextField(default="", null=True)),
                ("history_user_id", models.BigIntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "request",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registration.request",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical adjustment test",
                "verbose_name_plural": "historical adjustment tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="e24c599e6a801aacabb9b5037399703ca13efbcf",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_33932",
                            table="settlement_historicaladjustmenttest",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCapacityAdjustment",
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
                ("slot", models.PositiveSmallIntegerField(verbose_name="MTU")),
                ("days_tested", models.PositiveSmallIntegerField(default=0)),
                ("days_better", models.PositiveSmallIntegerField(default=0)),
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
                (
                    "provider",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="provider",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical capacity adjustment",
                "verbose_name_plural": "historical capacity adjustments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="791a198ff8812ed43a1741d13df65bf3f24615ed",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_ae5fb",
                            table="settlement_historicalcapacityadjustment",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCapacityEvent",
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
                    "kind",
                    models.CharField(
                        choices=[("ancillary", "Ancillary"), ("redispatch", "Redispatch"), ("test", "Test")],
                        max_length=16,
                    ),
                ),
                (
                    "mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6,
                        default=0,
                        help_text="Positive is upward.",
                        max_digits=12,
                        verbose_name="activated (MW)",
                    ),
                ),
                (
                    "correction_mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6,
                        default=0,
                        help_text="It is added to the active volume.",
                        max_digits=12,
                        verbose_name="correction (MW)",
                    ),
                ),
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
                "verbose_name": "historical capacity event",
                "verbose_name_plural": "historical capacity events",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="d413d69acba17606bd43c25944dce8cc81bfd226",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_2fcf4",
                            table="settlement_historicalcapacityevent",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCapacityExclusion",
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
                ("day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "reason",
                    models.CharField(
                        choices=[("unavailability", "Unavailability"), ("closure", "Closure")],
                        max_length=16,
                        verbose_name="ground",
                    ),
                ),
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
                "verbose_name": "historical capacity exclusion",
                "verbose_name_plural": "historical capacity exclusions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="1b07a54f9942ffc9f7e9e0706a3f01ff42ef86b8",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_49268",
                            table="settlement_historicalcapacityexclusion",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCapacityPoint",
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
                ("cmu", models.CharField(max_length=100, verbose_name="CMU")),
                ("nrp_mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="NRP (MW)")),
                (
                    "unsheddable_mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6, default=0, max_digits=12, verbose_name="unsheddable margin (MW)"
                    ),
                ),
                (
                    "baseline",
                    models.CharField(choices=[("historical", "Historical"), ("declared", "Declared")], max_length=16),
                ),
                ("monday_category", models.BooleanField(default=False)),
                (
                    "is_injection",
                    models.BooleanField(
                        blank=True,
                        help_text="It needs no baseline. Unknown means yes for a point that is no net consumer.",
                        null=True,
                        verbose_name="injection point",
                    ),
                ),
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
                (
                    "provider",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="provider",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical point of a capacity unit",
                "verbose_name_plural": "historical capacity units",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="0573d29b552d27536c30b5b014190c5a5691000c",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_15e4d",
                            table="settlement_historicalcapacitypoint",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCircumstance",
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
                ("day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("force_majeure", "Force majeure"),
                            ("maintenance", "Maintenance"),
                            ("closure", "Closure"),
                        ],
                        max_length=16,
                    ),
                ),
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
                "verbose_name": "historical circumstance",
                "verbose_name_plural": "historical circumstances",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="1fcb4e9545c585e82c4f2d5eb92583a320e424c5",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_d5949",
                            table="settlement_historicalcircumstance",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalControlProposal",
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
                ("text", models.TextField(verbose_name="proposal")),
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
                    "first",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="activation.activation",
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
                    "second",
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
                "verbose_name": "historical prequalification proposal",
                "verbose_name_plural": "historical prequalification proposals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="1ee1a29fc917a24e3dbd15b57c10ce266ee64cad",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_59b67",
                            table="settlement_historicalcontrolproposal",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDeclaredPrice",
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
                ("cmu", models.CharField(max_length=100, verbose_name="CMU")),
                (
                    "market",
                    models.CharField(
                        choices=[("da", "Day-ahead"), ("id", "Intraday"), ("imbalance", "Imbalance")], max_length=16
                    ),
                ),
                (
                    "mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6,
                        help_text="The total that reacts above the price.",
                        max_digits=12,
                        verbose_name="volume (MW)",
                    ),
                ),
                (
                    "price_eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="price (EUR/MWh)"),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical declared price",
                "verbose_name_plural": "historical declared prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="008155e33d3b54bfbbf0e8e175a0d3bbedaabd4c",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_d7565",
                            table="settlement_historicaldeclaredprice",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalExclusion",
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
                ("day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("activation", "Activation"),
                            ("force_majeure", "Force majeure"),
                            ("maintenance", "Maintenance"),
                            ("closure", "Closure"),
                            ("price", "Price"),
                        ],
                        max_length=16,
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
                        help_text="Whose baselines it is for. Empty means the point's, whoever its FSP.",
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
                "verbose_name": "historical exclusion",
                "verbose_name_plural": "historical exclusions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="3306b7b682a207cd64e0820034d5ac63e255d144",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_3f77b",
                            table="settlement_historicalexclusion",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFuturesPrice",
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
                    "month",
                    models.CharField(
                        db_index=True,
                        help_text="Such as 2025-03.",
                        max_length=7,
                        validators=[toe.core.fields.Valid(toe.market.time.parse_month)],
                    ),
                ),
                (
                    "cal_y2_eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="Cal Y+2 (EUR/MWh)"),
                ),
                (
                    "cal_y1_eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="Cal Y+1 (EUR/MWh)"),
                ),
                (
                    "m1_eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="M+1 (EUR/MWh)"),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical futures price",
                "verbose_name_plural": "historical futures prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="2c1ce99396995ca1d5348d53ed508c0567070a90",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_7429c",
                            table="settlement_historicalfuturesprice",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalIntradayPrice",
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
                    "eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="price (EUR/MWh)"),
                ),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical intraday price",
                "verbose_name_plural": "historical intraday prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="d8215a00745a4a1cedd76225c67ae307a19afbf0",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_5b6e9",
                            table="settlement_historicalintradayprice",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPlatformPrice",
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
                (
                    "up_eur_mwh",
                    toe.core.fields.QuantityField(
                        blank=True, decimal_places=6, max_digits=12, null=True, verbose_name="upward (EUR/MWh)"
                    ),
                ),
                (
                    "down_eur_mwh",
                    toe.core.fields.QuantityField(
                        blank=True, decimal_places=6, max_digits=12, null=True, verbose_name="downward (EUR/MWh)"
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
                "verbose_name": "historical platform price",
                "verbose_name_plural": "historical platform prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="b1c3d0fdc4654ca9c7b9e7f0d9a0d860ca7049a2",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_7d2e4",
                            table="settlement_historicalplatformprice",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStatementEntry",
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
                ("day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                ("description", models.CharField(help_text="The provider will read it.", max_length=200)),
                (
                    "amount_eur",
                    models.DecimalField(
                        decimal_places=2, help_text="A penalty is negative.", max_digits=12, verbose_name="amount (EUR)"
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
                "verbose_name": "historical statement entry",
                "verbose_name_plural": "historical statement entries",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="f019b8e287ed40d373b7fa33feaf22772a146cb3",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_ce7e5",
                            table="settlement_historicalstatemententry",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUnavailability",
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
                ("cmu", models.CharField(max_length=100, verbose_name="CMU")),
                ("mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="unavailable (MW)")),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical unavailability",
                "verbose_name_plural": "historical unavailabilities",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="ddfb84cc8abbb01ad18c9506cad5a316457d815e",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_2bead",
                            table="settlement_historicalunavailability",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ImbalanceDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("packed_figures", models.BinaryField()),
                (
                    "source",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tables.import",
                    ),
                ),
            ],
            options={
                "verbose_name": "day of imbalance prices",
                "verbose_name_plural": "imbalance prices",
                "constraints": [models.UniqueConstraint(fields=("day", "version"), name="imbalance_version_unique")],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="60cec3e140ca019599c9f9b27ac7d84d36fa5c5a",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_fd75e",
                            table="settlement_imbalanceday",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="IntradayPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(db_index=True, verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                (
                    "eur_mwh",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="price (EUR/MWh)"),
                ),
            ],
            options={
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))), name="intradayprice_ends_later"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="MeteringDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("packed_values", models.BinaryField()),
                ("packed_qualities", models.BinaryField()),
                ("is_whole", models.BooleanField()),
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
                    "source",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tables.import",
                    ),
                ),
            ],
            options={
                "verbose_name": "day of metering",
                "verbose_name_plural": "metering",
                "constraints": [
                    models.UniqueConstraint(fields=("point", "day", "version"), name="metering_version_unique"),
                    models.CheckConstraint(
                        condition=models.Q(
                            django.db.models.lookups.In(
                                django.db.models.functions.text.Length("packed_values"), [736, 768, 800]
                            )
                        ),
                        name="metering_whole_day",
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="268d69cefcb5ff9c317b79749e8f8116862b2acb",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_08fd8",
                            table="settlement_meteringday",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="PlatformPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(unique=True, verbose_name="start")),
                (
                    "up_eur_mwh",
                    toe.core.fields.QuantityField(
                        blank=True, decimal_places=6, max_digits=12, null=True, verbose_name="upward (EUR/MWh)"
                    ),
                ),
                (
                    "down_eur_mwh",
                    toe.core.fields.QuantityField(
                        blank=True, decimal_places=6, max_digits=12, null=True, verbose_name="downward (EUR/MWh)"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PriceDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("packed_values", models.BinaryField()),
                ("packed_qualities", models.BinaryField()),
                ("is_whole", models.BooleanField()),
                (
                    "source",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tables.import",
                    ),
                ),
            ],
            options={
                "verbose_name": "day of day-ahead prices",
                "verbose_name_plural": "day-ahead prices",
                "constraints": [
                    models.UniqueConstraint(fields=("day", "version"), name="price_version_unique"),
                    models.CheckConstraint(
                        condition=models.Q(
                            django.db.models.lookups.In(
                                django.db.models.functions.text.Length("packed_values"), [736, 768, 800]
                            )
                        ),
                        name="price_whole_day",
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="5764c48af978d5f5f65d84e2fefdc28536c671d4",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_70b04",
                            table="settlement_priceday",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SampleDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("afrr_data", "Afrr data"),
                            ("fcr_data", "Fcr data"),
                            ("afrr_requests", "Afrr requests"),
                            ("fcr_requests", "Fcr requests"),
                        ],
                        max_length=16,
                    ),
                ),
                ("day", models.DateField(db_index=True)),
                ("version", models.PositiveIntegerField()),
                ("packed_samples", models.BinaryField()),
                ("packed_means", models.BinaryField()),
                (
                    "fsp",
                    models.ForeignKey(
                        db_index=False,
                        limit_choices_to={"roles__contains": ["fsp"]},
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.deliverypoint",
                        verbose_name="delivery point",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tables.import",
                    ),
                ),
            ],
            options={
                "verbose_name": "day of 4-second data",
                "verbose_name_plural": "4-second data",
                "constraints": [
                    models.UniqueConstraint(fields=("point", "day", "kind", "version"), name="point_samples_unique"),
                    models.UniqueConstraint(fields=("fsp", "day", "kind", "version"), name="request_samples_unique"),
                    models.CheckConstraint(
                        condition=models.Q(("point", None), ("fsp", None), _connector="XOR"),
                        name="samples_of_point_or_fsp",
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="3defe576b43760a7090d76aa9f0e136850551f4b",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_b10fa",
                            table="settlement_sampleday",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="StatementEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(validators=[toe.core.fields.Valid(toe.market.time.checked_day)])),
                ("description", models.CharField(help_text="The provider will read it.", max_length=200)),
                (
                    "amount_eur",
                    models.DecimalField(
                        decimal_places=2, help_text="A penalty is negative.", max_digits=12, verbose_name="amount (EUR)"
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
                "verbose_name_plural": "statement entries",
                "constraints": [
                    models.UniqueConstraint(fields=("fsp", "day", "description"), name="statement_entry_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Unavailability",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(db_index=True, verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                ("cmu", models.CharField(max_length=100, verbose_name="CMU")),
                ("mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="unavailable (MW)")),
            ],
            options={
                "verbose_name_plural": "unavailabilities",
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))), name="unavailability_ends_later"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="BalancingLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                (
                    "item",
                    models.CharField(
                        choices=[
                            ("energy", "Energy"),
                            ("start_up", "Start-up"),
                            ("availability", "Availability"),
                            ("entry", "Entry"),
                            ("afrr_control", "aFRR control"),
                            ("fcr_control", "FCR control"),
                        ],
                        max_length=16,
                    ),
                ),
                ("start_at", models.DateTimeField(verbose_name="start")),
                ("expected", models.BigIntegerField(null=True)),
                ("actual", models.BigIntegerField(null=True)),
                ("has_failed", models.BooleanField(null=True)),
                ("price", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, null=True)),
                (
                    "amount_eur",
                    models.DecimalField(decimal_places=14, max_digits=28, null=True, verbose_name="amount (EUR)"),
                ),
                ("note", models.TextField(blank=True)),
                (
                    "activation",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="activation.activation",
                    ),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="settlement.run",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("run", "fsp", "number"), name="balancing_line_unique")],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="never_updated",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="ffabf215bae6e7ba5bc8f5b992c51fb71c85178e",
                            operation="UPDATE",
                            pgid="pgtrigger_never_updated_d823b",
                            table="settlement_balancingline",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="added_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="f81d5ca73635f0192510c61900a2ee6c32ef85ad",
                            level="STATEMENT",
                            operation="INSERT",
                            pgid="pgtrigger_added_while_running_42ac5",
                            referencing="REFERENCING NEW TABLE AS touched ",
                            table="settlement_balancingline",
                            when="AFTER",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="removed_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="55e7874cc6d99dc3200f5386fb54296c43887492",
                            level="STATEMENT",
                            operation="DELETE",
                            pgid="pgtrigger_removed_while_running_40d69",
                            referencing="REFERENCING OLD TABLE AS touched ",
                            table="settlement_balancingline",
                            when="AFTER",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CapacityLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("cmu", models.CharField(max_length=100, verbose_name="CMU")),
                ("start_at", models.DateTimeField(verbose_name="start")),
                ("end_at", models.DateTimeField(verbose_name="end")),
                ("nrp_mw", toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="NRP (MW)")),
                (
                    "required_mw",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="required (MW)"),
                ),
                (
                    "remaining_mw",
                    toe.core.fields.QuantityField(decimal_places=6, max_digits=12, verbose_name="remaining (MW)"),
                ),
                (
                    "active_mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6, max_digits=12, null=True, verbose_name="active (MW)"
                    ),
                ),
                (
                    "passive_mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6, max_digits=12, null=True, verbose_name="passive (MW)"
                    ),
                ),
                (
                    "available_mw",
                    toe.core.fields.QuantityField(
                        decimal_places=6, max_digits=12, null=True, verbose_name="available (MW)"
                    ),
                ),
                ("explanation", models.JSONField()),
                (
                    "provider",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="settlement.run",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "capacity availability",
                "constraints": [
                    models.UniqueConstraint(fields=("run", "provider", "number"), name="capacity_line_unique")
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="never_updated",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="226cdad247243daea6df6bd43668583c53800cbd",
                            operation="UPDATE",
                            pgid="pgtrigger_never_updated_b14e4",
                            table="settlement_capacityline",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="added_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="702bd24cd83e63851a6733c3e9d63f89cb1fd19b",
                            level="STATEMENT",
                            operation="INSERT",
                            pgid="pgtrigger_added_while_running_25343",
                            referencing="REFERENCING NEW TABLE AS touched ",
                            table="settlement_capacityline",
                            when="AFTER",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="removed_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="a5fa26bf674018f692f039361abb2583a021c673",
                            level="STATEMENT",
                            operation="DELETE",
                            pgid="pgtrigger_removed_while_running_8236f",
                            referencing="REFERENCING OLD TABLE AS touched ",
                            table="settlement_capacityline",
                            when="AFTER",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Chunk",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("packed_points", models.BinaryField()),
                ("packed_terms", models.BinaryField()),
                ("packed_totals", models.BinaryField(null=True)),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="chunks", to="settlement.run"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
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
                ("day", models.DateField()),
                ("start_at", models.DateTimeField(verbose_name="start")),
                ("max_up", models.BigIntegerField()),
                ("max_down", models.BigIntegerField()),
                (
                    "baseline_method",
                    models.CharField(
                        choices=[
                            ("high_x_of_y_star", "High X of Y*"),
                            ("last_qh", "Last quarter-hour"),
                            ("high_x_of_y", "High X of Y"),
                        ],
                        max_length=24,
                    ),
                ),
                ("monday_category", models.BooleanField()),
                ("adjustment", models.BooleanField()),
                ("claims", models.BinaryField()),
                (
                    "regime",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("implicit_opt_out", "Implicit opt-out"),
                            ("pass_through", "Pass-through"),
                            ("explicit_opt_out", "Explicit opt-out"),
                            ("toe", "Transfer of Energy"),
                        ],
                        max_length=16,
                    ),
                ),
                ("requested", models.BigIntegerField()),
                ("request_quarter", models.BigIntegerField()),
                ("first_start", models.BigIntegerField()),
                ("first_quarters", models.IntegerField()),
                ("turn", models.IntegerField()),
                ("allocation", models.BinaryField()),
                ("notified", models.BinaryField()),
                ("baseline", models.BinaryField()),
                ("measured", models.BinaryField()),
                ("delivered", models.BinaryField()),
                ("statuses", models.BinaryField()),
                ("qualities", models.BinaryField()),
                ("verdicts", models.BinaryField()),
                ("needs_justification", models.BooleanField()),
                (
                    "activation",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="activation.activation",
                    ),
                ),
                (
                    "brp_fsp",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="BRPfsp",
                    ),
                ),
                (
                    "brp_source",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="source BRP",
                    ),
                ),
                (
                    "fsp",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
                (
                    "notification",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="activation.notification",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registration.deliverypoint",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="settlement.run",
                        verbose_name="calculated in",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "deliveries",
                "indexes": [
                    models.Index(fields=["point", "day"], name="delivery_by_point"),
                    models.Index(fields=["fsp", "start_at", "point"], name="delivery_by_fsp"),
                    models.Index(fields=["run"], name="delivery_by_run"),
                    models.Index(
                        condition=models.Q(("needs_justification", True)), fields=["run"], name="delivery_to_justify"
                    ),
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="never_updated",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="e8e10408e26da8a891d99109606cd2bb2f64e384",
                            operation="UPDATE",
                            pgid="pgtrigger_never_updated_eb0c6",
                            table="settlement_delivery",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="added_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="5541fd4bba14080e53ae4b1833e5d7f5c2878d7e",
                            level="STATEMENT",
                            operation="INSERT",
                            pgid="pgtrigger_added_while_running_5ac21",
                            referencing="REFERENCING NEW TABLE AS touched ",
                            table="settlement_delivery",
                            when="AFTER",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="removed_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="52224f061286ff38de1ea1b980cd2ceec5822aac",
                            level="STATEMENT",
                            operation="DELETE",
                            pgid="pgtrigger_removed_while_running_86775",
                            referencing="REFERENCING OLD TABLE AS touched ",
                            table="settlement_delivery",
                            when="AFTER",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalResponse",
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
                        choices=[("accepted", "Accepted"), ("disputed", "Disputed"), ("answered", "Answered")],
                        max_length=16,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                ("created_at", models.DateTimeField()),
                ("answer", models.TextField(blank=True)),
                ("answered_at", models.DateTimeField(null=True)),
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
                (
                    "run",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="settlement.run",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical acceptance or dispute",
                "verbose_name_plural": "historical acceptances and disputes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="ec864282611134cc0932384dcbadfb9270fb3fe7",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_8ff70",
                            table="settlement_historicalresponse",
                            when="BEFORE",
                        ),
                    )
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="PerimeterCorrection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(verbose_name="start")),
                ("lines", models.IntegerField()),
                ("role", models.CharField(choices=[("source", "Source"), ("fsp", "FSP")], max_length=8)),
                ("watts", models.BigIntegerField()),
                (
                    "brp",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="BRP",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="settlement.run",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("run", "brp", "start_at", "role"), name="correction_unique")
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="never_updated",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="e68535b44a0117c4176ee1ead242d7a6b62d4b52",
                            operation="UPDATE",
                            pgid="pgtrigger_never_updated_944c5",
                            table="settlement_perimetercorrection",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="added_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="684b40b768f5040cc968de9536070670e4e9494d",
                            level="STATEMENT",
                            operation="INSERT",
                            pgid="pgtrigger_added_while_running_46873",
                            referencing="REFERENCING NEW TABLE AS touched ",
                            table="settlement_perimetercorrection",
                            when="AFTER",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="removed_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="a322bbdaceacbd70d6e72ea92197b5635e5f1b1e",
                            level="STATEMENT",
                            operation="DELETE",
                            pgid="pgtrigger_removed_while_running_a680d",
                            referencing="REFERENCING OLD TABLE AS touched ",
                            table="settlement_perimetercorrection",
                            when="AFTER",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Response",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "status",
                    models.CharField(
                        choices=[("accepted", "Accepted"), ("disputed", "Disputed"), ("answered", "Answered")],
                        max_length=16,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                ("created_at", models.DateTimeField()),
                ("answer", models.TextField(blank=True)),
                ("answered_at", models.DateTimeField(null=True)),
                (
                    "party",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="parties.party"
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="responses", to="settlement.run"
                    ),
                ),
            ],
            options={
                "verbose_name": "acceptance or dispute",
                "verbose_name_plural": "acceptances and disputes",
            },
        ),
        migrations.CreateModel(
            name="Staleness",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="staleness",
                        serialize=False,
                        to="settlement.run",
                    ),
                ),
                ("stamp", models.TextField()),
                ("reasons", models.JSONField()),
                ("parties", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="TransferVolume",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start_at", models.DateTimeField(verbose_name="start")),
                ("lines", models.IntegerField()),
                ("up", models.BigIntegerField()),
                ("down", models.BigIntegerField()),
                ("up_injection", models.BigIntegerField()),
                ("down_injection", models.BigIntegerField()),
                (
                    "fsp",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                        verbose_name="FSP",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="settlement.run",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="parties.party",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["run", "fsp", "start_at"], name="transfer_by_fsp")],
                "constraints": [
                    models.UniqueConstraint(fields=("run", "supplier", "start_at", "fsp"), name="transfer_unique")
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="never_updated",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="9929083785883a43428314733bf4ce9aa15d5f04",
                            operation="UPDATE",
                            pgid="pgtrigger_never_updated_1906c",
                            table="settlement_transfervolume",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="added_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="d05b73fb05ac375bdb3bea8f79e1096e5c1577a3",
                            level="STATEMENT",
                            operation="INSERT",
                            pgid="pgtrigger_added_while_running_c5014",
                            referencing="REFERENCING NEW TABLE AS touched ",
                            table="settlement_transfervolume",
                            when="AFTER",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="removed_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="3736b66f7ef1deadf6c796e7576777223d3444a6",
                            level="STATEMENT",
                            operation="DELETE",
                            pgid="pgtrigger_removed_while_running_9928f",
                            referencing="REFERENCING OLD TABLE AS touched ",
                            table="settlement_transfervolume",
                            when="AFTER",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Replacement",
            fields=[
                (
                    "delivery",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        primary_key=True,
                        related_name="replacement",
                        serialize=False,
                        to="settlement.delivery",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="settlement.run",
                    ),
                ),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="never_updated",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="ec127c528b5283bcefef8dc24c59e82618e1ae3a",
                            operation="UPDATE",
                            pgid="pgtrigger_never_updated_2c73e",
                            table="settlement_replacement",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="added_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="d9df96c4ec88b19dd33fb2efce2fd472a4870bca",
                            level="STATEMENT",
                            operation="INSERT",
                            pgid="pgtrigger_added_while_running_22eec",
                            referencing="REFERENCING NEW TABLE AS touched ",
                            table="settlement_replacement",
                            when="AFTER",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="removed_while_running",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="\n        IF EXISTS (SELECT FROM settlement_run WHERE status <> 'running' AND id IN (SELECT run_id FROM touched)) THEN\n            RAISE EXCEPTION 'The results of a finished run cannot change';\n        END IF;\n        RETURN NULL;\n    ",
                            hash="c161b7cdc1abc3723893ced5fe0749b11dbbaf77",
                            level="STATEMENT",
                            operation="DELETE",
                            pgid="pgtrigger_removed_while_running_15cbe",
                            referencing="REFERENCING OLD TABLE AS touched ",
                            table="settlement_replacement",
                            when="AFTER",
                        ),
                    ),
                ],
            },
        ),
    ]
    operations = [CreateModels(creations)]
