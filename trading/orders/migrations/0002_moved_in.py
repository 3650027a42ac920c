from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("orders", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="order",
            name="origin",
            field=models.CharField(
                choices=[
                    ("customer", "Customer"),
                    ("staff", "Staff"),
                    ("liquidation", "Forced close"),
                    ("expiry", "Close-out at expiry"),
                    ("exchange", "Reported by the exchange"),
                    ("error", "Error trade"),
                    ("quote", "Quote order"),
                    ("delivery", "Delivery"),
                    ("moved_in", "Position moved in"),
                ],
                max_length=12,
                verbose_name="origin",
            ),
        ),
    ]
