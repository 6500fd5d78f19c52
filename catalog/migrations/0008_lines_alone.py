from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("catalog", "0007_first_lines")]

    operations = [migrations.RemoveField("quote", name) for name in ("version", "variant", "price", "quantity")]
