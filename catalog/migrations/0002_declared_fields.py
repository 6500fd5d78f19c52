from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="characteristic",
            name="details",
            field=models.JSONField(default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="value",
            name="details",
            field=models.JSONField(default=dict, editable=False),
        ),
        migrations.AlterField(
            model_name="characteristic",
            name="default",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AlterField(
            model_name="characteristic",
            name="free",
            field=models.BooleanField(default=False, verbose_name="free text"),
        ),
        migrations.AlterField(
            model_name="characteristic",
            name="hidden",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="characteristic",
            name="kind",
            field=models.CharField(default="text", max_length=10, verbose_name="type"),
        ),
        migrations.AlterField(
            model_name="characteristic",
            name="label",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AlterField(
            model_name="characteristic",
            name="name",
            field=models.CharField(max_length=200),
        ),
        migrations.AlterField(
            model_name="characteristic",
            name="priority",
            field=models.PositiveIntegerField(default=1),
        ),
        migrations.AlterField(
            model_name="value",
            name="image",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AlterField(
            model_name="value",
            name="swatch",
            field=models.CharField(blank=True, max_length=30),
        ),
        migrations.AlterField(
            model_name="value",
            name="value",
            field=models.CharField(max_length=200),
        ),
    ]
