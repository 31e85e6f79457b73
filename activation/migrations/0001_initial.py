import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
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
                ("reference", models.TextField()),
                ("type", models.CharField(choices=[("0", "0"), ("1", "1"), ("2", "2")], max_length=16)),
                ("received_at", models.DateTimeField(db_index=True)),
                ("digest", models.CharField(max_length=64)),
                ("version", models.PositiveIntegerField(null=True)),
                ("is_update", models.BooleanField(default=False)),
                ("packed_watts", models.BinaryField(null=True)),
                (
                    "warnings",
                    django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), default=list, size=None),
                ),
                ("code", models.CharField(blank=True, max_length=40)),
                ("field", models.CharField(blank=True, max_length=40)),
                ("reason", models.TextField(blank=True)),
                ("content", models.JSONField(null=True)),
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
        ),
        migrations.AddIndex(
            model_name="activation",
            index=models.Index(fields=["fsp", "start_at"], name="activation_by_fsp"),
        ),
        migrations.AddConstraint(
            model_name="activation",
            constraint=models.UniqueConstraint(fields=("fsp", "reference"), name="activation_reference_unique"),
        ),
        migrations.AddConstraint(
            model_name="activation",
            constraint=models.CheckConstraint(
                condition=models.Q(("end_at__gt", models.F("start_at"))), name="activation_ends_after_start"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="activation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3263cd0eb676f9af800c693e6ecfb5e08d7e0ec0",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_66f55",
                    table="activation_activation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="activatedpoint",
            index=models.Index(fields=["point", "start_at"], name="activated_by_point"),
        ),
        migrations.AddConstraint(
            model_name="activatedpoint",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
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
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="activatedpoint",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e33c857d274f47475485256f581ec4c9d180b744",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_27f7f",
                    table="activation_activatedpoint",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="notification",
            index=models.Index(fields=["fsp", "received_at"], name="notification_by_fsp"),
        ),
        migrations.AddConstraint(
            model_name="notification",
            constraint=models.UniqueConstraint(fields=("activation", "version"), name="notification_version_unique"),
        ),
        migrations.AddConstraint(
            model_name="notification",
            constraint=models.CheckConstraint(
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
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="notification",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3c314a61819bf149ec175b9220febc427c0ed91f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_355ab",
                    table="activation_notification",
                    when="BEFORE",
                ),
            ),
        ),
    ]
