from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("orders", "0006_order_recovery")]

    operations = [
        migrations.RunSQL(
            "UPDATE orders_break SET last_time = time, account_id = (SELECT account_id FROM orders_order WHERE id = order_id)",
            migrations.RunSQL.noop,
        )
    ]
