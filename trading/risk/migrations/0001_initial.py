import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="MarginCall",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("trade_date", models.DateField(verbose_name="trade date")),
                ("time", models.DateTimeField(verbose_name="time")),
                ("due", models.DateTimeField(verbose_name="due")),
                ("amount", models.BigIntegerField(verbose_name="amount")),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("ok", "In order"),
                            ("call", "Call level"),
                            ("cancel", "Cancel level"),
                            ("liquidate", "Liquidation level"),
                        ],
                        max_length=10,
                        verbose_name="worst level told",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("open", "Outstanding"), ("met", "Met"), ("liquidated", "Liquidated")],
                        default="open",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="ended")),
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
                "verbose_name": "margin call",
                "verbose_name_plural": "margin calls",
                "constraints": [
                    models.UniqueConstraint(fields=("account", "trade_date"), name="one_call_a_day"),
                    models.UniqueConstraint(
                        condition=models.Q(("status", "open")), fields=("account",), name="one_open_call"
                    ),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="margincall",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="351b71913e313d7eaaa8c49d8635bbc6a090ec77",
                    operation="DELETE",
                    pgid="pgtrigger_kept_50828",
                    table="risk_margincall",
                    when="BEFORE",
                ),
            ),
        ),
    ]
