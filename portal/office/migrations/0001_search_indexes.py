"""What `search.matching` needs. The indexes serve only the back office, so it keeps them."""

from django.db import migrations

WORDS = r"""
CREATE FUNCTION office_words(name text) RETURNS tsvector LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN to_tsvector('simple', regexp_replace(
    translate(regexp_replace(normalize(name, NFD), '[\u0300-\u036f]', '', 'g'), 'Đđ', 'dd'),
    '[[:punct:]]', ' ', 'g'))
"""

INDEXES = {
    "office_names": "customers_customer USING gin (office_words(name))",
    "office_phones": "customers_customer (phone)",
    "office_emails": "users_user (upper(email))",
}


class Migration(migrations.Migration):
    dependencies = [("customers", "0001_initial")]

    operations = [
        migrations.RunSQL([WORDS], ["DROP FUNCTION office_words"]),
        *(
            migrations.RunSQL(f"CREATE INDEX {name} ON {on}", f"DROP INDEX {name}")
            for name, on in INDEXES.items()
        ),
    ]
