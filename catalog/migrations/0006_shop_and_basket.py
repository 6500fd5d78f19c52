import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import catalog.models.quotes


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0005_kept_answers"),
    ]

    operations = [
        migrations.CreateModel(
            name="Shop",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(default="Varitab", max_length=200)),
                ("logo", models.BinaryField(default=b"")),
                ("logo_digest", models.CharField(blank=True, max_length=64)),
                ("colour", models.CharField(default="#0f5f56", max_length=7)),
                ("header_colour", models.CharField(default="#ffffff", max_length=7)),
            ],
        ),
        migrations.AddField(
            model_name="quote",
            name="language",
            field=models.CharField(default="en", max_length=10),
        ),
        migrations.CreateModel(
            name="Basket",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token", models.CharField(default=catalog.models.quotes.new_token, max_length=40, unique=True)),
                ("changed_at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                (
                    "quote",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="catalog.quote"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="BasketLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("choices", models.TextField(blank=True)),
                ("quantity", models.PositiveIntegerField(default=1)),
                ("label", models.CharField(blank=True, max_length=80)),
                (
                    "basket",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="lines", to="catalog.basket"
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="catalog.version"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="QuoteLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("variant", models.JSONField()),
                ("price", models.CharField(blank=True, max_length=60)),
                ("quantity", models.PositiveIntegerField(default=1)),
                ("label", models.CharField(blank=True, max_length=80)),
                (
                    "quote",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="lines", to="catalog.quote"
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="quote_lines", to="catalog.version"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
