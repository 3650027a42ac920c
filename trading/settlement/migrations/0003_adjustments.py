from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("settlement", "0002_progress"),
    ]

    operations = [
        migrations.AddField(
            model_name="statement",
            name="adjustments",
            field=models.BigIntegerField(default=0, verbose_name="adjustments"),
        ),
    ]
