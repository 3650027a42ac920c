from dataclasses import replace
from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from django.db import DatabaseError, transaction
from pypdf import PdfReader

from accounts.controls import proposals
from accounts.core import clock
from accounts.users.models import User
from tests.support.exchange.vendor import Linked
from tests.support.world import CORN, refusal_of, statement
from trading.markets import prices
from trading.markets.models import SettlementPrice
from trading.markets.selectors import rulebook
from trading.orders.models import Break, Order
from trading.risk.ladder import assess
from trading.risk.models import ForcedClose
from trading.settlement import day_close, tasks
from trading.settlement.books import differences
from trading.settlement.models import RESTATED, ReplacedStatement, Restatement, Statement
from trading.settlement.restating import proposals as restating
from trading.settlement.restating import steps

POINT = 50 * 26_100


def may(day):
    return date(2025, 5, day)


def propose(world, day, reason="Dollars for cents", **settlements):
    given = {code: Decimal(price) for code, price in settlements.items()}
    return proposals.propose(
        restating.draft(trade_date=day, settlements=given, reason=reason, by=world.staff)
    )


def approve(proposal):
    return proposals.approve(proposal_id=proposal.id, by=User.objects.get_or_create(username="second")[0])


def restate(world, day, **settlements):
    approve(propose(world, day, **settlements))
    tasks.close()
    rulebook(fresh=True)


def history(account):
    days = Statement.objects.filter(account=account).order_by("trade_date")
    return list(days.values_list("closing_balance", "required_margin", *RESTATED))


def band(code=CORN):
    return rulebook().market(rulebook().contract(code), prices.latest([code])[code], clock.now()).band


@pytest.fixture
def holder(world):
    account = world.customer()
    world.trade(account, 2)
    return account


def test_a_day_closed_in_dollars_for_cents_is_put_right_with_its_band_and_its_count(world):
    world.at("2026-02-27T22:00+07:00")
    world.close_day(ZCEK26="455")
    account, day = world.customer(), date(2026, 3, 2)
    world.trade(account, 2, "455", "ZCEK26")
    world.close_day(ZCEK26="4.5525")
    world.price("455", "ZCEK26", settlement="4.5525")
    wrong = statement(account.id, day)
    assert (wrong.equity, wrong.closes_short, band("ZCEK26").high) == (-1_076_367_975, 1, Decimal("49.5"))

    proposal = propose(world, day, ZCEK26="455.25")
    row = proposals.rows(proposal)[-1]
    assert (row.proposed, row.current, row.is_large) == (Decimal("455.25"), Decimal("4.5525"), True)
    assert refusal_of(proposals.approve, proposal_id=proposal.id, by=world.staff).code == "same_person"
    tasks.close()
    assert statement(account.id, day).equity == wrong.equity

    restate(world, day, ZCEK26="455.25")
    right = statement(account.id, day)
    assert (right.equity, right.daily_pnl, right.closes_short) == (99_952_500, 652_500, 0)
    assert (band("ZCEK26").low, band("ZCEK26").high) == (Decimal("425.25"), Decimal("485.25"))
    (notice,) = world.notices(account, "statement_restated")
    assert (notice.values["was"], notice.values["equity"]) == ("-1076367975", "99952500")
    assert (ReplacedStatement.objects.get().equity, list(differences())) == (wrong.equity, [])


def test_later_statements_become_those_of_a_twin_whose_price_was_always_right(world):
    """The wrong price is Friday's, and Monday's holiday carries it. The twin holds another month."""
    world.at("2025-05-22T10:00+07:00")
    pair = {CORN: world.customer(120_000_000), "ZCEH26": world.customer(120_000_000)}
    for lots, price, wrong, right in [
        (2, 450, 451, 451),
        (1, 452, 400, 440),
        (0, 0, None, None),
        (-1, 441, 425, 425),
        (0, 0, 426, 426),
        (-2, 460, 460, 460),
    ]:
        for code, account in pair.items() if lots else ():
            world.trade(account, lots, price, code)
        assert world.close_day(**({CORN: wrong, "ZCEH26": right} if wrong else {})) is None
    restate(world, may(23), ZCEZ25="440")

    restated, twin = map(history, pair.values())
    assert str(restated) == str(twin).replace("ZCEH26", CORN)
    replaced = ReplacedStatement.objects.order_by("id").values_list("statement__trade_date", flat=True)
    assert list(replaced) == [may(23), may(26), may(27)]
    assert [len(world.notices(each, "statement_restated")) for each in pair.values()] == [1, 0]
    assert list(differences()) == []


def test_a_limit_that_the_wrong_price_had_raised_comes_down_again(world, holder):
    corn = rulebook().products["ZCE"]
    for price in ("450", "4.5", "450", "450"):
        world.close_day(ZCEZ25=price)
    assert rulebook().expansion(corn, may(27)).raises == 1
    restate(world, may(21), ZCEZ25="450")
    expansions = [rulebook().expansion(corn, may(day)) for day in (22, 23, 27)]
    assert {(each.raises, each.expanded_day) for each in expansions} == {(0, 0)}


def test_so_does_one_raised_by_a_month_that_nobody_held(world, holder, django_capture_on_commit_callbacks):
    for price in ("460", "4.6"):
        world.close_day(ZCEZ25="450", ZCEH26=price)
    assert band().high == 495
    with django_capture_on_commit_callbacks(execute=True):
        day_close.enter_settlements(trade_date=may(21), settlements={"ZCEH26": Decimal(460)})
    rulebook(fresh=True)
    assert band().high == 480


def test_the_mark_follows_until_the_next_trade(world, holder):
    world.close_day(ZCEZ25="440")
    quote = world.price("450", settlement="440")
    prices.publish([replace(quote, traded_on=may(20))])
    restate(world, may(20), ZCEZ25="452")
    assert world.figures(holder).unrealized_pnl == 4 * POINT


def test_a_feed_that_repeats_the_old_price_does_not_bring_its_band_back(world, holder):
    feed = Linked()
    feed.send(CORN, last="450.25", settlement="448", settled_on=may(20))
    world.close_day()
    feed.send(CORN, last="450.5")
    assert band().high == 478
    restate(world, may(20), ZCEZ25="452")
    for price in ("450.75", "451"):
        feed.send(CORN, last=price)
        assert (band().high, prices.latest([CORN])[CORN].mark) == (482, Decimal(price))


def test_the_band_follows_after_the_next_day_has_settled_too(world, holder):
    world.close_day(ZCEZ25="448")
    world.price("450", settlement="448")
    Linked().send(CORN, settlement="450", settled_on=may(21))
    assert band().high == 478
    restate(world, may(20), ZCEZ25="452")
    assert band().high == 482


def test_the_customer_can_read_each_version_of_the_day_and_of_the_month(world, holder):
    for _ in range(9):
        world.close_day(ZCEZ25="451")
    restate(world, may(30), ZCEZ25="452")
    restate(world, may(30), reason="MXV's notice", ZCEZ25="453")
    api = world.api(holder.customer.user)
    for period, before in (("2025-05-30", 2), ("2025-05", 0)):
        newest = api.get(f"statements/{period}").json()
        versions = [api.get(f"statements/{period}", {"version": n}).json() for n in (1, 2, 3)]
        assert [(int(each["unrealized_pnl"]), int(each["daily_pnl"])) for each in versions] == [
            (points * POINT, (points - before) * POINT) for points in (2, 4, 6)
        ]
        assert versions[-1] == newest
        assert [each["reason"] for each in newest["replaced"]] == ["Dollars for cents", "MXV's notice"]
    text = PdfReader(BytesIO(api.get("statements/2025-05-30.pdf?version=1").content)).pages[0].extract_text()
    assert all(each in text for each in ("Replaced", "Dollars for cents", "101,910,000"))
    assert [api.get(f"statements/2025-05-30?version={n}").status_code for n in (4, 0, "x")] == [404, 400, 400]


def test_the_database_lets_no_statement_change_off_the_record(world, holder):
    world.close_day(ZCEZ25="451")
    restate(world, may(20), ZCEZ25="452")
    for change in ({"unrealized_pnl": 1}, {"closing_balance": 1}):
        with pytest.raises(DatabaseError, match="Cannot update"), transaction.atomic():
            Statement.objects.update(**change)


@pytest.fixture
def forced(world, holder):
    """Short of margin now and at three closes, though the second's price is wrong."""
    world.price("435")
    for _ in range(3):
        world.close_day(ZCEZ25="435")
    world.price("435")
    return ForcedClose.objects.get(ground="days")


def test_a_forced_close_that_rested_on_the_count_is_called_off_and_its_order_cancelled(world, holder, forced):
    assess(account_id=holder.id)
    world.send()
    world.report(Order.objects.latest("id"))
    restate(world, may(21), ZCEZ25="450")
    assert world.fill_forced(holder, "435") == world.fill_forced(holder, "435") == []

    forced.refresh_from_db()
    assert (forced.status, world.positions(holder)) == ("lapsed", {CORN: 2})
    assert [each.closes_short for each in Statement.objects.order_by("trade_date")] == [1, 0, 1]
    assert [each.because for each in world.notices(holder, "forced_close")] == ["days", "called_off"]


def test_a_trade_that_it_had_made_already_comes_before_staff(world, holder, forced):
    assert world.fill_forced(holder, "435") == [-1]
    assess(account_id=holder.id)
    restate(world, may(21), ZCEZ25="450")
    assert list(Break.objects.values_list("kind", "order")) == [("restated", forced.orders.get().id)]


def test_a_forced_close_stands_while_the_count_does(world, holder, forced):
    restate(world, may(21), ZCEZ25="436")
    assert (world.fill_forced(holder, "435"), Break.objects.count()) == ([-1], 0)


def test_a_count_that_was_too_low_brings_the_forced_close(world, holder):
    world.price("435")
    for price in ("435", "453", "435"):
        world.close_day(ZCEZ25=price)
    world.price("435")
    assert not ForcedClose.objects.exists()
    restate(world, may(21), ZCEZ25="435")
    assert world.fill_forced(holder, "435") == [-1]


def test_older_lme_contracts_that_took_the_three_month_price_change_with_it(world):
    world.customer()
    world.close_day(LALZ="25", AHDD19Q25="25", AHDD18Q25="2490")
    restate(world, may(20), LALZ="2500")
    assert dict(SettlementPrice.objects.values_list("contract", "price")) == {
        "AHDD20Q25": 2500,
        "AHDD19Q25": 2500,
        "AHDD18Q25": 2490,
    }


def test_statements_can_be_brought_to_a_price_that_was_recorded_as_they_were_issued(world, holder):
    world.close_day(ZCEZ25="451")
    prices.record_settlements(trade_date=may(20), prices={CORN: Decimal("452.1")}, overwrite=True)
    assert len(list(differences())) == 1
    restate(world, may(20), ZCEZ25="452.1")
    assert Restatement.objects.get().prices == {CORN: {"old": 451, "new": Decimal("452.1")}}
    assert list(differences()) == []


def test_what_cannot_be_restated_is_refused_with_its_reason(world, holder):
    assert refusal_of(propose, world, may(20), ZCEZ25="451").numbers["because"] == "open"
    world.close_day(ZCEZ25="451")
    world.close_day(ZCEZ25="451")
    assert refusal_of(propose, world, may(20), ZCEZ25="451").numbers["because"] == "same"
    assert refusal_of(propose, world, may(20), CORN="451").code == "unknown_contract"
    first, second = (propose(world, may(day), ZCEZ25="452") for day in (20, 21))
    approve(first)
    assert (refusal_of(approve, second).code, list(differences())) == ("restatement_under_way", [])


def test_a_worker_that_dies_half_way_is_followed_by_one_that_does_each_account_once(committed, monkeypatch):
    monkeypatch.setattr(day_close, "BATCH", 2)
    monkeypatch.setattr(tasks.close, "delay", lambda: None)
    accounts = [committed.customer() for _ in range(7)]
    for account in accounts:
        committed.trade(account, 1)
    committed.close_day(ZCEZ25="4.51")
    committed.close_day(ZCEZ25="452")
    approve(propose(committed, may(20), ZCEZ25="451"))

    def notify(account, *args, real=steps.notify, **values):
        if account == accounts[3]:
            raise SystemError
        real(account, *args, **values)

    with monkeypatch.context() as patch:
        patch.setattr(steps, "notify", notify)
        with pytest.raises(SystemError):
            tasks.close()
    assert (Restatement.objects.get().accounts_done, statement(accounts[2].id, may(20)).closes_short) == (
        2,
        1,
    )
    assert list(differences()) == []

    tasks.close()
    assert set(Statement.objects.values_list("daily_pnl", "closes_short")) == {(POINT, 0)}
    assert {len(committed.notices(each, "statement_restated")) for each in accounts} == {1}
    done = Restatement.objects.exclude(finished_at=None).get()
    assert (done.accounts, done.accounts_done, ReplacedStatement.objects.count()) == (7, 7, 14)
