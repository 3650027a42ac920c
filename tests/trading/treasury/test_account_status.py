from functools import partial

from accounts.core import clock
from accounts.customers import statuses
from accounts.customers.models import Account
from accounts.funding.bank import importing, lines
from accounts.funding.bank.matching import recognise
from accounts.funding.bank.transfers import Transfer
from accounts.funding.bank_lock import bank_lock
from accounts.funding.models import BankLine
from tests.support.world import race, refusal_of
from trading.treasury.account_closing import close, restrict
from trading.treasury.withdrawals import pay_withdrawal, request_withdrawal


def do(world, act, account, reason="At the customer's request"):
    act(account_id=account.id, reason=reason, by=world.staff)
    account.refresh_from_db()
    return account.status


def test_a_restricted_account_can_only_close(world):
    account = world.customer(cash=500_000_000)
    world.trade(account, 2)
    opening, closing = world.working(account, 1, "440"), world.working(account, -1, "460")

    do(world, restrict, account)

    for order in (opening, closing):
        order.refresh_from_db()
    assert (opening.pending_change, closing.pending_change) == ("cancel", "")
    for lots in (1, -3):
        refusal = refusal_of(world.place, account, lots)
        assert (refusal.code, refusal.numbers["because"]) == ("close_only", "account")
    assert world.place(account, -1).closing
    assert do(world, statuses.lift_restriction, account) == "active"
    assert world.place(account, 1).is_open


def test_a_freeze_keeps_a_restriction_and_each_change_keeps_its_reason(world):
    account = world.customer()
    assert refusal_of(do, world, statuses.freeze, account, " ").code == "no_reason"
    acts = (restrict, statuses.freeze, statuses.unfreeze)
    assert [do(world, act, account, act.__name__) for act in acts] == ["restricted", "frozen", "restricted"]
    assert [each.reason for each in account.standing_changes.order_by("id")] == [act.__name__ for act in acts]
    assert refusal_of(do, world, statuses.reopen, account).code == "wrong_standing"


def test_an_account_that_mxv_does_not_know_never_gets_to_trade(world, settings):
    settings.FIX_ACCOUNT_IS_NUMBER = False
    account = world.customer(cash=0)
    do(world, statuses.freeze, account)
    assert refusal_of(do, world, restrict, account).code == "account_pending"
    assert [do(world, act, account) for act in (close, statuses.reopen)] == ["closed", "pending"]


def test_an_account_closes_only_once_nothing_is_left_and_can_be_reopened(world):
    account = world.customer()

    def obstacle():
        return refusal_of(do, world, close, account).numbers["because"]

    order = world.working(account, 1, "450")
    assert obstacle() == "orders"
    world.report(order, "filled", fill=(1, "450"))
    assert obstacle() == "positions"
    world.trade(account, -1)
    assert obstacle() == "fills"
    world.close_day()
    assert obstacle() == "balance"
    cash = Account.objects.get().cash
    withdrawal = request_withdrawal(account_id=account.id, amount=cash, idempotency_key="all")
    assert obstacle() == "withdrawals"
    pay_withdrawal(withdrawal_id=withdrawal.id, by=world.staff)

    assert do(world, close, account) == "closed"
    assert refusal_of(world.place, account, 1).code == "account_closed"
    assert refusal_of(world.deposit, account, 1000).code == "account_closed"
    assert refusal_of(do, world, statuses.freeze, account).code == "wrong_standing"
    assert do(world, statuses.reopen, account) == "active"


def test_a_statement_queues_a_closed_accounts_line(world):
    account = world.customer(cash=0)
    do(world, close, account)
    data = f"Date,Description,Debit,Credit\n20/05/2025,NOP KQ {account.number},,5000\n".encode()
    draft = importing.upload_statement(name="may.csv", data=data, by=world.staff)

    assert importing.import_statement(statement_id=draft.id, by=world.staff).counts() == {"unmatched": 1}

    line = BankLine.objects.get()
    assert (line.status, line.finding, Account.objects.get().cash) == ("waiting", "closed_account", 0)
    do(world, statuses.reopen, account)
    assert lines.assign_line(line_id=line.id, account_id=account.id, by=world.staff).amount == 5000


def test_a_line_matched_just_before_the_closing_waits_too(world):
    account, source = world.customer(cash=0), BankLine.Source.STATEMENT
    transfer = Transfer(clock.now().date(), 5000, accounts=frozenset([account.number]))
    with bank_lock():
        [line] = lines.record(recognise([transfer], source), source)
    do(world, close, account)
    lines.credit_if_matched(line, by=None)
    assert BankLine.objects.values_list("status", "finding").get() == ("waiting", "closed_account")


def test_a_deposit_and_a_closing_cannot_both_win(committed):
    account = committed.customer(cash=0)
    race(partial(do, committed, close, account), partial(committed.deposit, account, 1000))
    assert Account.objects.values_list("status", "cash").get() in [("closed", 0), ("active", 1000)]
