"""The main job, end to end, in one browser: staff in one tab and their customer in another.

The second member of staff has a browser of their own. In CI the demo is that of the installed wheel.
"""

import re

import pytest
from playwright.sync_api import expect

from tests.support.demo import Demo, eventually
from tests.support.installs import NOTHING_BORROWED, PREPARED, installed

CORN = "ZCEZ25"
NAME = "Lê Thị Ví Dụ"


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    wheel = {"portal": [installed("wheel", PREPARED) / "portal"], "env": NOTHING_BORROWED} if PREPARED else {}
    with Demo(tmp_path_factory.mktemp("six-steps") / "demo", **wheel) as running:
        yield running


def test_the_six_steps(demo, new_page, sign_in):
    demo.price(CORN, 450, previous_settlement="450")
    office, approver = (staff_sign_in(new_page(), demo, name) for name in ("admin", "approver"))

    number, password = staff_open_one_account_only(office)
    screen = sign_in(number, password, new_password="chỉ mình tôi biết", page=office.context.new_page())
    loads = []
    screen.on("load", loads.append)

    a_deposit_arrives(office, approver, screen, number)
    one_order_fills_and_one_is_cancelled(screen)
    figures_follow_the_price(office, screen)
    a_call_is_sent_once_and_met(office, screen, number, demo)
    one_withdrawal_is_paid_and_one_released(office, approver, screen, number)

    assert loads == [], "The customer's page was reloaded."
    books = demo.portal("check-books")
    assert books.returncode == 0, books.stdout + books.stderr


def staff_sign_in(office, demo, username):
    login = next(login for login in demo.details["logins"] if login["username"] == username)
    office.goto("/office/")
    office.get_by_role("button", name="English").click()
    expect(office.get_by_text("Simulated exchange, no real money")).to_be_visible()
    office.get_by_label("Username").fill(login["username"])
    office.get_by_label("Password").fill(login["password"])
    office.get_by_role("button", name="Sign in").click()
    expect(office.get_by_text("The exchange link is up")).to_be_visible()
    return office


def staff_open_one_account_only(office):
    def apply(id_number):
        go(office, "Needs attention")
        office.get_by_role("link", name="Open an account").click()
        office.get_by_label("Full name").fill(NAME)
        office.get_by_label("Identity number").fill(id_number)
        office.get_by_label("Date of birth").fill("1990-02-03")
        office.get_by_label("Language of notices").select_option("en")
        office.get_by_label("E-mail").fill("le@example.invalid")
        office.get_by_label("Bank", exact=True).fill("Sample Bank")
        office.get_by_label("Bank account number").fill("0011223344")
        office.get_by_role("button", name="Open the account").click()

    apply("999123456789")
    number, password = office.locator("#username").inner_text(), office.locator("#password").inner_text()

    apply("999 123 456 789")
    expect(office.get_by_role("alert")).to_contain_text(f"already has account {number}")
    office.get_by_role("link", name="Go to that account").click()
    expect(office.get_by_role("heading", level=1)).to_contain_text(number)
    return number, password


def a_deposit_arrives(office, approver, screen, number):
    expect(figure(screen, "Balance")).to_have_text("0")
    go(office, "Needs attention")
    office.get_by_role("link", name="Confirm a deposit").click()
    office.get_by_label("Account number").fill("le thi vi du")
    office.get_by_role("button", name=number).click()
    office.get_by_label("Amount").fill("60.000.000")
    office.get_by_label("Bank reference").fill("FT25140000001")
    office.get_by_role("button", name="Send for approval").click()
    expect(office.get_by_text("waits for a second person")).to_be_visible()
    expect(figure(screen, "Balance")).to_have_text("0")

    approve(approver, number, evidence="FT25140000001")
    expect(figure(screen, "Balance")).to_have_text("60,000,000")


def one_order_fills_and_one_is_cancelled(screen):
    ticket = screen.get_by_role("region", name="Order ticket")
    activity = screen.get_by_role("region", name="Positions and orders")
    screen.get_by_role("table", name="Price board").get_by_role("button", name=CORN).click()

    ticket.get_by_role("radio", name="Market").check()
    ticket.get_by_role("button", name=re.compile(f"^Buy 1.*{CORN}")).click()
    expect(activity.get_by_role("row", name=CORN)).to_contain_text("450.25")

    ticket.get_by_role("radio", name="Sell").check()
    ticket.get_by_role("radio", name="Limit", exact=True).check()
    ticket.get_by_label("Limit price", exact=True).fill("470")
    ticket.get_by_role("button", name=re.compile(f"^Sell 1.*{CORN}")).click()
    activity.get_by_role("tab", name="All orders").click()
    limit_order = activity.get_by_role("row", name="470.00")
    expect(limit_order).to_contain_text("Working")
    limit_order.get_by_role("button", name="Cancel").click()
    expect(limit_order).to_contain_text("Cancelled")
    expect(activity.get_by_role("row", name="Market")).to_contain_text("Filled")


def figures_follow_the_price(office, screen):
    screen.get_by_role("tab", name="Positions").click()
    move_price(office, percent="+2%")

    # One lot bought at 450.25 and marked at 459.25: 9 × 50 USD at 26,100, less a fee of 350,000.
    expect(screen.get_by_role("table", name="Positions")).to_contain_text("459.25")
    expect(figure(screen, "Unrealised P&L")).to_have_text("+11,745,000")
    expect(figure(screen, "Equity")).to_contain_text("71,395,000")
    expect(screen.locator(".gauge-reading")).to_contain_text("197.36%")


def a_call_is_sent_once_and_met(office, screen, number, demo):
    banner = screen.get_by_role("region", name="Margin call")
    for price in ("430", "429", "430"):
        move_price(office, price=price)
        expect(banner).to_be_visible()
    go(office, "Needs attention")
    expect(office.get_by_role("region", name="Open margin calls")).to_contain_text(number)

    move_price(office, price="450")
    expect(banner).to_be_hidden()
    go(office, "Margin calls")
    expect(office.get_by_role("row", name=number)).to_contain_text("Met")

    screen.get_by_role("link", name="Notices").click()
    expect(screen.get_by_role("heading", name="Margin call")).to_have_count(1)
    subject = f"[{number}] Margin call"
    eventually(lambda: subject in [mail["subject"] for mail in demo.staff.all("sandbox/outbox")])
    go(office, "Outbox")
    expect(office.get_by_role("link", name=subject)).to_have_count(1)
    office.get_by_role("link", name=subject).click()
    expect(office.get_by_text("Your margin ratio has fallen to")).to_be_visible()


def one_withdrawal_is_paid_and_one_released(office, approver, screen, number):
    screen.get_by_role("link", name="Money").click()
    listed = screen.get_by_role("table", name="Withdrawals")
    go(office, "Needs attention")

    def ask_for(amount):
        screen.get_by_label("Amount (₫)").fill(amount)
        screen.get_by_role("button", name="Request withdrawal").click()
        expect(listed.get_by_role("row", name=amount)).to_contain_text("Held")
        held = office.get_by_role("region", name="Held withdrawals")
        return held.get_by_role("row", name=number).filter(has_text=amount)

    ask_for("10,000,000").get_by_role("link", name="Pay").click()  # The first page refreshes itself.
    expect(office.get_by_text("0011223344")).to_be_visible()
    office.get_by_role("button", name="Send for approval").click()
    approve(approver, number, evidence="10,000,000 ₫")
    expect(listed.get_by_role("row", name="10,000,000")).to_contain_text("Paid")

    go(office, "Needs attention")
    ask_for("5,000,000").get_by_role("link", name="Release").click()
    office.get_by_label("Reason").fill("Asked by phone")
    office.get_by_role("button", name="Release the money").click()
    expect(listed.get_by_role("row", name="5,000,000")).to_contain_text("Asked by phone")
    expect(figure(screen, "Balance")).to_have_text("49,650,000")


def approve(approver, number, *, evidence):
    waiting = approver.get_by_role("region", name="Awaiting a second person")
    waiting.get_by_role("row", name=number).get_by_role("link", name="Approve").click()
    expect(approver.get_by_text("Compare it with the evidence")).to_be_visible()
    expect(approver.get_by_text(evidence).first).to_be_visible()
    approver.get_by_role("button", name="Approve").click()
    expect(approver.get_by_text("is approved and done")).to_be_visible()


def go(office, name):
    with office.expect_navigation():
        office.locator("#nav-sidebar").get_by_role("link", name=name).click()


def move_price(office, *, price="", percent=""):
    go(office, "Sandbox controls")
    office.get_by_label("Contract").select_option(CORN)
    office.get_by_label("New price").fill(price)
    office.get_by_role("button", name=percent or "Set the price").click()
    expect(office.get_by_text(f"{CORN} traded at {price}")).to_be_visible()


def figure(screen, label):
    return screen.get_by_role("region", name="Account summary").locator(f"dt:text-is('{label}') + dd")
