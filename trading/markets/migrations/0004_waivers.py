from typing import Any

from django.db import migrations


def waive(apps: Any, schema_editor: Any) -> None:
    """A new installation has no margins yet: the shipped ones are loaded after the last migration."""
    waiver = apps.get_model("markets", "ConfirmationWaiver")
    codes = apps.get_model("markets", "InitialMargin").objects.values_list("product", flat=True).distinct()
    waiver.objects.bulk_create(waiver(product=code) for code in codes)


class Migration(migrations.Migration):
    dependencies = [("markets", "0003_products_and_cut_offs")]
    operations = [migrations.RunPython(waive, migrations.RunPython.noop)]
