"""Each quote so far becomes a quote with one line.

It stands alone, since PostgreSQL alters no table in the transaction that changed its rows.
"""

from typing import Any

from django.db import migrations


def make_lines(apps: Any, schema_editor: Any) -> None:
    quotes, line = apps.get_model("catalog", "Quote").objects, apps.get_model("catalog", "QuoteLine")
    rows = quotes.order_by("pk").values("pk", "version_id", "variant", "price", "quantity")
    line.objects.bulk_create((line(quote_id=row.pop("pk"), **row) for row in rows), batch_size=500)


class Migration(migrations.Migration):
    dependencies = [("catalog", "0006_shop_and_basket")]

    operations = [migrations.RunPython(make_lines)]
