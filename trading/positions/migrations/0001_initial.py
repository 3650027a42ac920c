import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Position",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("contract", models.CharField(db_index=True, max_length=16, verbose_name="contract")),
                ("lots", models.IntegerField(verbose_name="lots")),
                ("cost", models.DecimalField(decimal_places=8, max_digits=26)),
                ("queue", models.JSONField(default=list)),
                (
                    "delivery_lots",
                    models.PositiveIntegerField(default=0, verbose_name="registered for delivery"),
                ),
                ("forced", models.BooleanField(default=False)),
                (
                    "account",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
            ],
            options={
                "verbose_name": "position",
                "verbose_name_plural": "positions",
                "constraints": [
                    models.UniqueConstraint(fields=("account", "contract"), name="one_position_per_contract"),
                    models.CheckConstraint(
                        condition=models.Q(("lots", 0), _negated=True), name="position_is_open"
                    ),
                ],
            },
        ),
    ]
