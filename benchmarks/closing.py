"""The day close, as the worker runs it when the trade date has ended."""

import time

from accounts.core import clock
from accounts.core.days import book_date, next_weekday
from benchmarks import population, report
from benchmarks.system import System, wait
from portal.celery import app
from trading.settlement import day_close
from trading.settlement.models import DayClose, Statement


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
