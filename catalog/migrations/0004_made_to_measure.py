from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0003_as_quoted"),
    ]

    operations = [
        migrations.AddField(
            model_name="quote",
            name="quantity",
            field=models.PositiveIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="table",
            name="applies_when",
            field=models.TextField(
                blank=True,
                default="",
                help_text="A rule such as Drive = Electric. Where it is false, the table is ignored.",
            ),
        ),
    ]
