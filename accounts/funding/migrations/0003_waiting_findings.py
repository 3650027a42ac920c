from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("funding", "0002_bank_lines"),
    ]

    operations = [
        migrations.AlterField(
            model_name="bankline",
            name="finding",
            field=models.CharField(
                choices=[
                    ("matched", "The memo names one account"),
                    ("no_account", "No account number in the memo"),
                    ("unknown_account", "No account has the number in the memo"),
                    ("several_accounts", "Several account numbers in the memo"),
                    ("closed_account", "The account in the memo is closed"),
                    ("before_move", "It may be in the balance that was moved in"),
                    ("doubtful", "Resembles a transfer already recorded"),
                    ("by_hand", "Already confirmed by hand"),
                    ("by_webhook", "Already reported by the webhook"),
                    ("by_statement", "Already imported from a statement"),
                ],
                max_length=16,
                verbose_name="finding",
            ),
        ),
    ]
