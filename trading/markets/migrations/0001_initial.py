from decimal import Decimal

import django.core.serializers.json
import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ContractDate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("contract", models.CharField(max_length=16, verbose_name="contract")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("first_notice", "First notice"),
                            ("last_trading", "Last trading"),
                            ("registration", "Delivery registration"),
                            ("long", "Deadline for long positions"),
                            ("short", "Deadline for short positions"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("day", models.DateField(verbose_name="date")),
            ],
            options={
                "verbose_name": "contract date",
                "verbose_name_plural": "contract dates",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CrossMargin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("product", models.CharField(max_length=8, verbose_name="product")),
                ("other_product", models.CharField(max_length=8, verbose_name="against")),
                (
                    "lots",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MinValueValidator(1)], verbose_name="lots"
                    ),
                ),
                (
                    "other_lots",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MinValueValidator(1)], verbose_name="against lots"
                    ),
                ),
                (
                    "credit_percent",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(95),
                        ],
                        verbose_name="percent of margin waived",
                    ),
                ),
            ],
            options={
                "verbose_name": "cross margin",
                "verbose_name_plural": "cross margins",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CurrencyRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("currency", models.CharField(max_length=3, verbose_name="currency")),
                (
                    "conversion",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="conversion rate",
                    ),
                ),
                (
                    "profit",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="payment rate for a profit",
                    ),
                ),
                (
                    "loss",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="payment rate for a loss",
                    ),
                ),
            ],
            options={
                "verbose_name": "exchange rate",
                "verbose_name_plural": "exchange rates",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(max_length=200, verbose_name="reference")),
                ("table", models.CharField(max_length=16, verbose_name="changes")),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("rows", models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("confirmed_at", models.DateTimeField(blank=True, null=True, verbose_name="confirmed")),
            ],
            options={
                "verbose_name": "decision",
                "verbose_name_plural": "decisions",
            },
        ),
        migrations.CreateModel(
            name="Holiday",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                (
                    "calendar",
                    models.CharField(
                        choices=[
                            ("US", "United States"),
                            ("UK", "United Kingdom"),
                            ("Japan", "Japan"),
                            ("Singapore", "Singapore"),
                            ("Malaysia", "Malaysia"),
                            ("Vietnam", "Vietnam"),
                        ],
                        max_length=9,
                        verbose_name="calendar",
                    ),
                ),
                ("day", models.DateField(verbose_name="date")),
                ("is_holiday", models.BooleanField(verbose_name="is a holiday")),
            ],
            options={
                "verbose_name": "holiday",
                "verbose_name_plural": "holidays",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="InitialMargin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("product", models.CharField(max_length=8, verbose_name="product")),
                (
                    "amount",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="per lot, in the product's currency",
                    ),
                ),
            ],
            options={
                "verbose_name": "initial margin",
                "verbose_name_plural": "initial margins",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LastQuote",
            fields=[
                ("contract", models.CharField(max_length=16, primary_key=True, serialize=False)),
                ("quote", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="LimitExpansion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("group", models.CharField(max_length=16, verbose_name="product")),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("raises", models.PositiveSmallIntegerField(verbose_name="times raised")),
                (
                    "expanded_day",
                    models.PositiveSmallIntegerField(verbose_name="day under the expanded limit"),
                ),
            ],
            options={
                "verbose_name": "limit expansion",
                "verbose_name_plural": "limit expansions",
            },
        ),
        migrations.CreateModel(
            name="Listing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("product", models.CharField(max_length=8, verbose_name="product")),
                ("is_traded", models.BooleanField(verbose_name="is traded")),
            ],
            options={
                "verbose_name": "listing",
                "verbose_name_plural": "listings",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Measure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("product", models.CharField(blank=True, max_length=8, verbose_name="product")),
                (
                    "mode",
                    models.CharField(
                        choices=[
                            ("halted", "Halted"),
                            ("closing_only", "Closing orders only"),
                            ("normal", "Normal trading"),
                        ],
                        max_length=12,
                        verbose_name="status",
                    ),
                ),
                (
                    "cancelled_orders",
                    models.BooleanField(default=False, verbose_name="working orders cancelled"),
                ),
                ("time", models.DateTimeField(verbose_name="time")),
                ("reason", models.CharField(max_length=200, verbose_name="reason")),
            ],
            options={
                "verbose_name": "halt or measure",
                "verbose_name_plural": "halts and measures",
            },
        ),
        migrations.CreateModel(
            name="PriceLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("product", models.CharField(max_length=8, verbose_name="product")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("none", "No limit"),
                            ("amount", "In the quote unit"),
                            ("percent", "Percent of the settlement price"),
                            ("expanding", "In the quote unit, expanding from day to day"),
                            ("stages", "Percent, widened after a notice and a pause"),
                            ("halt", "Percent, lifted after a halt"),
                            ("cooling", "Percent, lifted after cooling off"),
                            ("levels", "Percent, in three levels"),
                            ("dynamic", "Dynamic, with no daily band"),
                        ],
                        max_length=9,
                        verbose_name="kind",
                    ),
                ),
                (
                    "size",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="limit",
                    ),
                ),
                (
                    "second",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="expanded limit",
                    ),
                ),
                (
                    "third",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="third level",
                    ),
                ),
                (
                    "exemption",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("delivery", "From two business days before the contract month"),
                            ("current_month", "In the contract month"),
                            ("last_day", "On the last trading day"),
                        ],
                        max_length=16,
                        verbose_name="lifted",
                    ),
                ),
                ("group", models.CharField(blank=True, max_length=16, verbose_name="expands with")),
            ],
            options={
                "verbose_name": "price limit",
                "verbose_name_plural": "price limits",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ProductPolicy",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("product", models.CharField(max_length=8, verbose_name="product")),
                (
                    "individual_factor",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="factor for individuals",
                    ),
                ),
                (
                    "organization_factor",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="factor for organisations",
                    ),
                ),
                (
                    "order_limit_lots",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="order limit",
                    ),
                ),
                (
                    "delivery_margin_percent",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="delivery margin, in percent of initial margin",
                    ),
                ),
                (
                    "delivery_limit_lots",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="delivery limit"),
                ),
            ],
            options={
                "verbose_name": "product's own policy",
                "verbose_name_plural": "products' own policies",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="RiskPolicy",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                (
                    "individual_factor",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="factor for individuals",
                    ),
                ),
                (
                    "organization_factor",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="factor for organisations",
                    ),
                ),
                (
                    "warning_percent",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Warning level",
                    ),
                ),
                (
                    "call_percent",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Call level",
                    ),
                ),
                (
                    "cancel_percent",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Cancel level",
                    ),
                ),
                (
                    "liquidate_percent",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Liquidation level",
                    ),
                ),
                (
                    "grace_minutes",
                    models.PositiveSmallIntegerField(verbose_name="minutes before a forced close"),
                ),
                (
                    "closes_in_a_row",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="day closes under the call level",
                    ),
                ),
                ("closes_by_itself", models.BooleanField(verbose_name="forced closes need no risk officer")),
                (
                    "order_limit_lots",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MinValueValidator(1)], verbose_name="order limit"
                    ),
                ),
                ("position_limit_lots", models.PositiveIntegerField(verbose_name="position limit")),
                (
                    "closing_only_minutes",
                    models.PositiveSmallIntegerField(
                        verbose_name="minutes of closing only before a close-out"
                    ),
                ),
                (
                    "strict_expiry",
                    models.BooleanField(verbose_name="close out by the letter of Art. 14.2 and 36.10"),
                ),
                (
                    "delivery_margin_percent",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.0001"))],
                        verbose_name="delivery margin, in percent of initial margin",
                    ),
                ),
                ("delivery_limit_lots", models.PositiveIntegerField(verbose_name="delivery limit")),
            ],
            options={
                "verbose_name": "risk policy",
                "verbose_name_plural": "risk policies",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SettlementPrice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("contract", models.CharField(max_length=16, verbose_name="contract")),
                ("trade_date", models.DateField(verbose_name="trade date")),
                ("price", models.DecimalField(decimal_places=8, max_digits=18, verbose_name="price")),
            ],
            options={
                "verbose_name": "settlement price",
                "verbose_name_plural": "settlement prices",
            },
        ),
        migrations.CreateModel(
            name="TaxRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("per_lot", models.PositiveIntegerField(verbose_name="dong per lot")),
                (
                    "fee_percent",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="percent of the fee",
                    ),
                ),
                (
                    "value_percent",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="percent of the contract's value",
                    ),
                ),
            ],
            options={
                "verbose_name": "taxes and charges",
                "verbose_name_plural": "taxes and charges",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TradingFee",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("product", models.CharField(max_length=8, verbose_name="product")),
                ("total", models.PositiveIntegerField(verbose_name="fee")),
                ("exchange", models.PositiveIntegerField(verbose_name="of which owed to MXV")),
            ],
            options={
                "verbose_name": "fee",
                "verbose_name_plural": "fees",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TradingHours",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("source", models.CharField(max_length=200, verbose_name="source")),
                ("product", models.CharField(max_length=8, verbose_name="product")),
                (
                    "sessions",
                    models.CharField(
                        help_text="In the venue's time, such as: eve 19:00-07:45, 08:30-13:20. “eve” opens the day before.",
                        max_length=120,
                        verbose_name="sessions",
                    ),
                ),
                ("effective_until", models.DateField(blank=True, null=True, verbose_name="in force until")),
            ],
            options={
                "verbose_name": "trading hours",
                "verbose_name_plural": "trading hours",
                "abstract": False,
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractdate",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ac3a9546f8bf6a410408e9cb05ba6f0b5614f37e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_91182",
                    table="markets_contractdate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractdate",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="23d78c25393bdc89ab57a2f19407b8f05257c058",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_bb85a",
                    table="markets_contractdate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="crossmargin",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a06688da65b4f8444ba1c5fc40952c8090b78edd",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_32158",
                    table="markets_crossmargin",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="crossmargin",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="71a40f48a9dd352cdaf53506fe4ccba292f76b0d",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_86cff",
                    table="markets_crossmargin",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="currencyrate",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="1ae4ebcbe5c3e2bce9d45b209095878878a8ccb8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_086f4",
                    table="markets_currencyrate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="currencyrate",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="a513bf3a00fa05bbbd32be1f94fe5b1810fa72b4",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_e74f8",
                    table="markets_currencyrate",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="decision",
            name="confirmed_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="confirmed by",
            ),
        ),
        migrations.AddField(
            model_name="decision",
            name="entered_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="entered by",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="holiday",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="111982e7cf453974384c075a67889ee0194c93a8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2d9ff",
                    table="markets_holiday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="holiday",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="71a8dd834bd0c8d3e360592c05f89db2b92a9bb7",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_4d13f",
                    table="markets_holiday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="initialmargin",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7d4c371af458ba54c2691b30dbeab35254be3902",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_99486",
                    table="markets_initialmargin",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="initialmargin",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="8f101193d9d03a45f2dd91cc7f153320fb2a4273",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_502a2",
                    table="markets_initialmargin",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="limitexpansion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a8ef6318256a3b4e5728320675f9904feeb5e58e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f9e36",
                    table="markets_limitexpansion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="limitexpansion",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="e88ad21cf60c54e35f7284d6fa817173cb1a5e65",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_c6bb5",
                    table="markets_limitexpansion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listing",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="dfdfe78d44df2fb3764a590bba86670181c5cf88",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b455f",
                    table="markets_listing",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listing",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="2c59ad8b5f046b217bc93bd1b96cc2590070a107",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_dcdfa",
                    table="markets_listing",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="measure",
            name="by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="entered by",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pricelimit",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="30f49834e0ff6092173de6c29f9f37f61502327f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_bd1c4",
                    table="markets_pricelimit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="pricelimit",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="d4b4823e53fff6580a665e193d8f46da7e5ecca2",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_ca3ca",
                    table="markets_pricelimit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="productpolicy",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="d80ee9da94eb53023d1c06aa08f6c3f625cb1c7e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_79ec1",
                    table="markets_productpolicy",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="productpolicy",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="c34900d2c6e6d67d42e3cd2efd965c073ab95866",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_a29f3",
                    table="markets_productpolicy",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="riskpolicy",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="db5a16d24d4125ea68a188228eaabf7fda58a252",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_8d219",
                    table="markets_riskpolicy",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="riskpolicy",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="1483a2a407e2f65e6a6a592acd59ec9804454e51",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_2c19e",
                    table="markets_riskpolicy",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="settlementprice",
            constraint=models.UniqueConstraint(
                fields=("contract", "trade_date"), name="one_settlement_a_day"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="taxrate",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="349d3f979ae6fa499535bc1ef1d1070363d598ad",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_02ac2",
                    table="markets_taxrate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="taxrate",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="98c2f8ab41d9cbaee1ed7f5370e18d61496940b0",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_baf95",
                    table="markets_taxrate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tradingfee",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="cd18fd2b2f00c6c9cf1074388265d4ec898685d3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b8c25",
                    table="markets_tradingfee",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tradingfee",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="48125534beb69c39a96932b1530100a4c5f74a74",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7f42d",
                    table="markets_tradingfee",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tradinghours",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0168bd68fa9b7976b0e6d3121ecfd2e059afe1c4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_956cb",
                    table="markets_tradinghours",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tradinghours",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="e7fbef91947f1bb9162cb4f504df0e24f17cc1c9",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_68045",
                    table="markets_tradinghours",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="decision",
            trigger=pgtrigger.compiler.Trigger(
                name="confirmed_once",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."confirmed_at" IS NOT NULL)',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="95169488569ada15f2405b589f8588107ad46b6c",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_confirmed_once_d9d5f",
                    table="markets_decision",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measure",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="183690480a4c06f195a785a2e9b254a75239fa99",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f401e",
                    table="markets_measure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measure",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="09b85d524424f4ed1a12cd9204c094d3d43a7860",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_8295e",
                    table="markets_measure",
                    when="BEFORE",
                ),
            ),
        ),
    ]
