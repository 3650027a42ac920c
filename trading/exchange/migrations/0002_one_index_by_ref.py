from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="fixmessage",
            name="ref",
            field=models.TextField(verbose_name="reference"),
        ),
        migrations.AddIndex(
            model_name="fixmessage",
            index=models.Index(fields=["ref"], name="messages_by_ref"),
        ),
    ]
