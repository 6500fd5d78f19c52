from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0004_made_to_measure"),
    ]

    operations = [
        migrations.AddField(
            model_name="product",
            name="answers",
            field=models.JSONField(default=dict, editable=False),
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
                ],
                max_length=10,
            ),
        ),
    ]
