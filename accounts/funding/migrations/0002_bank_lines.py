import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0001_initial"),
        ("funding", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AlterField(
            model_name="deposit",
            name="confirmed_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="confirmed by",
            ),
        ),
        migrations.CreateModel(
            name="BankStatement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="file")),
                ("content", models.BinaryField()),
                ("uploaded_at", models.DateTimeField()),
                ("imported_at", models.DateTimeField(blank=True, null=True, verbose_name="imported")),
                ("report", models.JSONField(default=dict)),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="uploaded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "bank statement",
                "verbose_name_plural": "bank statements",
            },
        ),
        migrations.CreateModel(
            name="BankLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[("statement", "Bank statement"), ("webhook", "Webhook")],
                        max_length=9,
                        verbose_name="source",
                    ),
                ),
                ("date", models.DateField(db_index=True, verbose_name="date")),
                ("clock", models.CharField(blank=True, max_length=8, verbose_name="time at the bank")),
                ("amount", models.BigIntegerField(verbose_name="amount")),
                ("memo", models.TextField(blank=True, verbose_name="memo")),
                (
                    "reference",
                    models.CharField(blank=True, db_index=True, max_length=64, verbose_name="bank reference"),
                ),
                (
                    "balance",
                    models.BigIntegerField(blank=True, null=True, verbose_name="balance at the bank"),
                ),
                ("time", models.DateTimeField(verbose_name="recorded")),
                (
                    "finding",
                    models.CharField(
                        choices=[
                            ("matched", "The memo names one account"),
                            ("no_account", "No account number in the memo"),
                            ("unknown_account", "No account has the number in the memo"),
                            ("several_accounts", "Several account numbers in the memo"),
                            ("doubtful", "Resembles a transfer already recorded"),
                            ("by_hand", "Already confirmed by hand"),
                            ("by_webhook", "Already reported by the webhook"),
                            ("by_statement", "Already imported from a statement"),
                        ],
                        max_length=16,
                        verbose_name="finding",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("credited", "Credited"),
                            ("known", "Already known"),
                            ("set_aside", "Set aside"),
                        ],
                        default="waiting",
                        max_length=9,
                        verbose_name="status",
                    ),
                ),
                ("resembles", models.CharField(blank=True, max_length=64, verbose_name="resembles")),
                ("decided_at", models.DateTimeField(blank=True, null=True, verbose_name="decided")),
                ("reason", models.CharField(blank=True, max_length=200, verbose_name="reason")),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="decided by",
                    ),
                ),
                (
                    "deposit",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="line",
                        to="funding.deposit",
                    ),
                ),
                (
                    "twin",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="echo",
                        to="funding.bankline",
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="funding.bankstatement",
                        verbose_name="bank statement",
                    ),
                ),
            ],
            options={
                "verbose_name": "bank line",
                "verbose_name_plural": "bank lines",
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankstatement",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."imported_at" IS NOT NULL)',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="bd4a893040e92ac530cd2d48418dfe01ba928aeb",
                    operation="DELETE",
                    pgid="pgtrigger_kept_045af",
                    table="funding_bankstatement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="bankline",
            index=models.Index(
                condition=models.Q(("status", "waiting")), fields=["id"], name="waiting_bank_lines"
            ),
        ),
        migrations.AddConstraint(
            model_name="bankline",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount__gt", 0)), name="bank_line_is_positive"
            ),
        ),
        migrations.AddConstraint(
            model_name="bankline",
            constraint=models.CheckConstraint(
                condition=models.Q(("deposit", None), ("status", "credited"), _negated=True),
                name="credited_line_has_a_deposit",
            ),
        ),
        migrations.AddConstraint(
            model_name="bankline",
            constraint=models.UniqueConstraint(
                condition=models.Q(("source", "webhook")),
                fields=("reference",),
                name="one_line_per_webhook_reference",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankline",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="57d75ad574c44f4349bc38b269dba59199334c6a",
                    operation="DELETE",
                    pgid="pgtrigger_kept_69792",
                    table="funding_bankline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankline",
            trigger=pgtrigger.compiler.Trigger(
                name="credited_once",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"status\" IN ('credited', 'known'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="7633d1f5326645be680bbfed9719574f63cab704",
                    operation="UPDATE",
                    pgid="pgtrigger_credited_once_caf55",
                    table="funding_bankline",
                    when="BEFORE",
                ),
            ),
        ),
    ]
