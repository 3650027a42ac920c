from decimal import Decimal

import django.db.models.deletion
import django.utils.timezone
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import trading.orders.models.orders


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("client_order_id", models.CharField(max_length=96, verbose_name="client order id")),
                ("fingerprint", models.CharField(max_length=32)),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("customer", "Customer"),
                            ("staff", "Staff"),
                            ("liquidation", "Forced close"),
                            ("expiry", "Close-out at expiry"),
                            ("exchange", "Reported by the exchange"),
                            ("error", "Error trade"),
                            ("quote", "Quote order"),
                            ("delivery", "Delivery"),
                        ],
                        max_length=12,
                        verbose_name="origin",
                    ),
                ),
                ("time", models.DateTimeField(verbose_name="time")),
                ("contract", models.CharField(max_length=16, verbose_name="contract")),
                (
                    "side",
                    models.CharField(
                        choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4, verbose_name="side"
                    ),
                ),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("market", "Market"),
                            ("limit", "Limit"),
                            ("stop", "Stop"),
                            ("stop_limit", "Stop-limit"),
                        ],
                        max_length=10,
                        verbose_name="type",
                    ),
                ),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
                (
                    "limit_price",
                    models.DecimalField(
                        blank=True, decimal_places=8, max_digits=18, null=True, verbose_name="limit price"
                    ),
                ),
                (
                    "stop_price",
                    models.DecimalField(
                        blank=True, decimal_places=8, max_digits=18, null=True, verbose_name="stop price"
                    ),
                ),
                (
                    "time_in_force",
                    models.CharField(
                        choices=[
                            ("day", "DAY"),
                            ("gtc", "GTC"),
                            ("gtd", "GTD"),
                            ("ioc", "IOC"),
                            ("fok", "FOK"),
                        ],
                        max_length=3,
                        verbose_name="time in force",
                    ),
                ),
                ("expire_date", models.DateField(blank=True, null=True, verbose_name="good until")),
                (
                    "take_profit",
                    models.DecimalField(
                        blank=True, decimal_places=8, max_digits=18, null=True, verbose_name="take profit"
                    ),
                ),
                (
                    "stop_loss",
                    models.DecimalField(
                        blank=True, decimal_places=8, max_digits=18, null=True, verbose_name="stop loss"
                    ),
                ),
                ("pair_quantity", models.PositiveIntegerField(default=0)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("working", "Working"),
                            ("unknown", "Unknown"),
                            ("filled", "Filled"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                            ("rejected", "Rejected by the exchange"),
                            ("denied", "Denied by us"),
                        ],
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("closing", models.BooleanField(default=False, verbose_name="only closes")),
                ("reserved_quantity", models.PositiveIntegerField()),
                (
                    "pending_change",
                    models.CharField(
                        blank=True,
                        choices=[("new", "Entry"), ("amend", "Amendment"), ("cancel", "Cancellation")],
                        max_length=6,
                        verbose_name="change under way",
                    ),
                ),
                ("filled_quantity", models.PositiveIntegerField(default=0, verbose_name="filled")),
                ("reversed_quantity", models.IntegerField(default=0, verbose_name="taken back")),
                ("filled_value", models.DecimalField(decimal_places=8, default=Decimal("0"), max_digits=26)),
                ("reported_quantity", models.PositiveIntegerField(default=0)),
                (
                    "exchange_order_id",
                    models.CharField(blank=True, max_length=64, verbose_name="id at the exchange"),
                ),
                ("refusal", models.JSONField(blank=True, null=True)),
                ("exchange_text", models.TextField(blank=True)),
                (
                    "account",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="orders.order",
                        verbose_name="exit of",
                    ),
                ),
                (
                    "partner",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="orders.order",
                        verbose_name="paired with",
                    ),
                ),
                (
                    "placed_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="placed by",
                    ),
                ),
            ],
            options={
                "verbose_name": "order",
                "verbose_name_plural": "orders",
            },
        ),
        migrations.CreateModel(
            name="Instruction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ask",
                    models.CharField(
                        choices=[("new", "Entry"), ("amend", "Amendment"), ("cancel", "Cancellation")],
                        max_length=6,
                        verbose_name="request",
                    ),
                ),
                (
                    "ref",
                    models.CharField(
                        default=trading.orders.models.orders.new_ref, max_length=64, verbose_name="reference"
                    ),
                ),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
                (
                    "limit_price",
                    models.DecimalField(
                        blank=True, decimal_places=8, max_digits=18, null=True, verbose_name="limit price"
                    ),
                ),
                (
                    "stop_price",
                    models.DecimalField(
                        blank=True, decimal_places=8, max_digits=18, null=True, verbose_name="stop price"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("sent", "Sent"),
                            ("accepted", "Accepted"),
                            ("refused", "Refused"),
                            ("dropped", "Dropped"),
                        ],
                        default="queued",
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
                (
                    "by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="asked by",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instructions",
                        to="orders.order",
                    ),
                ),
            ],
            options={
                "verbose_name": "request to the exchange",
                "verbose_name_plural": "requests to the exchange",
            },
        ),
        migrations.CreateModel(
            name="Fill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("execution_id", models.CharField(max_length=128, verbose_name="id at the exchange")),
                ("contract", models.CharField(max_length=16, verbose_name="contract")),
                (
                    "side",
                    models.CharField(
                        choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4, verbose_name="side"
                    ),
                ),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
                ("price", models.DecimalField(decimal_places=8, max_digits=18, verbose_name="price")),
                ("time", models.DateTimeField(verbose_name="time")),
                ("trade_date", models.DateField(verbose_name="trade date")),
                ("currency", models.CharField(max_length=3, verbose_name="currency")),
                (
                    "realized_pnl",
                    models.DecimalField(decimal_places=8, max_digits=26, verbose_name="realised P&L"),
                ),
                ("fee", models.BigIntegerField(verbose_name="fee")),
                ("exchange_fee", models.BigIntegerField(verbose_name="of which owed to MXV")),
                ("tax", models.BigIntegerField(default=0, verbose_name="taxes")),
                ("locked_until", models.DateField(blank=True, null=True)),
                ("posted_on", models.DateField(blank=True, null=True, verbose_name="posted on")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replacement",
                        to="orders.fill",
                    ),
                ),
                (
                    "reverses",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reversal",
                        to="orders.fill",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fills",
                        to="orders.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "fill",
                "verbose_name_plural": "fills",
            },
        ),
        migrations.CreateModel(
            name="Correction",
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
                            ("cancelled", "Cancelled by the exchange"),
                            ("corrected", "Corrected by the exchange"),
                            ("error", "The member's error"),
                        ],
                        max_length=9,
                        verbose_name="kind",
                    ),
                ),
                ("execution_id", models.CharField(max_length=128, verbose_name="id at the exchange")),
                ("refers_to", models.CharField(max_length=128, verbose_name="id of the trade")),
                ("quantity", models.PositiveIntegerField(default=0, verbose_name="new quantity")),
                (
                    "price",
                    models.DecimalField(
                        blank=True, decimal_places=8, max_digits=18, null=True, verbose_name="new price"
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("time", models.DateTimeField(verbose_name="time")),
                (
                    "by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
                (
                    "moved_to",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="moved to",
                    ),
                ),
                (
                    "fill",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="orders.fill",
                        verbose_name="fill",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrections",
                        to="orders.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "trade correction",
                "verbose_name_plural": "trade corrections",
            },
        ),
        migrations.CreateModel(
            name="Break",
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
                            ("unknown_order", "The exchange reports an order that we did not send"),
                            ("overfill", "The exchange filled more than was ordered"),
                            ("mismatch", "The exchange's report differs from the order"),
                            ("missing_fills", "The exchange reports more lots than it has sent fills for"),
                            ("forgotten", "The exchange no longer knows an order that it accepted"),
                            ("overclosed", "A closing or paired order traded before it could be withdrawn"),
                            (
                                "unprotected",
                                "The exchange refused what the portal asked to protect a position",
                            ),
                            ("correction", "The exchange changed a trade that is not on the account"),
                            ("unreadable", "A message from the exchange could not be booked"),
                            ("reconciliation", "MXV's file differs from our books"),
                        ],
                        max_length=16,
                        verbose_name="kind",
                    ),
                ),
                ("key", models.CharField(max_length=64)),
                ("evidence", models.TextField(verbose_name="evidence")),
                ("time", models.DateTimeField(verbose_name="time")),
                ("resolution", models.TextField(blank=True, verbose_name="resolution")),
                (
                    "resolved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="resolved by",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="orders.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "break",
                "verbose_name_plural": "breaks",
            },
        ),
        migrations.CreateModel(
            name="PositionLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "scope",
                    models.CharField(
                        choices=[("account", "Each account"), ("member", "All accounts together")],
                        max_length=7,
                        verbose_name="applies to",
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        blank=True,
                        help_text="Empty for all products together.",
                        max_length=8,
                        verbose_name="product",
                    ),
                ),
                (
                    "lots",
                    models.PositiveIntegerField(
                        blank=True, help_text="Empty to lift the limit.", null=True, verbose_name="lots"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("effective_until", models.DateField(blank=True, null=True, verbose_name="in force until")),
                ("reason", models.CharField(max_length=200, verbose_name="reason")),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        help_text="For an exception. Empty for every account.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
                (
                    "approved_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="approved by",
                    ),
                ),
            ],
            options={
                "verbose_name": "position limit",
                "verbose_name_plural": "position limits",
            },
        ),
        migrations.CreateModel(
            name="Step",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("working", "Working"),
                            ("unknown", "Unknown"),
                            ("filled", "Filled"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                            ("rejected", "Rejected by the exchange"),
                            ("denied", "Denied by us"),
                        ],
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("time", models.DateTimeField(verbose_name="time")),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="steps", to="orders.order"
                    ),
                ),
            ],
            options={
                "verbose_name": "step",
                "verbose_name_plural": "steps",
            },
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["account", "-id"], name="orders_of_account"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                condition=models.Q(("status__in", ["pending", "working", "unknown"])),
                fields=["account"],
                name="open_orders",
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                condition=models.Q(("reported_quantity__gt", models.F("filled_quantity"))),
                fields=["account"],
                name="orders_short_of_fills",
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(
                fields=("account", "client_order_id"), name="one_order_per_id"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="order",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="f7037dda7da4866d559a89ed4eb8be7cabb67f57",
                    operation="DELETE",
                    pgid="pgtrigger_kept_722f5",
                    table="orders_order",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.UniqueConstraint(fields=("ref",), name="one_instruction_per_ref"),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["queued", "sent"])),
                fields=("order", "state"),
                name="one_queued_and_one_in_flight",
            ),
        ),
        migrations.AddIndex(
            model_name="fill",
            index=models.Index(
                condition=models.Q(("posted_on", None)), fields=["account"], name="unposted_fills"
            ),
        ),
        migrations.AddIndex(
            model_name="fill",
            index=models.Index(
                condition=models.Q(("locked_until__isnull", False)),
                fields=["account", "locked_until"],
                name="locked_fills",
            ),
        ),
        migrations.AddConstraint(
            model_name="fill",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reverses", None)), fields=("order", "execution_id"), name="booked_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fill",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="5aeb662780918afb629755bf348808d4c8aeb7ad",
                    operation="DELETE",
                    pgid="pgtrigger_kept_6997f",
                    table="orders_fill",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fill",
            trigger=pgtrigger.compiler.Trigger(
                name="as_traded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."account_id" IS DISTINCT FROM (NEW."account_id") OR OLD."order_id" IS DISTINCT FROM (NEW."order_id") OR OLD."execution_id" IS DISTINCT FROM (NEW."execution_id") OR OLD."contract" IS DISTINCT FROM (NEW."contract") OR OLD."side" IS DISTINCT FROM (NEW."side") OR OLD."quantity" IS DISTINCT FROM (NEW."quantity") OR OLD."price" IS DISTINCT FROM (NEW."price") OR OLD."time" IS DISTINCT FROM (NEW."time") OR OLD."trade_date" IS DISTINCT FROM (NEW."trade_date") OR OLD."currency" IS DISTINCT FROM (NEW."currency") OR OLD."realized_pnl" IS DISTINCT FROM (NEW."realized_pnl") OR OLD."fee" IS DISTINCT FROM (NEW."fee") OR OLD."exchange_fee" IS DISTINCT FROM (NEW."exchange_fee") OR OLD."tax" IS DISTINCT FROM (NEW."tax") OR OLD."locked_until" IS DISTINCT FROM (NEW."locked_until") OR OLD."reverses_id" IS DISTINCT FROM (NEW."reverses_id") OR OLD."replaces_id" IS DISTINCT FROM (NEW."replaces_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="31ad11dde3162a07816423c76d6975c49e55374e",
                    operation="UPDATE",
                    pgid="pgtrigger_as_traded_29d30",
                    table="orders_fill",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fill",
            trigger=pgtrigger.compiler.Trigger(
                name="posted_once",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."posted_on" IS NOT NULL)',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="23708a3fda8bfabff486acd58c559d9c8d44be01",
                    operation="UPDATE",
                    pgid="pgtrigger_posted_once_a5265",
                    table="orders_fill",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="correction",
            constraint=models.UniqueConstraint(fields=("order", "execution_id"), name="corrected_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="36503dea22d1fdcb67bc244b5b7cc7463f823c75",
                    operation="DELETE",
                    pgid="pgtrigger_kept_d50e5",
                    table="orders_correction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="applied_once",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."fill_id" IS NOT NULL)',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="26aa8499897b0e22d82c48cb25488c015b4c8c02",
                    operation="UPDATE",
                    pgid="pgtrigger_applied_once_c13e0",
                    table="orders_correction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="break",
            constraint=models.UniqueConstraint(fields=("kind", "key"), name="one_break_per_cause"),
        ),
        migrations.AddConstraint(
            model_name="positionlimit",
            constraint=models.CheckConstraint(
                condition=models.Q(("scope", "account"), ("account", None), _connector="OR"),
                name="member_limit_names_no_account",
                violation_error_message="A limit on all accounts together names no account.",
            ),
        ),
        migrations.AddConstraint(
            model_name="positionlimit",
            constraint=models.CheckConstraint(
                condition=models.Q(("effective_until__gte", models.F("effective_from"))),
                name="limit_ends_after_it_starts",
                violation_error_message="The last day is before the first.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="positionlimit",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="22219ed744855299b1dc934073ff45644021b003",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2ce71",
                    table="orders_positionlimit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="positionlimit",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="1df98382e958af58076ea95eb98d401a584588c5",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_2dd38",
                    table="orders_positionlimit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="step",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="68da75d977cd0eaa32c5556c1d250d0637b6b7e3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_31782",
                    table="orders_step",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="step",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="eb3115f6d65f5a3bbbb27d40d93105f976bd0c3c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_bd207",
                    table="orders_step",
                    when="BEFORE",
                ),
            ),
        ),
    ]
