from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("settlement", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="dayclose",
            name="accounts",
            field=models.PositiveIntegerField(default=0, verbose_name="accounts"),
        ),
        migrations.AddField(
            model_name="dayclose",
            name="accounts_done",
            field=models.PositiveIntegerField(default=0, verbose_name="accounts settled"),
        ),
    ]
