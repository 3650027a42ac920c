from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Bar",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "symbol",
                        "minutes",
                        "start",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("symbol", models.CharField(max_length=16)),
                ("minutes", models.PositiveSmallIntegerField()),
                ("start", models.DateTimeField()),
                ("open", models.DecimalField(decimal_places=8, max_digits=18)),
                ("high", models.DecimalField(decimal_places=8, max_digits=18)),
                ("low", models.DecimalField(decimal_places=8, max_digits=18)),
                ("close", models.DecimalField(decimal_places=8, max_digits=18)),
                ("volume", models.BigIntegerField()),
            ],
        ),
    ]
