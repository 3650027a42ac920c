"""Playing the history day by day, in one transaction.

Fills, fees, day closes, charges and commission go through the services that production uses. No order goes
to the exchange, and the clock of every other request stays where it is. Every account ends flat, and its
money is kept at MXV, so the next day close and the bank book are as they would have been.
"""

from datetime import date, timedelta
from functools import cache
from random import Random

from django.db import transaction
from django.db.models import Min
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import day_end, next_weekday, previous_weekday
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason, Unavailable
from accounts.customers.locking import locked, locked_all
from accounts.customers.models import Account
from accounts.funding import holds
from accounts.funding.deposits import confirm_deposit
from accounts.funding.models import PaymentList, Withdrawal
from accounts.notices.models import Delivery
from accounts.users.models import User
from portal.sandbox.history import cast
from portal.sandbox.history.cast import PEOPLE, Person
from portal.sandbox.history.market import Market, evening_of
from trading.earning import commissions, totals
from trading.fees.charges import post_due_charges
from trading.orders import lifecycle
from trading.orders.execution import fills
from trading.orders.messages import ExchangeStatus, Execution, Report
from trading.orders.models import Order
from trading.orders.states import Status
from trading.orders.terms import OrderType, Side, TimeInForce
from trading.settlement import day_close, member, posting
from trading.settlement.models import DayClose, Statement, Transfer

DAYS = 25
"""Trade dates. So many always include the end of a month."""
CASH_A_LOT = 400_000_000
MILLION = 1_000_000

HISTORY_UNDER_WAY = Reason(
    "history_under_way", _("The history is being invented. Wait a moment."), Unavailable
)


def exists() -> bool:
    return Account.objects.filter(number=cast.number_of(cast.TRADER)).exists()


@transaction.atomic
def invent(*, by: User) -> None:
    """A second call does nothing."""
    lock_for_transaction("sandbox history", busy=HISTORY_UNDER_WAY)
    if exists():
        return
    days = [
        previous_weekday(
            DayClose.objects.aggregate(day=Min("trade_date"))["day"] or day_close.first_open_day()
        )
    ]
    while len(days) < DAYS:
        days.insert(0, previous_weekday(days[0]))
    with clock.pretending(day_end(previous_weekday(days[0]))):
        play = _Play(days, by)
    for day in days:
        play.day(day)
    commissions.post_statements(before=next_weekday(max(totals.summed_days())).replace(day=1))
    # The outbox is left to the mail that a visitor causes.
    Delivery.objects.filter(notice__account__in=play.accounts.values()).update(sent_at=timezone.now())


class _Play:
    def __init__(self, days: list[date], by: User) -> None:
        self.accounts: dict[Person, Account] = {}
        self._days, self._by, self._random = days, by, Random(1)
        self._business = cast.Business(by)
        self._market = cache(lambda product: Market(product, days))
        self._held: dict[tuple[Person, str], int] = {}

    def day(self, day: date) -> None:
        with clock.pretending(evening_of(day) - timedelta(hours=12)):
            self._do_the_months_work(day)
            for person in PEOPLE:
                if self._days[person.first_day] == day:
                    self._open(person)
                elif person in self.accounts and self._random.random() < 0.12:
                    self._move_money(self.accounts[person], day)
        for person in self.accounts:
            for product in person.products:
                with clock.pretending(evening_of(day) + timedelta(minutes=self._random.randrange(90))):
                    self._maybe_trade(person, product, day)
        with clock.pretending(day_end(day)):
            self._close(day)

    def _do_the_months_work(self, day: date) -> None:
        if day.month == previous_weekday(day).month:
            return
        post_due_charges()
        commissions.post_statements(before=day.replace(day=1))
        for statement in commissions.unpaid().filter(introducer=self._business.introducers[cast.OUTSIDER]):
            commissions.record_payment(
                commission_id=statement.id, bank_reference=f"SAMPLE{statement.id}", by=self._by
            )

    def _open(self, person: Person) -> None:
        cash = CASH_A_LOT * person.most_lots
        account = self.accounts[person] = self._business.open_account(person, cash=cash)
        self._transfer(Transfer.Kind.TO_MXV, cash, f"SAMPLE{account.id}")

    def _move_money(self, account: Account, day: date) -> None:
        amount, reference = self._random.randrange(30, 150, 10) * MILLION, f"SAMPLE{account.id}-{day:%m%d}"
        if self._random.random() < 0.5:
            confirm_deposit(
                account_id=account.id, amount=amount, bank_reference=reference, by=self._by, separate=True
            )
            self._transfer(Transfer.Kind.TO_MXV, amount, reference)
            return
        self._transfer(Transfer.Kind.FROM_MXV, amount, reference)
        with locked(account.id) as own:
            withdrawal = holds.hold(own, amount=amount, idempotency_key=f"sample-{day}")
            holds.pay(own, withdrawal, by=self._by)
        listed = PaymentList.objects.create(time=clock.now(), made_by=self._by)
        Withdrawal.objects.filter(id=withdrawal.id).update(payment_list=listed)

    def _transfer(self, kind: str, amount: int, reference: str) -> None:
        member.record_transfer(kind=kind, amount=amount, reference=reference, by=self._by)

    def _maybe_trade(self, person: Person, product: str, day: date) -> None:
        market = self._market(product)
        if day not in market.open_days:
            return
        held, is_last = self._held.get((person, product), 0), day == market.open_days[-1]
        if held and (is_last or self._random.random() < 0.45):
            lots = -held
        elif not held and not is_last and self._random.random() < 0.35:
            lots = self._random.choice((1, 1, -1)) * self._random.randint(1, person.most_lots)
        else:
            return
        self._held[person, product] = held + lots
        _fill(self.accounts[person].id, market, lots, day)

    def _close(self, day: date) -> None:
        markets = [self._market(product) for person in self.accounts for product in person.products]
        by_code = {market.contract.code: market for market in markets}
        with locked_all([account.id for account in self.accounts.values()]) as accounts:
            posting.settle(accounts, day, lambda code: by_code[code].settlement(day))
        count = Statement.objects.filter(trade_date=day).count()
        DayClose.objects.create(trade_date=day, finished_at=clock.now(), accounts=count, accounts_done=count)
        totals.sum_day(day)


def _fill(account_id: int, market: Market, lots: int, day: date) -> None:
    code, side, now = market.contract.code, Side.BUY if lots > 0 else Side.SELL, clock.now()
    key = f"sample-{code}-{day}"
    with locked(account_id) as account:
        order = Order(
            client_order_id=key,
            origin=Order.Origin.CUSTOMER,
            placed_by_id=account.customer.user_id,
            time=now,
            status=Status.FILLED,
            contract=code,
            side=side,
            type=OrderType.MARKET,
            time_in_force=TimeInForce.DAY,
            quantity=abs(lots),
        )
        lifecycle.record(account, order)
        execution = Execution(
            id=key, quantity=abs(lots), price=market.trade_price(day), time=now, trade_date=day
        )
        report = Report(
            ref=key,
            status=ExchangeStatus.FILLED,
            account=account.exchange_id,
            contract=code,
            side=side,
            filled_quantity=abs(lots),
        )
        fills.book(account, order, report, execution)
        lifecycle.store(account, order)
