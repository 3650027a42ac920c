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
            name="DayClose",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("trade_date", models.DateField(unique=True, verbose_name="trade date")),
                ("finished_at", models.DateTimeField(blank=True, null=True, verbose_name="finished")),
                (
                    "missing_prices",
                    models.JSONField(blank=True, default=list, verbose_name="missing settlement prices"),
                ),
            ],
            options={
                "verbose_name": "day close",
                "verbose_name_plural": "day closes",
            },
        ),
        migrations.CreateModel(
            name="Statement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("trade_date", models.DateField(verbose_name="trade date")),
                ("opening_balance", models.BigIntegerField(verbose_name="opening balance")),
                ("deposits", models.BigIntegerField(verbose_name="deposits")),
                ("withdrawals", models.BigIntegerField(verbose_name="withdrawals")),
                ("fees", models.BigIntegerField(verbose_name="fees")),
                ("realized_pnl", models.BigIntegerField(verbose_name="realised P&L")),
                ("closing_balance", models.BigIntegerField(verbose_name="closing balance")),
                ("daily_pnl", models.BigIntegerField(default=0, verbose_name="day's P&L")),
                ("positions", models.JSONField(default=list)),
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
                "verbose_name": "statement",
                "verbose_name_plural": "statements",
                "constraints": [
                    models.UniqueConstraint(fields=("account", "trade_date"), name="one_statement_a_day")
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="statement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0202bc07a875781e509f1acff0cb92f19bd4fa0b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e1364",
                    table="settlement_statement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="statement",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="ecb6474f22a0e04dfa68cbff77b1acc864302803",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_15263",
                    table="settlement_statement",
                    when="BEFORE",
                ),
            ),
        ),
    ]
