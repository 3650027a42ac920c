import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Application",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=64)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("submitted", "Awaiting review"),
                            ("asked", "Awaiting the applicant"),
                            ("behind", "Behind another application"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                        ],
                        max_length=10,
                        verbose_name="status",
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
                ("id_number", models.CharField(db_index=True, max_length=20, verbose_name="identity number")),
                ("date_of_birth", models.DateField(blank=True, null=True, verbose_name="date of birth")),
                (
                    "representative",
                    models.CharField(blank=True, max_length=200, verbose_name="legal representative"),
                ),
                ("address", models.CharField(max_length=300, verbose_name="postal address")),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail")),
                ("phone", models.CharField(max_length=20, verbose_name="phone")),
                (
                    "language",
                    models.CharField(
                        choices=[("vi", "Tiếng Việt"), ("en", "English")],
                        max_length=2,
                        verbose_name="language",
                    ),
                ),
                ("bank_name", models.CharField(max_length=100, verbose_name="bank")),
                ("bank_account_number", models.CharField(max_length=34, verbose_name="bank account number")),
                ("bank_holder", models.CharField(max_length=200, verbose_name="account holder")),
                ("password_hash", models.CharField(blank=True, max_length=128)),
                (
                    "disclosure_version",
                    models.CharField(max_length=20, verbose_name="risk disclosure accepted"),
                ),
                ("submitted_at", models.DateTimeField(verbose_name="submitted")),
                ("decided_at", models.DateTimeField(blank=True, null=True, verbose_name="decided")),
                (
                    "account",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.account",
                        verbose_name="account",
                    ),
                ),
            ],
            options={
                "verbose_name": "application",
                "verbose_name_plural": "applications",
            },
        ),
        migrations.CreateModel(
            name="Document",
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
                            ("front", "Identity document or business registration"),
                            ("back", "Back of the citizen id"),
                            ("portrait", "Photo of the applicant or representative"),
                            ("other", "Other document"),
                        ],
                        max_length=10,
                        verbose_name="document",
                    ),
                ),
                ("extension", models.CharField(max_length=3)),
                ("content", models.BinaryField()),
                ("time", models.DateTimeField(verbose_name="time")),
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="onboarding.application",
                    ),
                ),
            ],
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("submitted", "Application received"),
                            ("asked", "More information needed"),
                            ("answered", "Answer received"),
                            ("approved", "Application approved"),
                            ("declined", "Application declined"),
                        ],
                        max_length=10,
                        verbose_name="step",
                    ),
                ),
                ("text", models.TextField(blank=True, verbose_name="message")),
                ("time", models.DateTimeField(verbose_name="time")),
                ("mail_due_at", models.DateTimeField(db_index=True, null=True)),
                ("mail_attempts", models.PositiveSmallIntegerField(default=0)),
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="steps",
                        to="onboarding.application",
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="staff",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status__in", ["submitted", "asked"])),
                fields=("id_number",),
                name="one_live_application_per_identity",
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.CheckConstraint(
                condition=models.Q(("id_number__regex", "^[0-9A-Z]{6,20}$")),
                name="applicant_identity_is_normalized",
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.CheckConstraint(
                condition=models.Q(("status", "approved"), ("account", None), _connector="XOR"),
                name="approved_application_has_account",
            ),
        ),
    ]
