import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0001_initial"),
        ("funding", "0003_waiting_findings"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Adjustment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("amount", models.BigIntegerField(verbose_name="amount")),
                (
                    "against",
                    models.CharField(
                        choices=[
                            ("bank", "The bank: a transfer was recorded wrongly"),
                            ("fees_earned", "The member's earnings: a refund or a charge"),
                        ],
                        max_length=16,
                        verbose_name="other side",
                    ),
                ),
                ("reason", models.CharField(max_length=200, verbose_name="reason")),
                ("time", models.DateTimeField(verbose_name="time")),
            ],
            options={
                "verbose_name": "adjustment",
                "verbose_name_plural": "adjustments",
            },
        ),
        migrations.CreateModel(
            name="PaymentList",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField(verbose_name="time")),
            ],
            options={
                "verbose_name": "payment list",
                "verbose_name_plural": "payment lists",
            },
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="withdrawal",
            name="decided_once",
        ),
        migrations.AlterField(
            model_name="withdrawal",
            name="status",
            field=models.CharField(
                choices=[
                    ("held", "Held"),
                    ("paid", "Paid"),
                    ("released", "Released"),
                    ("returned", "Returned"),
                ],
                default="held",
                max_length=8,
                verbose_name="status",
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="account",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, to="customers.account", verbose_name="account"
            ),
        ),
        migrations.AddField(
            model_name="adjustment",
            name="approved_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="approved by",
            ),
        ),
        migrations.AddField(
            model_name="paymentlist",
            name="made_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="made by",
            ),
        ),
        migrations.AddField(
            model_name="withdrawal",
            name="payment_list",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="withdrawals",
                to="funding.paymentlist",
                verbose_name="payment list",
            ),
        ),
        migrations.AddConstraint(
            model_name="adjustment",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount", 0), _negated=True), name="adjustment_moves_money"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustment",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b90cad714ec85956c7355f144cea2b2b32d5a316",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_81f5b",
                    table="funding_adjustment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustment",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="9fa213f7f5e4204707ceb146747bedf9a4c3a81b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_45a7a",
                    table="funding_adjustment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="paymentlist",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3bd56a17b2174f53e20c66c3df404f6848537580",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d1452",
                    table="funding_paymentlist",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="paymentlist",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="c82891949508f8b341f03a4bb6c3d3a02ada192f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_6f10b",
                    table="funding_paymentlist",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="withdrawal",
            trigger=pgtrigger.compiler.Trigger(
                name="decided_once",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.status <> 'held' AND NOT (OLD.status = 'paid' AND (NEW.status = 'returned' AND to_jsonb(OLD) - 'status' - 'reason' = to_jsonb(NEW) - 'status' - 'reason' OR OLD.payment_list_id IS NULL AND to_jsonb(OLD) - 'payment_list_id' = to_jsonb(NEW) - 'payment_list_id')))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="953bbf5412596c62aab2d9a2184844356d3f1387",
                    operation="UPDATE",
                    pgid="pgtrigger_decided_once_bd4ec",
                    table="funding_withdrawal",
                    when="BEFORE",
                ),
            ),
        ),
    ]
