from typing import Any

from django.db import migrations

import accounts.core.encryption


def encrypt(apps: Any, schema_editor: Any) -> None:
    """The model still has the plain field here. One row at a time, to bound the memory."""
    jobs = apps.get_model("jobs", "Job").objects
    for job_id in list(jobs.values_list("id", flat=True)):
        job = jobs.filter(id=job_id)
        job.update(file=accounts.core.encryption.encrypt(bytes(job.get().file)))


def forget(apps: Any, schema_editor: Any) -> None:
    apps.get_model("jobs", "Job").objects.update(file=b"")


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0001_initial"),
    ]

    operations = [
        migrations.RunPython(encrypt, forget),
        migrations.AlterField(
            model_name="job",
            name="file",
            field=accounts.core.encryption.EncryptedBinaryField(default=b""),
        ),
    ]
