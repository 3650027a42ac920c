"""Accounts with three positions each, written straight into the tables with all the rows that explain them.

Account n is in group n % 10, and holds 1 to 3 lots of each of its group's three contracts, bought today.
"""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from functools import cache

from django.conf import settings
from django.contrib.auth import BACKEND_SESSION_KEY, HASH_SESSION_KEY, SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import connection, transaction
from django.db.models import Model
from django.middleware.csrf import CSRF_SESSION_KEY
from django.utils import timezone
from knox.crypto import hash_token
from knox.models import AuthToken

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db import bulk
from accounts.customers.models import Account, BankAccount, Customer
from accounts.funding.models import Deposit
from accounts.ledger.models import Entry, Posting
from accounts.users.models import Device, User
from accounts.users.sessions import SessionStore
from trading.markets.contracts import Contract
from trading.markets.selectors import rulebook
from trading.orders.models import Fill, Instruction, Order, Step
from trading.positions.models import Position

GROUPS, EACH = 10, 3
FIRST_ID = 1000
FALLING, EDGE = 0, 1
"""The group that a crash calls, and the one whose first accounts are a few ticks from a call."""
NEAR_THE_EDGE = 300
CRASH_SHARE = Decimal("0.45")
"""Of their margin, which the falling group loses in the crash. They start at 125% to 135%."""
SIGNED_IN = 10_000
"""The first so many have a token and a browser. Orders come from the rich among them."""
CSRF_TOKEN = "c" * 32
_PRODUCTS = ("ZCE", "ZSE", "ZWA", "ZLE", "ZME", "KWE", "XC", "XB", "XW", "MZC")


@dataclass(frozen=True)
class Held:
    contract: Contract
    price: Decimal
    tick_vnd: Decimal
    margin_vnd: Decimal
    fee: int

    @property
    def code(self) -> str:
        return self.contract.code

    def after(self, ticks: int) -> Decimal:
        return self.price + ticks * self.contract.product.tick_size


@cache
def holdings() -> list[list[Held]]:
    """By group. A lot's figures are in VND."""
    rules, now = rulebook(), clock.now()
    day = book_date(now)

    def held(contract: Contract) -> Held:
        product = contract.product
        rate = rules.rate(product.currency, day).conversion
        margin = rules.initial_margin(product, day) * rules.policy(day, product).individual_factor
        tick = product.tick_size * product.point_value
        return Held(contract, product.sample_price, tick * rate, margin * rate, rules.fee(product, day).total)

    products = [rules.products[code] for code in _PRODUCTS]
    return [
        [held(rules.listed(products[(g + k) % GROUPS], now)[1 + k]) for k in range(EACH)]
        for g in range(GROUPS)
    ]


def lots_of(number: int) -> int:
    return 1 + number // GROUPS % 3


def token_of(number: int) -> str:
    return f"{number:064d}"


def cookie_of(number: int) -> str:
    """The key of the session of this customer's browser."""
    return f"{number:032d}"


def load(accounts: int) -> None:
    now = clock.now()
    time, day = f"'{now}'", f"'{book_date(now)}'"
    id_, lots = f"{FIRST_ID} + n", f"(1 + n / {GROUPS} % 3)"
    with transaction.atomic():
        _fill(User, accounts, id=id_, username="'B' || n", email="n || '@example.invalid'")
        person = {"kind": "'individual'", "name": "'Khách Thử ' || n", "id_kind": "'citizen_id'"}
        _fill(Customer, accounts, id=id_, user=id_, id_number="998000000000 + n", **person)
        _fill(BankAccount, accounts, id=id_, customer=id_, bank_name="'Sample Bank'", number="n")
        number = f"'999C' || lpad(({id_})::text, 7, '0')"
        opened = {"status": "'active'", "opened_at": time, "opened_by": str(FIRST_ID)}
        _fill(Account, accounts, id=id_, customer=id_, number=number, exchange_id=number, **opened)
        _deposit(accounts, FIRST_ID, id_, f"(ARRAY{[_cash(n) for n in range(accounts)]}::bigint[])[n + 1]")
        for k in range(EACH):
            own = [group[k] for group in holdings()]
            contract, price, fee = (
                f"(ARRAY{[str(getattr(each, name)) for each in own]}::{kind}[])[n % {GROUPS} + 1]"
                for name, kind in (("code", "text"), ("price", "numeric"), ("fee", "bigint"))
            )
            row = {"id": f"{FIRST_ID + k * accounts} + n", "account": id_, "contract": contract}
            trade = {**row, "side": "'buy'", "quantity": lots, "time": time}
            filled = {"filled_quantity": lots, "filled_value": f"{lots} * {price}", "status": "'filled'"}
            _orders(accounts, **trade, **filled, client_order_id=f"'first {k}'", reserved_quantity=lots)
            paid = {"price": price, "fee": f"{lots} * {fee}", "exchange_fee": f"{lots} * {fee} / 2"}
            booked = {"order": row["id"], "trade_date": day, "currency": "'USD'", "realized_pnl": "0"}
            _fill(Fill, accounts, **trade, **paid, **booked, execution_id="'T1'")
            queue = f"jsonb_build_array(jsonb_build_array({lots}, ({price})::text))"
            _fill(Position, accounts, **row, lots=lots, cost=f"{lots} * {price}", queue=queue)
        tokens = AuthToken.objects.bulk_create(
            AuthToken(digest=hash_token(token_of(n)), user_id=FIRST_ID + n) for n in range(SIGNED_IN)
        )
        bulk.insert([Device(user_id=each.user_id, token=each, created=now) for each in tokens])
        _sign_in_browsers()
    _tidy()


def _sign_in_browsers() -> None:
    users, store = User.objects.filter(id__range=(FIRST_ID, FIRST_ID + SIGNED_IN - 1)), SessionStore()
    common = {BACKEND_SESSION_KEY: settings.AUTHENTICATION_BACKENDS[0], CSRF_SESSION_KEY: CSRF_TOKEN}
    sessions = {
        user: Session(
            session_key=cookie_of(user.id - FIRST_ID),
            session_data=store.encode(
                common | {SESSION_KEY: str(user.id), HASH_SESSION_KEY: user.get_session_auth_hash()}
            ),
            expire_date=timezone.now() + timedelta(days=1),
        )
        for user in users
    }
    Session.objects.bulk_create(sessions.values())
    bulk.insert([Device(user=user, session=each, created=clock.now()) for user, each in sessions.items()])


def add_history(accounts: int, count: int) -> None:
    """So many more cancelled orders, and as many ledger entries, spread over so many accounts."""
    owner, first = f"{FIRST_ID} + n % {accounts}", 10_000_000
    order = {
        "contract": f"'{holdings()[0][0].code}'",
        "side": "'buy'",
        "quantity": "1",
        "reserved_quantity": "1",
    }
    with transaction.atomic():
        ended = {"client_order_id": "'old ' || n", "status": "'cancelled'", "time": f"'{clock.now()}'"}
        _orders(count, id=f"{first} + n", account=owner, **order, **ended)
        _deposit(count, first, owner, "1")
    _tidy()


def _cash(number: int) -> int:
    group, place, lots = number % GROUPS, number // GROUPS, lots_of(number)
    margin, fees = sum(h.margin_vnd for h in holdings()[group]), sum(h.fee for h in holdings()[group])
    if group == FALLING:
        return round(lots * (margin * (Decimal("1.25") + Decimal(place * 37 % 1000) / 10_000) + fees))
    if group == EDGE and place < NEAR_THE_EDGE:  # Called by tick `place + 1` down of its first contract.
        return round(lots * (margin + fees + (place + Decimal("0.5")) * holdings()[group][0].tick_vnd))
    return 20_000_000_000


def _deposit(count: int, first_id: int, owner: str, amount: str) -> None:
    id_, now = f"{first_id} + n", clock.now()
    _fill(
        Deposit, count, id=id_, account=owner, amount=amount, bank_reference=f"'B' || {id_}", time=f"'{now}'"
    )
    _fill(
        Entry,
        count,
        id=id_,
        kind="'deposit'",
        source=f"'B' || {id_}",
        time=f"'{now}'",
        book_date=f"'{book_date(now)}'",
    )
    amount = f"(SELECT amount FROM funding_deposit WHERE id = {id_})"
    _fill(Posting, count, id=f"2 * ({id_})", entry=id_, book="'customer'", account=owner, amount=amount)
    _fill(Posting, count, id=f"2 * ({id_}) + 1", entry=id_, book="'bank'", amount=f"-{amount}")
    _run(
        "UPDATE customers_account SET cash = cash + added, version = version + 1 FROM (SELECT account_id,"
        " sum(amount) "
        f"AS added FROM funding_deposit WHERE id >= {first_id} GROUP BY 1) AS sums WHERE id = account_id"
    )


def _orders(count: int, **columns: str) -> None:
    _fill(Order, count, origin="'customer'", type="'market'", time_in_force="'day'", **columns)
    own, time = {"id": columns["id"], "order": columns["id"]}, columns["time"]
    sent = {"ask": "'new'", "state": "'accepted'", "queued_at": time, "sent_at": time, "answered_at": time}
    _fill(
        Instruction,
        count,
        **own,
        **sent,
        ref=f"left(md5(({own['id']})::text), 24)",
        quantity=columns["quantity"],
    )
    _fill(Step, count, **own, status=columns["status"], time=time)


def _fill(model: type[Model], count: int, **columns: str) -> None:
    """`columns` are SQL in terms of n, from 0. The others take the model's defaults."""
    fields = [field for field in model._meta.concrete_fields if not field.generated]
    values = [
        columns.get(f.name)
        or connection.ops.compose_sql("%s", [f.get_db_prep_save(f.get_default(), connection)])  # type: ignore[attr-defined]
        for f in fields
    ]
    table, names = model._meta.db_table, ", ".join(f'"{field.column}"' for field in fields)
    _run("SET LOCAL session_replication_role = replica")  # No triggers. `check-books` proves the result.
    _run(
        f"INSERT INTO {table} ({names}) SELECT {', '.join(values)} FROM generate_series(0, {count - 1}) AS n"
    )
    _run(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}")


def _tidy() -> None:
    _run("VACUUM ANALYZE")
    _run("CHECKPOINT")


def _run(sql: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(sql)
