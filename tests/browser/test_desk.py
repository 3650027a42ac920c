"""The room on the screen, and its help with margin and risk."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import axe
from tests.support.demo import eventually

CORN, SOY = "ZCEZ25", "ZSEX25"
LAPTOP = {"viewport": {"width": 1366, "height": 768}}

WHOLLY_SHOWN = """rows => rows.filter(row => {
    const [own, around] = [row, row.closest(".scroll")].map(each => each.getBoundingClientRect());
    return own.bottom <= Math.min(around.bottom, innerHeight) + 1 && own.right <= around.right + 1;
}).length"""


@pytest.fixture
def trader(demo):
    demo.price(CORN, "450", previous_settlement="450")

    def make(cash=100_000_000, lots=0):
        customer = demo.customer(cash)
        if lots:
            customer.reaches(customer.order(CORN, lots), "filled")
        return customer

    return make


@pytest.fixture
def screen(sign_in):
    def show(customer, **options):
        page = sign_in(customer.username, customer.password, **options)
        choose(page, CORN)
        return page

    return show


def choose(page, contract):
    page.get_by_role("searchbox").fill(contract)
    page.locator(".board").get_by_role("button", name=contract).click()


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def field(page, label):
    return page.get_by_label(label, exact=True)


def test_a_falling_ratio_turns_amber_then_counts_down_and_one_tap_ends_the_call(screen, trader, demo):
    customer = trader(200_000_000, lots=5)
    page = screen(customer, phone=True)
    expect(page.locator(".gauge .tag.warn")).to_have_text("Running low")

    demo.price(CORN, "428")
    call = page.get_by_role("region", name="Margin call")
    expect(call.get_by_role("timer")).to_have_text(re.compile(r"^(29|30):\d\d left"))
    expect(call.get_by_role("timer")).not_to_have_text(call.get_by_role("timer").inner_text())
    expect(call).to_contain_text("by 20 May 2025")
    expect(call).not_to_contain_text("17:00")

    expect(call.get_by_role("link", name="Ways out")).to_have_attribute("href", "#margin")

    page.get_by_role("link", name="Chart", exact=True).tap()
    button(page, "Full screen").tap()
    page.locator(".chart .tag.bad").get_by_role("timer").tap()
    code, close = page.get_by_role("img", name="VietQR code"), button(page, f"Sell 4 lots {CORN}")
    expect(code).to_have_attribute("src", re.compile(f"amount={customer.get('account')['shortfall']}$"))
    expect(code).to_be_in_viewport(ratio=1)
    expect(close).to_be_in_viewport(ratio=1)
    expect(close).to_contain_text("Market ≈ 427.75")
    close.dblclick()
    expect(page.get_by_text("Your account has enough margin.")).to_be_visible()
    eventually(lambda: [each["status"] for each in customer.all("margin-calls")] == ["met"])
    assert [each["quantity"] for each in customer.all("positions")] == [1]

    page.get_by_role("slider").press("Home")
    expect(page.locator(".move-figures")).to_contain_text(re.compile("Forced close.*−111,577,500.*342.25"))


def test_the_deposit_code_carries_the_shortfall_and_holds_still_until_asked(sign_in, trader, demo):
    customer = trader(lots=2)
    page = sign_in(customer.username, customer.password)
    page.get_by_role("link", name="Money").click()
    code, address = page.get_by_role("img", name="VietQR code"), "/api/v1/deposit-instructions/qr"
    expect(code).to_have_attribute("src", address)
    expect(code).not_to_have_js_property("naturalWidth", 0)

    demo.price(CORN, "439.75")
    expect(code).to_have_attribute("src", f"{address}?amount=454200")

    demo.price(CORN, "439")
    page.get_by_role("button", name="Update the amount").click()
    expect(code).to_have_attribute("src", f"{address}?amount={customer.get('account')['shortfall']}")


def test_an_order_is_sized_by_its_risk_and_its_lots_do_not_follow_to_another_contract(screen, trader, demo):
    demo.price(SOY, "1000")
    page = screen(trader(900_000_000))
    button(page, "Size by risk").click()
    field(page, "Most to lose at the stop (₫)").fill("50")
    button(page, "million").click()
    field(page, "Stop loss").fill("440")
    expect(page.locator(".risk")).to_contain_text("3 lots: a loss of 42,228,750")
    expect(button(page, f"Buy 3 lots {CORN}")).to_contain_text("Stop loss 440.00")

    page.locator(".trade-bar .buy").click()
    expect(page.locator(".confirmation .proposed-price[data-kind=stop_loss]")).to_contain_text("440.00")
    page.locator(".confirmation").get_by_role("button", name="Lower: Stop loss").click(click_count=12)
    expect(page.locator(".confirmation")).to_contain_text("would lose more than your 50,000,000")
    expect(page.locator(".confirmation").get_by_role("button", name="Use 2 lots")).to_be_visible()
    page.locator(".trade-bar .sell").click()
    expect(page.locator(".confirmation")).to_contain_text("sized for a stop-loss, and this order has none")
    button(page, "Not now").click()

    demo.price(CORN, "455")
    expect(button(page, "Use 2 lots")).to_be_visible()
    expect(field(page, "Lots")).to_have_value("3")
    field(page, "Most to lose at the stop (₫)").fill("500k")
    expect(page.locator(".risk")).to_contain_text("One lot would lose 20,601,250")
    expect(field(page, "Lots")).to_have_value("")

    field(page, "Lots").fill("10")
    choose(page, SOY)
    expect(button(page, f"Buy 1 lot {SOY}")).to_be_visible()


def test_a_laptop_shows_twelve_quotes_and_six_positions_with_their_exits(sign_in, trader, demo):
    customer = trader(9_000_000_000, lots=2)
    for contract in (SOY, "ZWAZ25", "ZMEZ25", "XCZ25", "XBX25"):
        demo.price(contract, "1000")
        customer.reaches(customer.order(contract, 1), "filled")
    customer.post("positions/ZWAZ25/delivery", quantity=1)
    customer.call("PUT", f"positions/{CORN}/exits", {"take_profit": "460", "stop_loss": "440"})
    page = sign_in(customer.username, customer.password, language="vi", **LAPTOP)
    rows = page.locator(".activity tbody tr")
    expect(rows.filter(has_text=CORN)).to_contain_text("460,00 / 440,00")
    expect(rows.filter(has_text=CORN).locator("[data-label='Giá gọi ký quỹ']")).to_have_text("–")
    expect(page.locator(".board .quote").nth(12)).to_be_attached()
    expect(rows.filter(has_text="Giao nhận")).to_have_count(1)
    assert rows.evaluate_all(WHOLLY_SHOWN) == 6
    assert page.locator(".board .quote").evaluate_all(WHOLLY_SHOWN) >= 12

    for width in (1024, 1100, 1280, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        assert page.locator(".brand span").last.evaluate("name => name.scrollWidth <= name.clientWidth")
        assert page.locator(".strip").bounding_box()["height"] < 64

    page.get_by_role("searchbox").fill("bắp")
    expect(page.locator(".board .quote strong").first).to_have_text(CORN)
    page.get_by_role("searchbox").fill("corn 3/2026")
    expect(page.locator(".board .contract strong")).to_have_text(["ZCEH26", "XCH26", "MZCH26"])

    customer.order(CORN, 1, limit_price="439", time_in_force="ioc")
    expect(page.get_by_role("log")).to_contain_text("Thị trường không đủ khối lượng để khớp ngay.")


def test_panels_and_read_notices_are_as_they_were_left_in_another_browser(screen, trader):
    customer = trader()
    page = screen(customer)
    board, gap = page.locator(".board"), page.get_by_role("separator", name="Resize: Price board")
    gap.press("Home")
    gap.press("ArrowRight")
    expect(board).to_have_css("width", "264px")
    gap.hover()
    page.mouse.down()
    page.mouse.move(gap.bounding_box()["x"] + 103, 300)
    page.mouse.up()
    expect(board).to_have_css("width", "364px")
    page.get_by_role("separator", name="Resize: Positions and orders").press("Enter")
    expect(button(page, "Unfold: Positions and orders")).to_be_focused()
    button(page, "Fold: Order ticket").click()
    assert list(axe.faults(page, "folded")) == []

    expect(page.locator(".desk-nav .unread")).to_be_visible()
    page.get_by_role("link", name="Notices").click()
    newest = customer.all("notices")[0]["id"]
    eventually(lambda: customer.get("preferences/notices-seen")["value"] == newest)

    other = screen(customer)
    expect(other.locator(".board")).to_have_css("width", "364px")
    expect(other.locator(".activity")).to_be_hidden()
    expect(other.locator(".ticket")).to_be_hidden()
    other.keyboard.press("s")
    expect(button(other, f"Sell 1 lot {CORN}")).to_be_visible()
    other.get_by_role("link", name="Notices").click()
    expect(other.locator(".notices li").last).to_contain_text("Deposit received")
    expect(other.locator(".notices li").last.locator(".tag")).to_have_count(0)


def test_on_a_phone_the_charts_panel_has_most_of_the_screen_either_way_up(screen, trader):
    page = screen(trader(lots=1), phone=True)
    page.get_by_role("link", name="Chart", exact=True).tap()
    for width, height in ((390, 844), (844, 390), (932, 430)):
        page.set_viewport_size({"width": width, "height": height})
        expect(page.locator(".chart")).to_be_in_viewport(ratio=0.99)
        expect(page.locator(".gauge strong")).to_be_in_viewport()
        box = page.locator(".chart").bounding_box()
        assert box["width"] * box["height"] > 0.8 * width * height


def test_the_ticket_opens_on_the_active_month_and_not_on_one_that_is_expiring(screen, trader):
    page = screen(trader())
    choose(page, "SIEK25")
    expect(page.locator(".ticket")).to_contain_text("This month is about to expire")
    page.reload()
    expect(field(page, "Contract month")).to_have_value(re.compile("SIE[MN]25"))
