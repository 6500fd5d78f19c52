from typing import Any

from django.db import migrations
from django.db.models import F


def start_at_the_request(apps: Any, editor: Any) -> None:
    apps.get_model("catalog", "Quote").objects.using(editor.connection.alias).update(changed_at=F("created_at"))


class Migration(migrations.Migration):
    dependencies = [("catalog", "0009_selling")]
    operations = [migrations.RunPython(start_at_the_request, migrations.RunPython.noop)]
