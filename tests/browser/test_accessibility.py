"""axe-core on the customer's pages and dialogs: on all in English, and on some in Vietnamese."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser import axe
from tests.support.demo import eventually
from tests.support.otp import code

CORN = "ZCEZ25"
SCREEN = {"board": ".quote", "notices": ".notices li", "settings": ".device"}


@pytest.fixture
def customer(demo):
    demo.price(CORN, "450", previous_settlement="450")
    return demo.customer()


def sign_in_pages(page, demo, customer):
    """Yields on each page before a sign-in. The customer has a second factor afterwards."""
    page.goto("/reset")
    yield "reset"
    page.fill("#name", customer.username)
    page.press("#name", "Enter")

    def link():
        return re.search(r"/reset/\d+/[\w-]+", json.dumps(demo.staff.get("sandbox/outbox")))

    page.goto(eventually(link)[0])
    yield "new password"
    secret = customer.post("auth/otp", password=customer.password)["secret"]
    customer.post("auth/otp/confirm", otp=code(secret))
    page.goto("/login")
    for password, then in (("wrong", ".note.bad"), (customer.password, "#otp")):
        page.fill("#username", customer.username)
        page.fill("#password", password)
        page.press("#password", "Enter")
        expect(page.locator(then)).to_be_visible()
        yield f"login {then}"


def screen_pages(page):
    """Yields on each page, list and dialog."""
    ready = {
        "board": ".quote",
        "chart": ".legend",
        "ticket": ".preview .link",
        "products": ".terms",
        "money": ".table.cards >> visible=true",
        "statements": ".equity-plot canvas",
        "alerts": ".sheet .table",
        "margin": ".ways .send",
        "notices": ".notices li",
        "settings": ".device",
        "more": ".more",
    }
    for name, selector in ready.items():
        page.goto(f"/#{name}")
        expect(page.locator(selector).first).to_be_visible()
        yield name
    page.goto("/#activity")
    dialogs = {
        "Positions": ["TP / SL", "Details", f"Close {CORN}", "Close all"],
        "Working": ["Amend", "Cancel all", "History of order"],
        "Fills": ["Confirmation"],
    }
    for tab, names in dialogs.items():
        page.get_by_role("tab", name=tab).click()
        yield tab
        for name in names:
            page.get_by_role("button", name=name).first.click()
            expect(page.locator("dialog[open] :is(p, dd)").first).to_be_visible()
            yield name
            page.keyboard.press("Escape")
    for key in "a?":
        expect(page.get_by_role("dialog")).to_be_hidden()
        page.keyboard.press(key)
        expect(page.get_by_role("dialog")).to_be_visible()
        yield key
        page.keyboard.press("Escape")


def test_axe_finds_no_serious_fault_before_signing_in(new_page, demo, customer):
    page = new_page()
    faults = [fault for name in sign_in_pages(page, demo, customer) for fault in axe.faults(page, name)]
    page.goto("/apply")
    faults += axe.faults(page, "apply")
    assert not faults, "\n".join(faults)


def test_axe_finds_no_serious_fault_on_the_customers_pages_in_vietnamese(sign_in, new_page, customer):
    page, faults = new_page(), []
    customer.reaches(customer.order(CORN, 2), "filled")
    for path in ("/login", "/apply"):
        page.goto(path)
        faults += axe.faults(page, path)
    sign_in(customer.username, customer.password, language="vi", page=page)
    for name, ready in SCREEN.items():
        page.goto(f"/#{name}")
        expect(page.locator(ready).first).to_be_visible()
        faults += axe.faults(page, name)
    assert not faults, "\n".join(faults)


# It closes the demo's day, so it comes last.
def test_axe_finds_no_serious_fault_on_any_page_or_dialog(sign_in, customer, demo):
    customer.reaches(customer.order(CORN, 2), "filled")
    customer.order(CORN, -1, limit_price="460", time_in_force="gtc")
    customer.post("alerts", contract=CORN, direction="above", price="470")
    demo.staff.post("sandbox/close-day", settlements={CORN: "450"})
    demo.price(CORN, "439")
    page = sign_in(customer.username, customer.password)
    page.get_by_role("searchbox").fill(CORN)
    page.locator(".board").get_by_role("button", name=CORN).click()
    page.get_by_role("radio", name="Sell").check()
    expect(page.get_by_role("region", name="Margin call")).to_be_visible()
    faults = [fault for name in screen_pages(page) for fault in axe.faults(page, name)]
    assert not faults, "\n".join(faults)
