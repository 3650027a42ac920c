import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        ("funding", "0004_adjustments_and_payment_lists"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Proposal",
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
                            ("deposit", "Deposit confirmed by hand"),
                            ("bank_line", "Bank line assigned by hand"),
                            ("withdrawal", "Payment of a withdrawal"),
                            ("return", "Withdrawal returned"),
                            ("adjustment", "Adjustment"),
                            ("bank_account", "Change of bank account"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("subject", models.CharField(max_length=64)),
                ("amount", models.BigIntegerField(blank=True, null=True, verbose_name="amount")),
                (
                    "bank_reference",
                    models.CharField(blank=True, max_length=64, verbose_name="bank reference"),
                ),
                (
                    "separate",
                    models.BooleanField(default=False, verbose_name="said to be a separate transfer"),
                ),
                (
                    "against",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("bank", "The bank: a transfer was recorded wrongly"),
                            ("fees_earned", "The member's earnings: a refund or a charge"),
                        ],
                        max_length=16,
                        verbose_name="other side",
                    ),
                ),
                ("bank_name", models.CharField(blank=True, max_length=100, verbose_name="bank")),
                (
                    "bank_account_number",
                    models.CharField(blank=True, max_length=34, verbose_name="bank account number"),
                ),
                ("reason", models.CharField(blank=True, max_length=200, verbose_name="reason")),
                ("time", models.DateTimeField(verbose_name="time")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("dropped", "Dropped"),
                        ],
                        default="waiting",
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                ("decided_at", models.DateTimeField(blank=True, null=True, verbose_name="decided")),
                (
                    "objection",
                    models.CharField(blank=True, max_length=200, verbose_name="why it was not approved"),
                ),
                (
                    "account",
                    models.ForeignKey(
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
                    "line",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="funding.bankline",
                        verbose_name="bank line",
                    ),
                ),
                (
                    "proposed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="proposed by",
                    ),
                ),
                (
                    "withdrawal",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="funding.withdrawal",
                        verbose_name="withdrawal",
                    ),
                ),
            ],
            options={
                "verbose_name": "proposal",
                "verbose_name_plural": "proposals",
                "indexes": [models.Index(fields=["subject"], name="proposals_by_subject")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("status__in", ["waiting", "dropped"]),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("proposed_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="decided_by_a_second_person",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("status", "waiting")),
                        fields=("kind", "subject"),
                        name="one_waiting_proposal",
                    ),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="846a78d6a84ce9899b0ebc47a0d7491d8c7986ef",
                    operation="DELETE",
                    pgid="pgtrigger_kept_cdb46",
                    table="controls_proposal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="proposal",
            trigger=pgtrigger.compiler.Trigger(
                name="only_decided_and_only_once",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.status <> 'waiting' OR to_jsonb(OLD) - 'status' - 'decided_at' - 'decided_by_id' - 'objection' <> to_jsonb(NEW) - 'status' - 'decided_at' - 'decided_by_id' - 'objection')",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="4df93bbeb452fb2aad871dfe75359ba05d00eeb2",
                    operation="UPDATE",
                    pgid="pgtrigger_only_decided_and_only_once_67ef2",
                    table="controls_proposal",
                    when="BEFORE",
                ),
            ),
        ),
    ]
