"""Customers who applied online gave a postal address, which only their application held."""

from typing import Any

from django.db import migrations
from django.db.models import OuterRef, Subquery


def copy_addresses(apps: Any, schema_editor: Any) -> None:
    own = apps.get_model("onboarding", "Application").objects.filter(account__customer=OuterRef("id"))
    applicants = apps.get_model("customers", "Customer").objects.filter(account__application__isnull=False)
    applicants.update(**{name: Subquery(own.values(name)) for name in ("address", "representative")})


class Migration(migrations.Migration):
    dependencies = [("customers", "0004_details_and_notes"), ("onboarding", "0001_initial")]

    operations = [migrations.RunPython(copy_addresses, migrations.RunPython.noop)]
