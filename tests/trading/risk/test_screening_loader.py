"""The sweep's arrays, filled from rows, against exact figures."""

import random
from decimal import Decimal

from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.changes import Change
from tests.support.world import CORN
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.risk import engine, ladder, screening_loader
from trading.risk.models import MarginCall
from trading.risk.screening import Screening

MARKS = {CORN: 450, "ZWAZ25": 540, "TRUV25": 320}


def test_the_outline_nominates_exactly_those_under_the_warning_level(world):
    draw, accounts = random.Random(1), []
    for kind in ["individual", "organization"] * 6:
        accounts.append(account := world.customer(draw.randrange(500, 700) * 10**6, kind))
        for code, mark in [*MARKS.items(), *draw.sample(sorted(MARKS.items()), 2)]:
            world.trade(account, draw.choice([-2, -1, 1, 2]), str(mark + draw.randint(-2, 2)), code)
    screening, seen = Screening(), set()
    screening_loader.load(screening, [each.id for each in accounts], rulebook(), book_date(clock.now()))

    for _ in range(12):
        for code, mark in MARKS.items():
            screening.set_mark(code, world.price(str(mark + draw.randint(-130, 130)), code).mark)
        figures = {each.id: world.figures(each) for each in accounts}
        under = {id_ for id_, each in figures.items() if each.equity < each.equity_at(Decimal(120))}
        assert set(screening.nominees()) == under
        seen.add(len(under))
    assert len(seen) > 2


def test_a_change_that_was_never_announced_is_still_seen(world):
    account, watcher = world.customer(), engine.Watcher()
    watcher.step([])
    world.trade(account, 2)
    watcher.see(prices.encode(world.price("439")))
    clock.move_to(clock.now() + engine.UPKEEP_EVERY)
    watcher.step([])
    assert MarginCall.objects.get().account == account


def test_only_news_that_can_move_equity_is_loaded(world):
    account, watcher = world.customer(), engine.Watcher()
    watcher.step([])
    account.refresh_from_db()
    news = [(0, "account"), (1, "order"), (2, "fill"), (4, "order")]  # The third change was lost.
    matters = [
        watcher.matters(Change(account.id, account.version + n, [(subject, 0)])) for n, subject in news
    ]
    assert matters == [False, False, True, True]


def test_a_crash_is_called_worst_first_in_batches_and_one_failure_stops_no_other(world, monkeypatch):
    accounts = [world.customer(cash * 10**6) for cash in (103, 100, 104, 101, 102)]
    for account in accounts:
        world.trade(account, 2)
    real = ladder.assess_together

    def fail_for_one(*, account_ids):
        return 1 / 0 if accounts[3].id in account_ids else real(account_ids=account_ids)

    monkeypatch.setattr(engine, "BATCH", 2)
    monkeypatch.setattr(ladder, "assess_together", fail_for_one)
    world.price("435")
    watcher = engine.Watcher()
    assert any(not watcher.step([]) for _ in range(10))
    assert [call.account for call in MarginCall.objects.order_by("id")] == [accounts[n] for n in (1, 4, 0, 2)]
