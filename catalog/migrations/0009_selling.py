import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0008_lines_alone"),
    ]

    operations = [
        migrations.CreateModel(
            name="ApiKey",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("ending", models.CharField(max_length=4)),
                ("rights", models.JSONField(default=list)),
                ("author", models.CharField(max_length=150)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("used_at", models.DateTimeField(null=True)),
                ("revoked_at", models.DateTimeField(null=True)),
            ],
            options={
                "verbose_name": "API key",
                "ordering": ["-id"],
            },
        ),
        migrations.AlterModelOptions(
            name="quote",
            options={"ordering": ["-id"], "permissions": [("erase_quote", "Can erase customers' personal data")]},
        ),
        migrations.AddField(
            model_name="job",
            name="quote",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="deliveries", to="catalog.quote"
            ),
        ),
        migrations.AddField(
            model_name="product",
            name="availability",
            field=models.CharField(
                choices=[
                    ("listed", "On sale"),
                    ("unlisted", "Unlisted"),
                    ("signed-in", "For signed-in users"),
                    ("off", "Off sale"),
                ],
                default="listed",
                editable=False,
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="product",
            name="sale_changes",
            field=models.PositiveIntegerField(default=0, editable=False),
        ),
        migrations.AddField(
            model_name="quote",
            name="changed_at",
            field=models.DateTimeField(db_index=True, default=django.utils.timezone.now),
        ),
        migrations.AddField(
            model_name="quote",
            name="erased_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="quote",
            name="sent_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="quote",
            name="sent_terms",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="quote",
            name="status",
            field=models.CharField(
                choices=[("new", "New"), ("sent", "Sent"), ("won", "Won"), ("lost", "Lost")],
                db_index=True,
                default="new",
                max_length=4,
            ),
        ),
        migrations.AddField(
            model_name="quote",
            name="terms",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="shop",
            name="address",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="shop",
            name="conditions",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="shop",
            name="examples_removed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="shop",
            name="retention_days",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="version",
            name="is_withdrawn",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="job",
            name="kind",
            field=models.CharField(
                choices=[
                    ("import", "Upload"),
                    ("table", "Table upload"),
                    ("compile", "Compile"),
                    ("analysis", "Analysis"),
                    ("survey", "Review of a file"),
                    ("mail", "Mail"),
                    ("webhook", "Webhook"),
                ],
                max_length=10,
            ),
        ),
        migrations.CreateModel(
            name="QuoteNote",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("author", models.CharField(max_length=150)),
                ("text", models.TextField()),
                ("is_written", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "quote",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="notes", to="catalog.quote"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]
