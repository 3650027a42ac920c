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
            name="Posting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "book",
                    models.CharField(
                        choices=[
                            ("customer", "Owed to customers"),
                            ("bank", "Customer money at the bank"),
                            ("clearing", "Profit and loss to settle with MXV"),
                            ("fees_owed", "Fees owed to MXV"),
                            ("fees_earned", "Fees earned"),
                            ("taxes_owed", "Taxes and charges owed"),
                            ("mxv", "Customer money at MXV"),
                            ("reserve", "Settlement-risk reserve at MXV"),
                            ("capital", "The member's own money put in"),
                        ],
                        max_length=16,
                        verbose_name="book",
                    ),
                ),
                ("amount", models.BigIntegerField(verbose_name="amount")),
            ],
            options={
                "verbose_name": "posting",
                "verbose_name_plural": "postings",
            },
        ),
        migrations.CreateModel(
            name="Entry",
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
                            ("deposit", "Deposit"),
                            ("withdrawal", "Withdrawal"),
                            ("fees", "Fees"),
                            ("realized_pnl", "Realised P&L"),
                            ("taxes", "Taxes"),
                            ("delivery", "Delivery"),
                            ("transfer", "The member's transfer"),
                        ],
                        max_length=16,
                        verbose_name="kind",
                    ),
                ),
                ("source", models.CharField(max_length=64, verbose_name="source")),
                ("time", models.DateTimeField(verbose_name="time")),
                ("book_date", models.DateField(verbose_name="trade date")),
            ],
            options={
                "verbose_name": "ledger entry",
                "verbose_name_plural": "ledger entries",
                "constraints": [models.UniqueConstraint(fields=("kind", "source"), name="posted_once")],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="entry",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bd80cdea55986d8dc4a873a0796f1dd071e72f1d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_af900",
                    table="ledger_entry",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="entry",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="0db38c892929e1dd8fcdfbafdba9b16eb7603079",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_43bbd",
                    table="ledger_entry",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="entry",
            trigger=pgtrigger.compiler.Trigger(
                name="balanced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    constraint="CONSTRAINT",
                    func="\n            IF (SELECT sum(amount) FROM ledger_posting WHERE entry_id = NEW.id) IS DISTINCT FROM 0 THEN\n                RAISE check_violation USING MESSAGE = 'Ledger entry ' || NEW.id || ' does not balance';\n            END IF;\n            RETURN NULL;\n        ",
                    hash="6ede43134c51353716fd201e2fe60b3302a76402",
                    operation="INSERT",
                    pgid="pgtrigger_balanced_ea973",
                    table="ledger_entry",
                    timing="DEFERRABLE INITIALLY DEFERRED",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="posting",
            name="account",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="customers.account",
                verbose_name="account",
            ),
        ),
        migrations.AddField(
            model_name="posting",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="postings", to="ledger.entry"
            ),
        ),
        migrations.AddConstraint(
            model_name="posting",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount", 0), _negated=True), name="posting_moves_money"
            ),
        ),
        migrations.AddConstraint(
            model_name="posting",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("account__isnull", False), ("book", "customer")),
                    models.Q(models.Q(("book", "customer"), _negated=True), ("account__isnull", True)),
                    _connector="OR",
                ),
                name="only_customer_postings_name_an_account",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="posting",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7b239e9284152ba7def92c3dbc6b17b168823747",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f2ff5",
                    table="ledger_posting",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="posting",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="ebccd54dbfe42d26b59ce479fa6ecf84eab2a2b0",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_96585",
                    table="ledger_posting",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="posting",
            trigger=pgtrigger.compiler.Trigger(
                name="balanced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    constraint="CONSTRAINT",
                    func="\n            IF (SELECT sum(amount) FROM ledger_posting WHERE entry_id = NEW.entry_id) IS DISTINCT FROM 0 THEN\n                RAISE check_violation USING MESSAGE = 'Ledger entry ' || NEW.entry_id || ' does not balance';\n            END IF;\n            RETURN NULL;\n        ",
                    hash="94fdc657d1744d8183fb6666882c69f841a75fe3",
                    operation="INSERT",
                    pgid="pgtrigger_balanced_945d5",
                    table="ledger_posting",
                    timing="DEFERRABLE INITIALLY DEFERRED",
                    when="AFTER",
                ),
            ),
        ),
    ]
