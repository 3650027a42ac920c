from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ledger", "0002_moved_in"),
    ]

    operations = [
        migrations.AlterField(
            model_name="entry",
            name="kind",
            field=models.CharField(
                choices=[
                    ("deposit", "Deposit"),
                    ("withdrawal", "Withdrawal"),
                    ("fees", "Fees"),
                    ("realized_pnl", "Realised P&L"),
                    ("taxes", "Taxes"),
                    ("delivery", "Delivery"),
                    ("moved_in", "Balance moved in"),
                    ("adjustment", "Adjustment"),
                    ("returned", "Withdrawal returned"),
                    ("transfer", "The member's transfer"),
                ],
                max_length=16,
                verbose_name="kind",
            ),
        ),
    ]
