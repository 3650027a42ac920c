import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="FixMessage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField(verbose_name="time")),
                ("incoming", models.BooleanField(verbose_name="from the exchange")),
                ("type", models.TextField(verbose_name="kind")),
                ("ref", models.TextField(db_index=True, verbose_name="reference")),
                ("text", models.TextField(verbose_name="text")),
            ],
            options={
                "verbose_name": "FIX message",
                "verbose_name_plural": "FIX messages",
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fixmessage",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b286e3edf745406a991824c437004501c36c34a4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_09b26",
                    table="exchange_fixmessage",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fixmessage",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'Cannot truncate %', TG_TABLE_NAME;",
                    hash="b8c5ea8adc4851359fba7bcb1ea6593ecb1a247e",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_ae935",
                    table="exchange_fixmessage",
                    when="BEFORE",
                ),
            ),
        ),
    ]
