import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0010_quotes_last_changed"),
    ]

    operations = [
        migrations.CreateModel(
            name="Item",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("catalog.product",),
        ),
        migrations.CreateModel(
            name="Rule",
            fields=[],
            options={
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("catalog.product",),
        ),
        migrations.AlterModelOptions(
            name="change",
            options={"base_manager_name": "objects", "ordering": ["-id"]},
        ),
        migrations.AddField(
            model_name="change",
            name="after",
            field=models.BinaryField(null=True),
        ),
        migrations.AddField(
            model_name="change",
            name="before",
            field=models.BinaryField(null=True),
        ),
        migrations.AddField(
            model_name="change",
            name="contents",
            field=models.ManyToManyField(related_name="changes", to="catalog.tablecontent"),
        ),
        migrations.AddField(
            model_name="change",
            name="is_edit",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="change",
            name="is_undone",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="change",
            name="undoes",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="catalog.change"
            ),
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
                    ("publish", "Publishing"),
                    ("download", "Download"),
                ],
                max_length=10,
            ),
        ),
        migrations.CreateModel(
            name="Download",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField()),
                ("content_type", models.CharField(max_length=100)),
                ("data", models.BinaryField()),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="download", to="catalog.job"
                    ),
                ),
            ],
        ),
    ]
