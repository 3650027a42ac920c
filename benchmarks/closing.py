"""The day close, as the worker runs it when the trade date has ended, and restating a day."""

import time

from accounts.controls import proposals
from accounts.core import clock
from accounts.core.days import book_date, next_weekday
from accounts.users.models import User
from benchmarks.harness import population, report
from benchmarks.harness.system import System, wait
from portal.celery import app
from trading.markets.models import SettlementPrice
from trading.settlement import day_close
from trading.settlement.models import DayClose, ReplacedStatement, Restatement, Statement
from trading.settlement.restating import proposals as restating


def measure(system: System, accounts: int, label: str) -> None:
    day = book_date(clock.now())
    prices = {held.code: held.after(3) for group in population.holdings() for held in group}
    day_close.enter_settlements(trade_date=day, settlements=prices)
    with system.cpu_seconds() as cpu:
        clock.move_to(clock.now() + (next_weekday(day) - day))
        time.sleep(clock.SPREAD_SECONDS)
        began = time.monotonic()
        app.send_task("trading.settlement.tasks.close")
        wait(DayClose.objects.filter(trade_date=day, finished_at__isnull=False).exists, every=0.25)
        report.show(label, f"{time.monotonic() - began:.1f} s")
    if Statement.objects.filter(trade_date=day).count() != accounts:
        raise RuntimeError("Some accounts have no statement.")
    report.costs(cpu, accounts)


def restate(system: System, accounts: int) -> None:
    """Each price of the last close but one moves by a tick, which replaces two statements an account."""
    day = DayClose.objects.order_by("-trade_date")[1].trade_date
    recorded = dict(SettlementPrice.objects.filter(trade_date=day).values_list("contract", "price"))
    prices = {
        held.code: recorded[held.code] + held.contract.product.tick_size
        for group in population.holdings()
        for held in group
    }
    first, second = User.objects.order_by("id")[:2]
    proposal = proposals.propose(restating.draft(trade_date=day, settlements=prices, reason="Test", by=first))
    with system.cpu_seconds() as cpu:
        began = time.monotonic()
        proposals.approve(proposal_id=proposal.id, by=second)
        wait(Restatement.objects.exclude(finished_at=None).exists, every=0.25)
        report.show("Restating a day and the next, for every account", f"{time.monotonic() - began:.1f} s")
    if ReplacedStatement.objects.filter(statement__trade_date=day).count() != accounts:
        raise RuntimeError("Some statements were not replaced.")
    report.costs(cpu, accounts)
