"""The exchange's answers come twice, late, out of order, or not at all."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import count
from types import SimpleNamespace

import pytest

from accounts.core import clock
from accounts.customers.models import Account
from tests.support.exchange.scripted import age_requests as wait
from tests.support.exchange.wires import Wire
from tests.support.world import CORN, refusal_of
from trading.exchange.fix.profiles import PLAIN
from trading.exchange.gateway import Gateway
from trading.orders import states
from trading.orders.execution import outbox, reports
from trading.orders.execution.reports import receive
from trading.orders.messages import ChangeRefused, ExchangeStatus, Execution, NeverSeen, Report
from trading.orders.models import Break, Fill, Order
from trading.orders.states import Event, Status
from trading.orders.terms import Side
from trading.settlement.books import differences


def breaks():
    return sorted(Break.objects.values_list("kind", flat=True))


@pytest.mark.parametrize("status", [Status.FILLED, Status.CANCELLED, Status.EXPIRED, Status.REJECTED])
def test_nothing_reopens_an_order_that_the_exchange_ended(status):
    assert not {states.after(status, event) for event in Event} & set(states.OPEN)


def test_partial_fills_add_up_and_a_replay_is_booked_once(world):
    account = world.customer()
    order = world.working(account, 2, "451")
    reports = [world.report(order, fill=(1, "450")), world.report(order, "filled", fill=(1, "450.25"))]
    for report in reports[::-1]:
        receive(report)
    order.refresh_from_db()
    assert (order.status, order.filled_quantity, str(order.average_price)) == ("filled", 2, "450.12500000")
    assert (world.positions(account), breaks(), list(differences())) == ({CORN: 2}, [], [])


def test_execution_ids_need_differ_only_within_an_order(world):
    account = world.customer()
    for _ in range(2):
        world.report(world.working(account, 1, "450"), "filled", fill=(1, "450"), execution_id="1")
    assert world.positions(account) == {CORN: 2}


def test_a_duplicate_fill_still_brings_its_status(world):
    order = world.working(world.customer(), 2, "450")
    world.report(order, fill=(1, "450"), execution_id="1")
    world.report(order, "cancelled", fill=(1, "450"), execution_id="1", total=1)
    assert (order.status, order.filled_quantity) == ("cancelled", 1)


def test_a_late_acknowledgement_revives_nothing(world):
    order = world.trade(world.customer(), 1)
    world.report(order, "working", total=0)
    assert order.status == "filled"


def test_an_order_that_fills_while_being_cancelled_stays_filled(world):
    order = world.working(world.customer(), 1, "450")
    world.cancel(order)
    (cancellation,) = world.send()
    world.report(order, "filled", fill=(1, "450"))
    receive(ChangeRefused(ref=cancellation.ref))
    order.refresh_from_db()
    assert (order.status, order.pending_change) == ("filled", "")


def test_a_rejection_frees_the_margin(world):
    account = world.customer()
    order = world.place(account, 2)
    world.send()
    world.report(order, "rejected")
    assert (order.status, world.figures(account).available) == ("rejected", 100_000_000)


def test_an_unanswered_order_is_asked_about_and_never_sent_again(world):
    account = world.customer()
    order = world.place(account, 1)
    (entry,) = world.send()
    assert list(outbox.inquiries(after_logon=False)) == []
    wait(6)
    outbox.expire()
    order.refresh_from_db()
    assert (order.status, world.figures(account).provisional_margin) == ("unknown", 36_174_600)
    assert [(each.ask, each.ref) for each in outbox.inquiries(after_logon=False)] == [("status", entry.ref)]
    assert world.send() == []

    receive(NeverSeen(ref=entry.ref))
    order.refresh_from_db()
    assert (order.status, world.send(), len(world.notices(account, "order_not_sent"))) == ("denied", [], 1)
    assert world.place(account, 1, key=order.client_order_id).status == "denied"


def test_a_cancellation_that_never_arrived_goes_again(world):
    world.cancel(world.working(world.customer(), 1, "440"))
    (lost,) = world.send()
    receive(NeverSeen(ref=lost.ref))
    wait(600)
    (again,) = world.send()
    assert (again.ask, again.previous_ref) == ("cancel", lost.previous_ref)
    assert again.ref != lost.ref


def test_an_order_that_waited_for_the_link_is_not_sent_late(world):
    account = world.customer()
    order = world.place(account, 1)
    wait(11)
    assert not world.send()
    outbox.expire()
    order.refresh_from_db()
    assert (order.status, len(world.notices(account, "order_not_sent"))) == ("denied", 1)


def test_what_is_overdue_is_given_up_a_batch_at_a_time(world, monkeypatch):
    monkeypatch.setattr(outbox, "BATCH", 2)
    unanswered = world.place(world.customer(), 1, "440")
    world.send()
    world.amend(unanswered, limit_price=Decimal(441))
    late = world.place(world.customer(), 1)
    wait(11)

    def status():
        return [(each.status, each.pending_change) for each in Order.objects.order_by("id")]

    assert (outbox.expire(), status()) == (True, [("unknown", ""), ("pending", "")])
    assert (outbox.expire(), status()) == (False, [("unknown", ""), ("denied", "")])
    assert len(world.notices(late.account, "order_not_sent")) == 1


def test_while_the_gateway_is_behind_only_closing_orders_are_taken(world, monkeypatch):
    monkeypatch.setattr(outbox, "BATCH", 2)
    account, gateway = (
        world.customer(10**9),
        Gateway(lambda events: Wire(SimpleNamespace(profile=PLAIN), events), count(step=2).__next__),
    )
    world.trade(account, 1)
    for _ in range(2):
        world.place(account, 1, "440")
        wait(3)
        gateway.turn(wait_seconds=0)
    assert refusal_of(world.place, account, 1).numbers == {"because": "busy"}
    assert world.place(account, -1).closing
    world.send()
    gateway.turn(wait_seconds=0)
    assert world.place(account, 1).status == "pending"


def test_after_a_logon_every_open_order_is_asked_about(world):
    account = world.customer()
    world.trade(account, 1)
    resting = world.working(account, 1, "440")
    assert [each.ref for each in outbox.inquiries(after_logon=True)] == [resting.instructions.get().ref]


def test_fills_that_are_reported_but_never_sent_become_a_break(world):
    order = world.working(world.customer(), 2, "450")
    world.report(order, "filled", total=2)
    short = outbox.report_missing_fills(asked_about=set())
    assert (len(list(outbox.inquiries(after_logon=False))), breaks()) == (1, [])
    outbox.report_missing_fills(asked_about=short)
    assert breaks() == ["missing_fills"]


def test_an_overfill_is_booked_and_becomes_a_break(world):
    account = world.customer()
    world.report(world.working(account, 1, "450"), "filled", fill=(2, "450"))
    assert (world.positions(account), breaks()) == ({CORN: 2}, ["overfill"])


def test_a_fill_of_an_order_that_we_never_sent_is_booked_once_and_becomes_a_break(world):
    account = world.customer()
    ours = world.report(world.working(account, 1, "450"), "filled", fill=(1, "450"))
    for _ in range(2):
        receive(replace(ours, ref="by-phone"))
    receive(replace(ours, ref="elsewhere", account="not-ours"))
    assert (world.positions(account), breaks()) == ({CORN: 2}, ["unknown_order"] * 2)
    assert Order.objects.latest("id").origin == "exchange"


def test_an_order_that_the_exchange_forgot_keeps_its_margin_and_becomes_a_break(world):
    order = world.working(world.customer(), 1, "440")
    receive(NeverSeen(ref=order.instructions.get().ref))
    order.refresh_from_db()
    assert (order.status, breaks()) == ("unknown", ["forgotten"])


def test_a_fill_at_one_on_saturday_is_fridays(world):
    world.at("2025-05-24T01:00+07:00")
    world.trade(world.customer(), 1)
    assert Fill.objects.get().trade_date == date(2025, 5, 23)


def as_working(order):
    return Report(
        ref=order.instructions.earliest("id").ref,
        status=ExchangeStatus.WORKING,
        account=order.account.exchange_id,
        contract=order.contract,
        side=Side(order.side),
        filled_quantity=0,
        exchange_order_id=f"X{order.id}",
    )


def test_answers_taken_together_leave_what_they_would_one_by_one(world):
    def outcome(receive):
        account = world.customer(10**10)
        plain, filled, amended, wrong = orders = [world.place(account, 2, "440") for _ in range(4)]
        world.send()
        world.amend(amended, quantity=3)
        trade = Execution(id="1", quantity=2, price=Decimal(440), time=clock.now())
        fill = replace(as_working(filled), status=ExchangeStatus.FILLED, filled_quantity=2, execution=trade)
        told = [as_working(order) for order in (filled, plain, amended)]
        receive([*told, fill, replace(as_working(wrong), side=Side.SELL), *told])
        for order in orders:
            order.refresh_from_db()
        return [
            (
                (order.status, order.pending_change, order.reserved_quantity, order.filled_quantity),
                order.exchange_order_id == f"X{order.id}",
                list(order.steps.order_by("id").values_list("status", flat=True)),
                list(order.instructions.order_by("id").values_list("state", flat=True)),
                Break.objects.filter(order=order).count(),
            )
            for order in (plain, filled, amended, wrong)
        ]

    alone = outcome(lambda told: [reports.receive(each) for each in told])
    assert outcome(reports.receive_together) == alone
    assert [(order[0][0], order[4]) for order in alone] == [
        ("working", 0),
        ("filled", 0),
        ("working", 0),
        ("working", 1),
    ]


def test_a_status_that_says_nothing_new_changes_nothing(world):
    order = world.working(world.customer(), 1, "440")
    before = Account.objects.get(id=order.account_id).version
    assert reports.receive_together([as_working(order)]) == 1
    assert Account.objects.get(id=order.account_id).version == before
