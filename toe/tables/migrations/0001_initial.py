import django.db.models.deletion
import pgtrigger.compiler
from django.db import migrations, models

from toe.core.migration_steps import CreateModels


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    creations = [
        migrations.CreateModel(
            name="Import",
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
                ("kind", models.TextField()),
                ("file_name", models.TextField()),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("received_at", models.DateTimeField()),
                ("summary", models.TextField()),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="append_only",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                            hash="8e38a168b1c98fd19aa1c45f379b60e36bed4051",
                            operation="UPDATE OR DELETE",
                            pgid="pgtrigger_append_only_65890",
                            table="tables_import",
                            when="BEFORE",
                        ),
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Upload",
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
                ("kind", models.TextField(blank=True)),
                ("file_name", models.TextField()),
                ("size", models.PositiveBigIntegerField(verbose_name="size in bytes")),
                ("options", models.JSONField(default=dict)),
                ("reason", models.TextField(blank=True)),
                ("user_id", models.BigIntegerField()),
                ("received_at", models.DateTimeField()),
                (
                    "status",
                    models.TextField(
                        choices=[
                            ("checking", "Checking"),
                            ("to_confirm", "To confirm"),
                            ("importing", "Importing"),
                            ("imported", "Imported"),
                            ("refused", "Refused"),
                            ("discarded", "Discarded"),
                        ],
                        default="checking",
                    ),
                ),
                ("percent_done", models.PositiveSmallIntegerField(default=0)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("outcomes", models.JSONField(default=list)),
                ("faults", models.JSONField(default=list)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("status__in", ["checking", "to_confirm", "importing", "imported", "refused", "discarded"])
                        ),
                        name="upload_status_known",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="UploadPart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("content", models.BinaryField()),
                (
                    "upload",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="parts",
                        to="tables.upload",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
                "constraints": [models.UniqueConstraint(fields=("upload", "number"), name="upload_part_unique")],
            },
        ),
    ]
    operations = [CreateModels(creations)]
