import re

from playwright.sync_api import expect


def test_a_closed_day_has_a_statement_and_yesterdays_lme_lots_close_by_a_quote_order(demo, sign_in):
    customer = demo.customer(10**9)
    demo.price("LALZ", 2500)
    order = customer.reaches(customer.order("LALZ", 1), "filled")
    demo.staff.post("sandbox/close-day", settlements={"LALZ": "2510.5"})
    page = sign_in(customer.username, customer.password)

    page.get_by_role("button", name=f"Close {order['contract']}").click()
    page.get_by_role("button", name="Ask for a quote order").click()
    expect(page.get_by_role("dialog")).to_contain_text("We are getting a price for 1 lot.")
    page.keyboard.press("Escape")

    page.get_by_role("link", name="Statements").click()
    expect(page.locator(".sheet")).to_contain_text(re.compile("999,300,000.*6,525,000.*2,510.5"))
    with page.expect_download() as download:
        page.get_by_role("link", name="Download PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
