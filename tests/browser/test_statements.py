import re

from playwright.sync_api import expect

from tests.support.demo import eventually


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


def test_a_restated_statement_says_why_and_leads_to_the_one_that_it_replaced(demo, sign_in):
    customer = demo.customer()
    demo.price("ZCEZ25", 450)
    customer.reaches(customer.order("ZCEZ25", 1), "filled")
    demo.staff.post("sandbox/close-day", settlements={"ZCEZ25": "440"})
    day = customer.all("statements")[0]["trade_date"]
    demo.approved(
        "office/restatements", trade_date=day, settlements={"ZCEZ25": "452"}, reason="A typing slip"
    )
    eventually(lambda: customer.get(f"statements/{day}")["version"] == 2)
    page = sign_in(customer.username, customer.password)

    page.get_by_role("link", name="Statements").click()
    expect(page.locator(".sheet")).to_contain_text(re.compile("Restated at.*A typing slip.*101,933,750"))
    page.get_by_role("button", name="See version 1 (replaced)").click()
    expect(page.locator(".sheet")).to_contain_text(re.compile("no longer stands.*86,273,750"))
    expect(page.get_by_role("link", name="Download PDF")).to_have_attribute("href", re.compile("version=1$"))


def test_a_customer_sees_what_trading_has_earned_today_and_by_day(demo, sign_in):
    customer = demo.customer(10**9)
    demo.price("ZCEH26", 450)
    customer.reaches(customer.order("ZCEH26", 2), "filled")
    demo.staff.post("sandbox/close-day", settlements={"ZCEH26": "455"})
    demo.price("ZCEH26", 457)
    page = sign_in(customer.username, customer.password)

    expect(page.locator(".today dd")).to_have_text("+5,220,000")
    page.get_by_role("tab", name="Closed").click()
    customer.reaches(customer.order("ZCEH26", -1), "filled")
    expect(page.get_by_role("table", name="Closed trades")).to_contain_text(
        re.compile("450.25.*456.75.*7,782,500")
    )
    expect(page.locator(".today dd")).to_have_text("+4,217,500")
    page.get_by_role("link", name="Today's P&L").click()
    expect(page.get_by_role("table", name="By day")).to_contain_text(re.compile("4,217,500.*11,697,500"))
    with page.expect_download() as download:
        page.get_by_role("link", name="Download XLSX").click()
    assert download.value.path().read_bytes().startswith(b"PK")
