from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0002_standing"),
    ]

    operations = [
        migrations.AddField(
            model_name="account",
            name="moved_in",
            field=models.BooleanField(default=False, editable=False),
        ),
    ]
