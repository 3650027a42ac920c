"""The triggers that write the audit trail. They stand on other apps' tables, so no model declares them."""

from django.db import migrations

# Arguments: the subject, the column that gives `row`, and the columns that are left out.
FUNCTION = r"""
CREATE FUNCTION controls_audit() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    subject text := TG_ARGV[0];
    left_out text[] := TG_ARGV[2]::text[] || '{id}';
    was jsonb := coalesce(to_jsonb(OLD), '{}');
    now_is jsonb := coalesce(to_jsonb(NEW), '{}');
    whole jsonb := was || now_is;
    row_id bigint := whole ->> TG_ARGV[1];
    names jsonb := '{}';
    before jsonb;
    after jsonb;
BEGIN
    SELECT coalesce(jsonb_object_agg(key, was -> key) FILTER (WHERE was ? key), '{}'),
           coalesce(jsonb_object_agg(key, now_is -> key) FILTER (WHERE now_is ? key), '{}')
    INTO before, after
    FROM jsonb_object_keys(whole - left_out) AS key
    WHERE CASE WHEN TG_OP = 'UPDATE' THEN was -> key <> now_is -> key ELSE whole ->> key <> '' END;
    IF was -> 'password' <> now_is -> 'password' THEN
        after := after || '{"password": "(changed)"}';
    END IF;
    IF before = after THEN
        RETURN NULL;
    END IF;

    IF whole ? 'group_id' THEN
        names := jsonb_build_object('group', (SELECT name FROM auth_group WHERE id = (whole ->> 'group_id')::int));
    END IF;
    IF whole ? 'permission_id' THEN
        names := names || jsonb_build_object(
            'permission', (SELECT codename FROM auth_permission WHERE id = (whole ->> 'permission_id')::int));
    END IF;

    INSERT INTO controls_auditevent (time, by_id, account_id, subject, "row", name, verb, before, after)
    VALUES (
        clock_timestamp() + coalesce((SELECT "offset" FROM core_clockoffset), '0'),
        substring(left(current_query(), 32) FROM '^/\*by ([0-9]+)\*/')::bigint,
        CASE
            WHEN subject = 'account' THEN row_id
            WHEN subject IN ('customer', 'bank_account') THEN
                (SELECT id FROM customers_account WHERE customer_id = row_id)
            WHEN subject IN ('login', 'second_factor') THEN
                (SELECT a.id FROM customers_account a JOIN customers_customer c ON c.id = a.customer_id
                 WHERE c.user_id = row_id)
            ELSE (whole ->> 'account_id')::bigint
        END,
        subject,
        row_id,
        coalesce(
            whole ->> 'username', whole ->> 'name', whole ->> 'number',
            (SELECT username FROM users_user WHERE id = (whole ->> 'user_id')::bigint),
            names ->> 'group', '#' || row_id),
        lower(TG_OP),
        CASE WHEN TG_OP = 'DELETE' THEN before || names ELSE before END,
        CASE WHEN TG_OP = 'DELETE' THEN after ELSE after || names END
    );
    RETURN NULL;
END $$
"""

# An account's cash and version change with every order and fill. A statement that names no listed column
# does not fire the trigger at all.
WATCHED = [
    (
        "customers_account",
        "account",
        "id",
        "cash,version",
        "OF customer_id, number, status, exchange_id, opened_at, opened_by_id",
    ),
    ("customers_customer", "customer", "id", "", ""),
    ("customers_bankaccount", "bank_account", "customer_id", "", ""),
    ("users_user", "login", "id", "password,last_login", ""),
    ("users_secondfactor", "second_factor", "user_id", "secret,last_step", "OF confirmed"),
    ("users_user_groups", "grant", "user_id", "", ""),
    ("users_user_user_permissions", "grant", "user_id", "", ""),
    ("controls_agent", "grant", "user_id", "", ""),
    ("auth_group", "group", "id", "", ""),
    ("auth_group_permissions", "group", "group_id", "", ""),
    ("controls_broker", "broker", "id", "", ""),
    ("funding_withdrawal", "withdrawal", "id", "idempotency_key", ""),
    ("controls_proposal", "proposal", "id", "subject", ""),
]


class Migration(migrations.Migration):
    dependencies = [
        ("controls", "0002_brokers_and_audit_trail"),
        ("core", "0001_initial"),
        ("users", "0002_second_factors_and_devices"),
    ]

    operations = [
        migrations.RunSQL([FUNCTION], ["DROP FUNCTION controls_audit"]),
        *(
            migrations.RunSQL(
                f"CREATE TRIGGER audit AFTER INSERT OR DELETE OR UPDATE {columns} ON {table} "
                f"FOR EACH ROW EXECUTE FUNCTION controls_audit('{subject}', '{row}', '{{{left_out}}}')",
                f"DROP TRIGGER audit ON {table}",
            )
            for table, subject, row, left_out, columns in WATCHED
        ),
    ]
