"""Times the lists at 100,000 accounts. Not in the suite: `pytest -s tests/portal/office/scale.py`."""

import time

from django.db import connection
from django.urls import reverse

from accounts.controls.models import AuditEvent
from accounts.customers.models import Account
from accounts.funding.models import Deposit
from portal.office.cells import list_of, page_of

FILL = """
SET LOCAL session_replication_role = replica;
INSERT INTO users_user (id, password, is_superuser, username, first_name, last_name, email, is_staff,
    is_active, date_joined, language)
SELECT n, '!', false, '999C' || lpad(n::text, 7, '0'), '', '', n || '@example.invalid', false, true,
    now(), 'vi' FROM generate_series(1001, 101000) n;
INSERT INTO customers_customer (id, user_id, kind, name, id_kind, id_number, phone)
SELECT n, n, 'individual',
    ('{{Nguyễn,Trần,Lê,Phạm,Đỗ,Vũ,Hoàng}}'::text[])[1 + n % 7] || (' Văn ') ||
    ('{{Mẫu,Thử,Ví Dụ,Giả Định,Tập}}'::text[])[1 + n % 5] || ' K' || n,
    'citizen_id', (999000000000 + n)::text, '09' || lpad(n::text, 8, '0')
FROM generate_series(1001, 101000) n;
INSERT INTO customers_bankaccount (customer_id, bank_name, number)
SELECT id, 'Sample Bank', id_number FROM customers_customer;
INSERT INTO customers_account (id, customer_id, number, status, exchange_id, cash, version, opened_at,
    opened_by_id)
SELECT id, id, '999C' || lpad(id::text, 7, '0'), 'active', 'X' || id, 0, 0, now(),
    CASE WHEN id % 10 = 0 THEN {broker} ELSE {staff} END FROM customers_customer;
INSERT INTO funding_deposit (account_id, amount, bank_reference, time)
SELECT id, 1000, 'FT' || id, now() FROM customers_account;
INSERT INTO controls_auditevent (time, account_id, subject, "row", name, verb, before, after)
SELECT now(), id, 'account', id, number, 'insert', '{{}}', '{{}}' FROM customers_account;
SELECT gin_clean_pending_list('office_names');
ANALYZE;
"""


def test_times(world, office, in_role, sign_in):
    broker = in_role("broker", "001")
    with connection.cursor() as cursor:
        cursor.execute(FILL.format(broker=broker.id, staff=world.staff.id))
    theirs, one = sign_in(broker), Account.objects.get(id=50_000)
    searches = ["nguyen van", "do van mau k50005", "nobody", one.number, "50000", "50000@example.invalid"]
    pages = [
        *((office, url) for url in ("/office/", list_of(Account), list_of(Account, p=1900), page_of(one))),
        *((office, list_of(Account, q=typed)) for typed in searches),
        (office, f"{reverse('admin:suggest')}?account=le+van+thu"),
        *((office, list_of(Deposit, q=typed)) for typed in ("", one.number, "k50005")),
        *((office, list_of(AuditEvent, q=typed)) for typed in ("", one.number)),
        *((theirs, list_of(model)) for model in (Account, Deposit)),
        (theirs, list_of(Account, export="rows")),
    ]
    for client, url in pages:
        taken = []
        for _ in range(1 if "export" in url else 3):
            start = time.perf_counter()
            assert client.get(url).status_code == 200
            taken.append(time.perf_counter() - start)
        print(f"{min(taken) * 1000:7.0f} ms  {'broker' if client is theirs else 'staff '}  {url}")
