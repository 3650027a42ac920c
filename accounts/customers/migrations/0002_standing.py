import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="StandingChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "before",
                    models.CharField(
                        choices=[
                            ("pending", "Awaiting MXV"),
                            ("active", "Active"),
                            ("restricted", "Restricted"),
                            ("frozen", "Frozen"),
                            ("closed", "Account closed"),
                        ],
                        max_length=10,
                        verbose_name="status before",
                    ),
                ),
                (
                    "after",
                    models.CharField(
                        choices=[
                            ("pending", "Awaiting MXV"),
                            ("active", "Active"),
                            ("restricted", "Restricted"),
                            ("frozen", "Frozen"),
                            ("closed", "Account closed"),
                        ],
                        max_length=10,
                        verbose_name="status after",
                    ),
                ),
                ("reason", models.CharField(max_length=200, verbose_name="reason")),
                ("time", models.DateTimeField(verbose_name="time")),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.RemoveConstraint(
            model_name="account",
            name="active_account_is_registered",
        ),
        migrations.AlterField(
            model_name="account",
            name="status",
            field=models.CharField(
                choices=[
                    ("pending", "Awaiting MXV"),
                    ("active", "Active"),
                    ("restricted", "Restricted"),
                    ("frozen", "Frozen"),
                    ("closed", "Account closed"),
                ],
                max_length=10,
                verbose_name="status",
            ),
        ),
        migrations.AddConstraint(
            model_name="account",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("exchange_id", ""), ("status__in", ["active", "restricted"]), _negated=True
                ),
                name="active_account_is_registered",
            ),
        ),
        migrations.AddField(
            model_name="standingchange",
            name="account",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="standing_changes",
                to="customers.account",
            ),
        ),
        migrations.AddField(
            model_name="standingchange",
            name="by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="staff",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e34c284dde7ac6d84a94e9472a89173d18307187",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_80a42",
                    table="customers_standingchange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standingchange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="f82c8b575ee2844b380233d95175bab66943db00",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_e6b6f",
                    table="customers_standingchange",
                    when="BEFORE",
                ),
            ),
        ),
    ]
