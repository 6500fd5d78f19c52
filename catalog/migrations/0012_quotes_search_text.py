"""An article number takes today's models and the engine, so `configurator.apps` fills the column afterwards."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("catalog", "0011_undo_downloads_and_schedules")]
    operations = [migrations.AddField("quote", "search_text", models.TextField(blank=True, default=""))]
