"""Each look at the outbox passes over its dead rows, and by default those may be a fifth of all it has had."""

from django.db import migrations

OPTIONS = {
    "autovacuum_vacuum_scale_factor": 0,
    "autovacuum_vacuum_threshold": 100_000,
    "vacuum_index_cleanup": "on",
}


class Migration(migrations.Migration):
    dependencies = [("orders", "0003_answered_at")]

    operations = [
        migrations.RunSQL(
            f"ALTER TABLE orders_instruction SET ({', '.join(f'{k} = {v}' for k, v in OPTIONS.items())})",
            f"ALTER TABLE orders_instruction RESET ({', '.join(OPTIONS)})",
        )
    ]
