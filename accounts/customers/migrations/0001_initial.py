import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Customer",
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
                        choices=[("individual", "Individual"), ("organization", "Organisation")],
                        max_length=12,
                        verbose_name="kind of customer",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "id_kind",
                    models.CharField(
                        choices=[
                            ("citizen_id", "Citizen id"),
                            ("passport", "Passport"),
                            ("business_registration", "Business registration"),
                        ],
                        max_length=21,
                        verbose_name="identity document",
                    ),
                ),
                ("id_number", models.CharField(max_length=20, verbose_name="identity number")),
                ("date_of_birth", models.DateField(blank=True, null=True, verbose_name="date of birth")),
                ("phone", models.CharField(blank=True, max_length=20, verbose_name="phone")),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="login",
                    ),
                ),
            ],
            options={
                "verbose_name": "customer",
                "verbose_name_plural": "customers",
            },
        ),
        migrations.CreateModel(
            name="BankAccount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("bank_name", models.CharField(max_length=100, verbose_name="bank")),
                ("number", models.CharField(max_length=34, verbose_name="bank account number")),
                (
                    "customer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bank_account",
                        to="customers.customer",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Account",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=11, unique=True, verbose_name="account number")),
                (
                    "status",
                    models.CharField(
                        choices=[("pending", "Awaiting MXV"), ("active", "Active"), ("frozen", "Frozen")],
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "exchange_id",
                    models.CharField(blank=True, max_length=64, verbose_name="id at the exchange"),
                ),
                (
                    "cash",
                    models.BigIntegerField(
                        default=0, help_text="The sum of its postings in the ledger.", verbose_name="cash"
                    ),
                ),
                ("version", models.BigIntegerField(default=0, editable=False)),
                ("opened_at", models.DateTimeField(verbose_name="opened")),
                (
                    "opened_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="opened by",
                    ),
                ),
                (
                    "customer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "account",
                "verbose_name_plural": "accounts",
            },
        ),
        migrations.AddConstraint(
            model_name="customer",
            constraint=models.UniqueConstraint(fields=("id_number",), name="one_customer_per_identity"),
        ),
        migrations.AddConstraint(
            model_name="customer",
            constraint=models.CheckConstraint(
                condition=models.Q(("id_number__regex", "^[0-9A-Z]{6,20}$")), name="identity_is_normalized"
            ),
        ),
        migrations.AddConstraint(
            model_name="account",
            constraint=models.UniqueConstraint(
                condition=models.Q(("exchange_id", ""), _negated=True),
                fields=("exchange_id",),
                name="one_account_per_exchange_id",
            ),
        ),
        migrations.AddConstraint(
            model_name="account",
            constraint=models.CheckConstraint(
                condition=models.Q(("exchange_id", ""), ("status", "active"), _negated=True),
                name="active_account_is_registered",
            ),
        ),
    ]
