from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0002_declared_fields"),
    ]

    operations = [
        migrations.AddField(
            model_name="version",
            name="as_quoted",
            field=models.BinaryField(null=True),
        ),
    ]
