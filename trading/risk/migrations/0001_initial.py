import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        ("orders", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DeliveryRegistration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("contract", models.CharField(max_length=16, verbose_name="contract")),
                ("quantity", models.PositiveIntegerField(verbose_name="lots")),
                ("time", models.DateTimeField(verbose_name="time")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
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
                "verbose_name": "delivery registration",
                "verbose_name_plural": "delivery registrations",
            },
        ),
        migrations.CreateModel(
            name="GoodsDelivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("amount", models.BigIntegerField(verbose_name="amount")),
                ("reference", models.CharField(max_length=64, verbose_name="reference")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
                (
                    "fill",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, to="orders.fill", verbose_name="fill"
                    ),
                ),
            ],
            options={
                "verbose_name": "delivery of goods",
                "verbose_name_plural": "deliveries of goods",
            },
        ),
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
                    "standing",
                    models.CharField(
                        choices=[
                            ("ok", "In order"),
                            ("call", "Call level"),
                            ("cancel", "Cancel level"),
                            ("liquidate", "Liquidation level"),
                        ],
                        default="ok",
                        max_length=10,
                    ),
                ),
                (
                    "closes_from",
                    models.DateTimeField(blank=True, null=True, verbose_name="forced close from"),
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
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
            ],
            options={
                "verbose_name": "margin call",
                "verbose_name_plural": "margin calls",
            },
        ),
        migrations.CreateModel(
            name="ForcedClose",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("margin", "Under the liquidation level"),
                            ("days", "Short of margin at several day closes"),
                            ("overdue", "A margin call is overdue"),
                            ("expiry", "MXV's deadline before expiry"),
                            ("delivery_limit", "Past the delivery limit"),
                            ("violation", "A breach of the rules or the law"),
                            ("authority", "Ordered by MXV or a state authority"),
                        ],
                        max_length=14,
                        verbose_name="ground",
                    ),
                ),
                ("contract", models.CharField(blank=True, max_length=16, verbose_name="contract")),
                ("keep_lots", models.PositiveIntegerField(default=0, verbose_name="lots to leave open")),
                ("reason", models.CharField(blank=True, max_length=200, verbose_name="reason")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("awaiting", "Awaiting a risk officer"),
                            ("running", "Under way"),
                            ("done", "Done"),
                            ("lapsed", "No longer needed"),
                        ],
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                (
                    "obstacle",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("link", "The exchange link is down"),
                            ("stale", "A price is out of date"),
                            ("shut", "The market is shut or halted"),
                            ("locked", "The market is locked at its limit"),
                            ("rejected", "The last order did not fill"),
                            ("quote", "It needs a quote order"),
                            ("delisted", "The contract no longer trades"),
                        ],
                        max_length=8,
                        verbose_name="waiting, because",
                    ),
                ),
                ("time", models.DateTimeField(verbose_name="time")),
                ("next_try_at", models.DateTimeField()),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="ended")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="decided by",
                    ),
                ),
                ("orders", models.ManyToManyField(related_name="+", to="orders.order")),
                (
                    "call",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="forced_closes",
                        to="risk.margincall",
                    ),
                ),
            ],
            options={
                "verbose_name": "forced close",
                "verbose_name_plural": "forced closes",
            },
        ),
        migrations.CreateModel(
            name="QuoteOrder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("contract", models.CharField(max_length=16, verbose_name="contract")),
                ("quantity", models.PositiveIntegerField(verbose_name="lots")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Awaiting a price"),
                            ("filled", "Done"),
                            ("declined", "Not made"),
                        ],
                        default="requested",
                        max_length=9,
                        verbose_name="status",
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=200, verbose_name="reason")),
                ("time", models.DateTimeField(verbose_name="time")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
                (
                    "forced_close",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="risk.forcedclose",
                        verbose_name="forced close",
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="orders.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "quote order",
                "verbose_name_plural": "quote orders",
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject", models.CharField(max_length=64)),
                (
                    "account",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.PROTECT, to="customers.account"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Deficit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("amount", models.BigIntegerField(verbose_name="amount")),
                ("time", models.DateTimeField(verbose_name="time")),
                ("paid_at", models.DateTimeField(blank=True, null=True, verbose_name="paid")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
            ],
            options={
                "verbose_name": "deficit",
                "verbose_name_plural": "deficits",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("paid_at", None)), fields=("account",), name="one_open_deficit"
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deficit",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="675c9bd2e00672f1c12e2929d9b3b5c3ff540ab1",
                    operation="DELETE",
                    pgid="pgtrigger_kept_11fb0",
                    table="risk_deficit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliveryregistration",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0acc1b03d4955aa9e2cd49ac5022efb479d7b7fc",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f0497",
                    table="risk_deliveryregistration",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliveryregistration",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="0490cd3bba0061294bf9416e3a8ed817ea53e5e0",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_546d8",
                    table="risk_deliveryregistration",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="goodsdelivery",
            constraint=models.UniqueConstraint(fields=("account", "reference"), name="delivered_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="goodsdelivery",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="06c8758f1390a1e85a5edce401cce8fe6e88cdf2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_20bbc",
                    table="risk_goodsdelivery",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="goodsdelivery",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="41ec9e8ce89fbd105c588c32aebdfe5623faa4c7",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_4f78b",
                    table="risk_goodsdelivery",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="margincall",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "liquidated"), _negated=True),
                fields=("account", "trade_date"),
                name="one_call_a_day",
            ),
        ),
        migrations.AddConstraint(
            model_name="margincall",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "open")), fields=("account",), name="one_open_call"
            ),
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
        migrations.AddConstraint(
            model_name="forcedclose",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status__in", ["awaiting", "running"])),
                fields=("account", "ground", "contract"),
                name="one_forced_close_per_ground",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="forcedclose",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="564bfc6808b4ed5af74a6c087f7b674ff59475bf",
                    operation="DELETE",
                    pgid="pgtrigger_kept_c652b",
                    table="risk_forcedclose",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="quoteorder",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "requested")),
                fields=("account", "contract"),
                name="one_open_quote_order",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quoteorder",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="f73a1a90b889b4fc1e639667d41f5d43bb17b486",
                    operation="DELETE",
                    pgid="pgtrigger_kept_75bd9",
                    table="risk_quoteorder",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reminder",
            constraint=models.UniqueConstraint(fields=("subject", "account"), name="reminded_once"),
        ),
    ]
