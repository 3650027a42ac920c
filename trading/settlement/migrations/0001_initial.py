import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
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
            name="Reconciliation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("trade_date", models.DateField(verbose_name="trade date")),
                (
                    "subject",
                    models.CharField(
                        choices=[("trades", "Trades"), ("positions", "Positions")],
                        max_length=9,
                        verbose_name="kind",
                    ),
                ),
                ("rows", models.PositiveIntegerField(verbose_name="rows")),
                ("differences", models.JSONField()),
                ("time", models.DateTimeField(verbose_name="time")),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
            ],
            options={
                "verbose_name": "reconciliation",
                "verbose_name_plural": "reconciliations",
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
                ("taxes", models.BigIntegerField(verbose_name="taxes")),
                ("deliveries", models.BigIntegerField(verbose_name="goods delivered")),
                ("realized_pnl", models.BigIntegerField(verbose_name="realised P&L")),
                ("closing_balance", models.BigIntegerField(verbose_name="closing balance")),
                ("daily_pnl", models.BigIntegerField(default=0, verbose_name="day's P&L")),
                ("unrealized_pnl", models.BigIntegerField(default=0, verbose_name="unrealised P&L")),
                ("required_margin", models.BigIntegerField(default=0, verbose_name="required margin")),
                (
                    "closes_short",
                    models.PositiveSmallIntegerField(
                        default=0, verbose_name="day closes under the call level"
                    ),
                ),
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
            },
        ),
        migrations.CreateModel(
            name="Transfer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("to_mxv", "Customer money from the bank to MXV"),
                            ("from_mxv", "Customer money from MXV to the bank"),
                            ("loss", "Net loss taken by MXV"),
                            ("profit", "Net profit credited by MXV"),
                            ("fees", "Fees taken by MXV"),
                            ("taxes", "Taxes paid from the bank"),
                            ("earnings", "Earned fees drawn from the bank"),
                            ("reserve_in", "Reserve paid to MXV"),
                            ("reserve_out", "Reserve returned by MXV"),
                        ],
                        max_length=11,
                        verbose_name="kind",
                    ),
                ),
                ("amount", models.BigIntegerField(verbose_name="amount")),
                ("reference", models.CharField(max_length=64, unique=True, verbose_name="reference")),
                ("time", models.DateTimeField(verbose_name="time")),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
            ],
            options={
                "verbose_name": "member's transfer",
                "verbose_name_plural": "member's transfers",
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reconciliation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="1c960112b577aa22e572192ad97557ef31902f4a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_33e45",
                    table="settlement_reconciliation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reconciliation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="38849125dff5d6bcd67425ca91d1c51895b4f230",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_f54da",
                    table="settlement_reconciliation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(fields=("account", "trade_date"), name="one_statement_a_day"),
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
        migrations.AddConstraint(
            model_name="transfer",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount__gt", 0)), name="transfer_is_positive"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="transfer",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="053d748a8ff001c6bcffeeadb9c6ca263e43602c",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ce9da",
                    table="settlement_transfer",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="transfer",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="10ef3144634c167589e610da68d794a14c83f908",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_2b453",
                    table="settlement_transfer",
                    when="BEFORE",
                ),
            ),
        ),
    ]
