"""What `bank.suggestions` looks customers up by."""

from django.db import migrations

# A name's words in alphabetical order, without accents or a company's legal form. Null if none is left.
NAME_KEY = r"""
CREATE FUNCTION funding_name_key(name text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (
    SELECT string_agg(word, ' ' ORDER BY word COLLATE "C")
    FROM regexp_split_to_table(
        regexp_replace(
            lower(translate(regexp_replace(normalize(name, NFD), '[\u0300-\u036f]', '', 'g'), 'Đđ', 'dd')),
            '\m(cong ty|cty|ctcp|co phan|cp|trach nhiem huu han|tnhh|mot thanh vien|mtv|jsc|ltd)\M', '', 'g'),
        '[^a-z0-9]+') word
    WHERE word <> ''
)
"""

INDEXES = {
    "funding_names": "customers_customer (funding_name_key(name))",
    "funding_bank_accounts": "customers_bankaccount (number)",
}


class Migration(migrations.Migration):
    dependencies = [("funding", "0005_debits_payers_and_moves")]

    operations = [
        migrations.RunSQL([NAME_KEY], ["DROP FUNCTION funding_name_key"]),
        *(
            migrations.RunSQL(f"CREATE INDEX {name} ON {on}", f"DROP INDEX {name}")
            for name, on in INDEXES.items()
        ),
    ]
