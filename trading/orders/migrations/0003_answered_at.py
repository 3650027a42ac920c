from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("orders", "0002_moved_in"),
    ]

    operations = [
        migrations.AddField(
            model_name="instruction",
            name="answered_at",
            field=models.DateTimeField(blank=True, null=True),
        ),
    ]
