"""The exchange link in the back office: symbols, failed logons, and acting on a break."""

from decimal import Decimal

import pytest
from django.urls import reverse

from accounts.controls.models import Proposal
from accounts.core import clock
from accounts.core.days import VIETNAM
from portal.office.ui.cells import list_of
from tests.support.world import CORN
from trading.exchange import link_status, selectors
from trading.exchange.link import LogonCause, LogonFailed
from trading.exchange.symbols import Dialect
from trading.orders.breaks import open_break
from trading.orders.models import Break
from trading.risk.models import ForcedClose


def change_symbol(office, symbol="ZC", factor="0.01"):
    url, given = (
        reverse("admin:change_symbol", args=["plain", "ZCE"]),
        {"symbol": symbol, "price_factor": factor},
    )
    page = office.post(url, given | {"reason": "By their list"})
    if page.status_code == 200:
        page = office.post(url, given | {"reason": "By their list", "checked": page.context["marks"]})
    return page


def in_force():
    return selectors.namings_in_force(dialect=Dialect.PLAIN)["ZCE"][1:]


def test_a_symbol_changes_when_a_second_person_approves(office, approve):
    change_symbol(office)
    assert in_force() == ("ZCE", 1)
    approve()
    assert in_force() == ("ZC", Decimal("0.01"))
    assert "Entered by staff" in office.get(reverse("admin:symbols")).text


def test_a_symbol_does_not_change_under_a_working_order(world, office, approve):
    change_symbol(office)
    world.working(world.customer(), 1, "440")
    assert "ZCE has 1 orders at the exchange" in approve().text
    assert in_force() == ("ZCE", 1)


@pytest.mark.parametrize(
    ("symbol", "factor", "told"),
    [("ZSE", "1", "is the symbol of ZSE"), ("Z\x01C", "1", "32 letters"), ("ZC", "3", "valid choice")],
)
def test_a_symbol_or_factor_that_cannot_be_right_is_refused(office, symbol, factor, told):
    assert told in change_symbol(office, symbol, factor).text
    assert not Proposal.objects.exists()


def test_the_first_page_says_why_the_logon_failed(world, office):
    world.link(up=False)
    link_status.record(LogonFailed(LogonCause.REFUSED, "<b>No</b>", ("PORTAL_FIX_PASSWORD",)))
    page = office.get("/office/").text
    assert all(each in page for each in ("refused the logon", "&lt;b&gt;No", "PORTAL_FIX_PASSWORD"))


@pytest.fixture
def stuck(world):
    order = world.working(world.customer(), 2, "450")
    world.report(order, "filled", total=2)
    open_break(Break.Kind.MISSING_FILLS, "0 / 2", order)
    return Break.objects.get()


def test_a_missed_fill_is_booked_from_its_break(world, office, approve, stuck):
    url, time = reverse("admin:missed_fill", args=[stuck.id]), clock.now().astimezone(VIETNAM)
    assert url in office.get("/office/").text
    office.post(
        url, {"lots": 2, "price": "449,75", "time": f"{time:%Y-%m-%dT%H:%M:%S}", "reason": "By phone"}
    )
    approve()
    assert (world.positions(stuck.account), stuck.order.fills.get().price) == ({CORN: 2}, Decimal("449.75"))


def test_an_order_is_ended_from_its_break(world, office, approve, stuck):
    office.post(reverse("admin:end_order", args=[stuck.id]), {"reason": "By phone"})
    approve()
    assert world.figures(stuck.account).provisional_margin == 0
    assert reverse("admin:end_order", args=[stuck.id]) not in office.get(list_of(Break)).text


def test_a_forced_close_in_doubt_is_on_the_first_page_and_in_the_metrics(office, stuck, settings):
    settings.METRICS_TOKEN, times = "token", dict.fromkeys(("time", "next_try_at"), clock.now())
    ForcedClose.objects.create(
        account=stuck.account, ground="margin", status="running", obstacle="doubt", **times
    )
    first = office.get("/office/").context["panels"][0]
    assert (str(first.title), first.count) == ("Forced closes held up by an order in doubt", 1)
    assert office.get(first.more).context["cl"].result_count == 1
    assert office.get(list_of(Break, done="no", account=stuck.account_id)).context["cl"].result_count == 1
    metrics = office.get("/metrics", headers={"Authorization": "Bearer token"}).text
    assert {"portal_stuck_orders 1.0", "portal_forced_closes_in_doubt 1.0"} <= set(metrics.splitlines())
