import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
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
                    models.DecimalField(decimal_places=4, max_digits=14, verbose_name="conversion rate"),
                ),
                (
                    "profit",
                    models.DecimalField(
                        decimal_places=4, max_digits=14, verbose_name="payment rate for a profit"
                    ),
                ),
                (
                    "loss",
                    models.DecimalField(
                        decimal_places=4, max_digits=14, verbose_name="payment rate for a loss"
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
                        decimal_places=4, max_digits=14, verbose_name="per lot, in the product's currency"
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
                            ("amount", "In the quote unit"),
                            ("percent", "Percent of the settlement price"),
                            ("dynamic", "Dynamic, with no daily band"),
                            ("none", "No limit"),
                        ],
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                ("size", models.DecimalField(decimal_places=4, max_digits=14, verbose_name="limit")),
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
            ],
            options={
                "verbose_name": "price limit",
                "verbose_name_plural": "price limits",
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
                        decimal_places=4, max_digits=14, verbose_name="factor for individuals"
                    ),
                ),
                (
                    "organization_factor",
                    models.DecimalField(
                        decimal_places=4, max_digits=14, verbose_name="factor for organisations"
                    ),
                ),
                (
                    "call_percent",
                    models.DecimalField(decimal_places=4, max_digits=14, verbose_name="Call level"),
                ),
                (
                    "cancel_percent",
                    models.DecimalField(decimal_places=4, max_digits=14, verbose_name="Cancel level"),
                ),
                (
                    "liquidate_percent",
                    models.DecimalField(decimal_places=4, max_digits=14, verbose_name="Liquidation level"),
                ),
                ("order_limit_lots", models.PositiveIntegerField(verbose_name="order limit")),
                ("position_limit_lots", models.PositiveIntegerField(verbose_name="position limit")),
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
    ]
