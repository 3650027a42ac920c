"""What a sandbox holds when it starts. Each step can be repeated, after a clean stop or not."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from django.conf import settings

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.money import to_dong
from accounts.core.refusals import Refusal
from accounts.customers.models import Account, Customer
from accounts.funding.deposits import confirm_deposit
from accounts.users.devices import issue_token
from accounts.users.models import User
from portal.sandbox import days, legal, outreach, waiting
from portal.sandbox.customers import invent_customer
from portal.sandbox.history import cast
from portal.sandbox.history import services as invented
from portal.sandbox.passwords import sample_password
from portal.sandbox.tasks import invent_business
from trading.charts.tasks import invent_history
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.orders.entry import price_demand
from trading.orders.models import Order
from trading.orders.services import place_order
from trading.orders.terms import OrderType, Side, Terms
from trading.phone_orders import services as phone_orders


@dataclass(frozen=True)
class Sample:
    name: str
    id_number: str
    note: str
    lots: dict[str, int]
    ratio: Decimal
    """The margin ratio that its deposit is sized for."""
    kind: str = Customer.Kind.INDIVIDUAL


SAMPLES = [
    Sample("Nguyễn Văn Mẫu", "999000000001", "well funded", {"ZCE": 2, "ZSE": -1, "SIL": 1}, Decimal(4)),
    Sample("Trần Thị Thử", "999000000002", "near a margin call", {"ZCE": 2}, Decimal("1.08")),
    Sample(
        "Công ty TNHH Ví Dụ",
        "9990000003",
        "an organisation",
        {"ZWA": -3, "TRU": 2, "MPO": 1},
        Decimal(3),
        Customer.Kind.ORGANIZATION,
    ),
]


def prepare(*, at: datetime | None) -> None:
    """Set the clock, before any role runs. By default, a sandbox starts in an open session."""
    is_new = not clock.is_set()
    moment = clock.now()
    if is_new and at:
        moment = at
    elif is_new or not settings.SANDBOX_STILL:
        moment = days.next_lively_moment(moment)
    days.price_passed_days(until=moment)
    if is_new or moment > clock.now():
        clock.move_to(moment)


def populate(*, history: bool = False) -> dict[str, Any]:
    """Make the sample logins, once every role is up. A worker invents the history, some seconds later."""
    staff, approver = _staff("admin"), _staff("approver")
    logins = [
        {"role": "staff", "username": "admin", "password": sample_password("admin"), "note": "back office"}
    ]
    for sample in [] if settings.SANDBOX_STILL else SAMPLES:
        number, password = _sample_account(sample, staff).number, sample_password(sample.id_number)
        logins.append({"role": "customer", "username": number, "password": password, "note": sample.note})
    logins += cast.logins() if history or invented.exists() else []
    if not settings.SANDBOX_STILL:
        legal.publish_samples(signer=Account.objects.get(customer__id_number=SAMPLES[0].id_number), by=staff)
    note = "back office, the second person"
    logins.append(
        {"role": "staff", "username": "approver", "password": sample_password("approver"), "note": note}
    )
    if history:
        invent_business.delay(staff.id)
    elif not settings.SANDBOX_STILL:
        invent_history.delay()
    if not settings.SANDBOX_STILL:
        outreach.invent(id_numbers=[sample.id_number for sample in SAMPLES], by=staff)
    return {"staff_token": _token(staff), "approver_token": _token(approver), "logins": logins}


def _staff(username: str) -> User:
    known = User.objects.filter(username=username).first()
    return known or User.objects.create_superuser(username, password=sample_password(username))


def _token(user: User) -> str:
    return issue_token(user=user, name="demo.json", lasting=True).token


def _sample_account(sample: Sample, staff: User) -> Account:
    account = Account.objects.filter(customer__id_number=sample.id_number).first()
    if account is None:
        password = sample_password(sample.id_number)
        account = invent_customer(
            kind=sample.kind,
            cash=0,
            by=staff,
            name=sample.name,
            id_number=sample.id_number,
            password=password,
        ).account
    if not account.cash and not Order.objects.filter(account=account).exists():
        confirm_deposit(
            account_id=account.id, amount=_cash(sample), bank_reference=f"SAMPLE{account.id}", by=staff
        )
        for product, lots in sample.lots.items():
            # A sample account is still useful if one of its positions could not be opened.
            with suppress(Refusal):
                _trade(account, product, lots)
    return account


def _cash(sample: Sample) -> int:
    rules, day = rulebook(), book_date(clock.now())
    policy = rules.policy(day)
    factor = (
        policy.individual_factor if sample.kind == Customer.Kind.INDIVIDUAL else policy.organization_factor
    )
    cash = Decimal(0)
    for code, lots in sample.lots.items():
        product = rules.products[code]
        margin = rules.initial_margin(product, day) * factor * rules.rate(product.currency, day).conversion
        cash += abs(lots) * (margin * sample.ratio + rules.fee(product, day).total)
    return round(to_dong(cash), -6)


def _trade(account: Account, product_code: str, lots: int) -> None:
    rules, now = rulebook(), clock.now()
    product, soon = rules.products[product_code], now + timedelta(days=8)
    if not rules.is_open(product, now):
        return
    code = next(
        each.code for each in rules.listed(product, now) if not rules.is_expiring(each, soon, long=True)
    )
    price_demand.note(price_demand.ASKED, [code])
    waiting.until(lambda: prices.is_fresh(prices.latest([code]).get(code)))
    side = Side.BUY if lots > 0 else Side.SELL
    terms = Terms(contract=code, side=side, type=OrderType.MARKET, quantity=abs(lots))
    key = f"sample-{code}"
    if account.customer.kind == Customer.Kind.INDIVIDUAL:
        place_order(account_id=account.id, client_order_id=key, terms=terms, by=account.customer.user)
    else:  # The organisation orders by phone, and has yet to confirm.
        source = phone_orders.Source(by=account.opened_by, channel="phone", reference="Giám đốc, bản ghi mẫu")
        phone_orders.place_order(account_id=account.id, client_order_id=key, terms=terms, source=source)
