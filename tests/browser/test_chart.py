import re
import time
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from tests.browser import axe
from tests.support.demo import eventually

MONTHS = iter(["ZCEK26", "ZCEN26", "ZCEH27", "ZCEK27", "ZCEU25", "ZCEN25", "ZCEU26"])
DONG_A_CENT = 1_305_000
PRICE = re.compile(r"[−-]?\d+\.\d\d")


@pytest.fixture
def corn():
    """A month that no other test has traded, since its bars set the chart's scale."""
    return next(MONTHS)


@pytest.fixture
def opening():
    return "450"


@pytest.fixture
def customer(demo, corn, opening):
    demo.price(corn, opening, previous_settlement=opening)
    return demo.customer(cash=300_000_000)


@pytest.fixture
def chart(sign_in, customer, corn):
    """The customer's screen, with corn on the chart."""

    def show(*, one_click=False, **options):
        customer.call("PUT", "preferences/one-click", {"value": one_click})
        page = sign_in(customer.username, customer.password, **options)
        page.get_by_role("searchbox").fill(corn)
        page.locator(".board").get_by_role("button", name=corn).click()
        page.goto("/#chart")
        expect(page.locator(".legend")).to_be_visible()
        return page

    return show


def button(page, name):
    return page.locator(".chart").get_by_role("button", name=name)


def mark(page, kind):
    return page.locator(f".mark[data-kind={kind}]")


def price_in(element):
    return Decimal(PRICE.search(element.inner_text())[0].replace("−", "-"))


def middle(element):
    element.hover()  # It waits until the element stands still.
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def newest_bar(page):
    pane = page.locator(".price-pane").bounding_box()
    return pane["x"] + pane["width"] - 52, pane["y"] + 30


def drag(page, element, down):
    x, y = middle(element)
    page.mouse.down()
    page.mouse.move(x, y + down, steps=3)
    page.mouse.up()


def drag_by_finger(page, element, down):
    """Timed as a flick, however slow the machine."""
    (x, y), tools, began = middle(element), page.context.new_cdp_session(page), time.time()
    for step, kind in enumerate(["Start", *["Move"] * 4, "End"]):
        points = [] if kind == "End" else [{"x": x, "y": y + down * step / 4}]
        touch = {"type": f"touch{kind}", "touchPoints": points, "timestamp": began + step * 0.008}
        tools.send("Input.dispatchTouchEvent", touch)


def working(customer, how_many):
    """Oldest first, once the exchange has them all."""

    def settled():
        orders = customer.get("orders?open=true")["results"][::-1]
        is_settled = all((each["status"], each["pending_change"]) == ("working", None) for each in orders)
        return is_settled and len(orders) == how_many and [orders]

    return eventually(settled)[0]


def test_the_chart_follows_trades_and_names_the_customers_prices(chart, corn, customer, demo):
    customer.reaches(customer.order(corn, 1), "filled")
    customer.order(corn, 1, limit_price="448")
    page = chart()
    expect(mark(page, "position")).to_contain_text("Long 1 450.25")
    expect(mark(page, "call")).to_contain_text("call 248.25")
    expect(mark(page, "buy")).to_contain_text(re.compile("Buy 1 · Limit 448.00.*36,174,600.*409.62%"))
    demo.price(corn, "461.75")
    expect(page.locator(".legend")).to_contain_text(re.compile("H 461.75.*C 461.75"))
    page.mouse.move(*newest_bar(page))
    expect(page.locator(".legend-fill")).to_have_text("Buy 1 @ 450.25")

    page.get_by_role("link", name="Money", exact=True).click()
    expect(page.get_by_role("img", name="VietQR code")).to_be_visible()
    page.get_by_role("link", name="Trade", exact=True).click()
    middle(page.locator(".canvas"))
    expect(page.locator(".legend-fill")).to_have_count(0)
    page.mouse.move(*newest_bar(page))
    expect(page.locator(".legend-fill")).to_have_text("Buy 1 @ 450.25")

    page.get_by_role("radio", name="1M", exact=True).check()
    demo.price(corn, "462")
    expect(page.locator(".legend")).to_contain_text("C 462.00")


def test_the_newest_bar_shows_the_last_trade_when_the_stored_bars_are_behind(
    chart, corn, customer, demo, new_page
):
    path = f"contracts/{corn}/bars?interval=5m"
    behind = eventually(lambda: (found := customer.get(path))["results"] and found)
    demo.price(corn, "454")
    page = new_page(phone=True)
    page.route("**/bars?*", lambda route: route.fulfill(json=behind))
    expect(chart(page=page).locator(".legend")).to_contain_text(re.compile("O 450.00.*H 454.00.*C 454.00"))


def test_an_order_is_placed_at_a_price_dragged_and_cancelled_each_after_a_confirmation(chart, corn, customer):
    page = chart()
    plot = page.locator(".price-pane").bounding_box()
    page.mouse.move(plot["x"] + 200, plot["y"] + plot["height"] - 40)
    button(page, "Place an order at").click()
    price = price_in(page.locator(".aim"))
    assert price < 450
    expect(page.locator(".aim-menu")).to_contain_text(f"Sell 1 lot {corn} Stop {price}")
    button(page, f"Buy 1 lot {corn} Limit {price}").click()
    page.locator(".confirmation").get_by_label("Stop loss", exact=True).check()
    stop = price_in(mark(page, "stop_loss"))
    expect(mark(page, "stop_loss")).to_contain_text(f"−{(price - stop) * DONG_A_CENT:,.0f}")
    expect(page.locator(".confirmation .send")).to_be_enabled()  # Until then it is dimmed.
    assert list(axe.faults(page, "confirmation")) == []
    assert customer.get("orders")["results"] == []
    button(page, f"Buy 1 lot {corn} Limit {price}").dblclick()
    (order,) = working(customer, 1)
    assert (order["limit_price"], order["stop_loss"]) == (str(price), str(stop))

    expect(page.locator(".confirmation")).to_have_count(0)  # The stream can be quicker than the answer.
    drag(page, mark(page, "buy").locator(".grip"), 30)
    lower = price_in(button(page, "Amend to"))
    assert lower < price
    assert working(customer, 1)[0]["limit_price"] == str(price)
    button(page, f"Amend to Buy 1 lot {corn} Limit {lower}").click()
    eventually(lambda: working(customer, 1)[0]["limit_price"] == str(lower))

    expect(page.locator(".confirmation")).to_have_count(0)
    drag(page, mark(page, "stop_loss").locator(".grip"), 15)
    further = price_in(button(page, f"for Buy 1 lot {corn} Limit {lower}"))
    assert further < stop
    button(page, f"Stop loss {further} for Buy 1 lot").click()
    eventually(lambda: working(customer, 1)[0]["stop_loss"] == str(further))
    expect(page.locator(".confirmation")).to_have_count(0)

    mark(page, "buy").get_by_role("button", name="Cancel").click()
    page.locator(".confirmation").get_by_role("button", name="Cancel Buy 1 lot").click()
    expect(mark(page, "buy")).to_have_count(0)
    assert [each["status"] for each in customer.get("orders")["results"]] == ["cancelled"]


def test_a_finger_buys_and_drags_out_both_exits_in_full_screen(chart, corn, customer):
    page = chart(phone=True)
    button(page, "Buy 1 lot Market 450.25").tap()
    button(page, re.compile(rf"Buy 1 lot {corn} Market ≈\s450.25")).tap()
    prices = []
    for kind, name, down in (("stop_loss", "Stop loss", 90), ("take_profit", "Take profit", -90)):
        drag_by_finger(page, mark(page, "position").locator(f"[data-kind={kind}]"), down)
        prices.append(price_in(mark(page, kind)))
        expect(mark(page, kind)).to_contain_text(f"{abs(prices[-1] - Decimal('450.25')) * DONG_A_CENT:,.0f}")
        button(page, f"{name}: Sell 1 lot {corn}").tap()
        working(customer, len(prices))
        expect(page.locator(".confirmation")).to_have_count(0)
    assert [Decimal(each["stop_price"] or each["limit_price"]) for each in working(customer, 2)] == prices

    page.set_viewport_size({"width": 844, "height": 390})
    button(page, "Full screen").tap()
    expect(page.locator(".chart")).to_have_css("height", "390px")
    assert page.locator(".canvas").bounding_box()["height"] > 320
    expect(button(page, "Sell 1 lot Market")).to_be_in_viewport()


def test_the_ladder_stands_still_and_one_click_is_one_order_even_if_its_answer_is_lost(
    chart, corn, customer, demo
):
    page = chart()
    button(page, "Price ladder").click()
    button(page, "One-click trading").click()
    button(page, "Turn off confirmation").click()
    rung = page.locator(".rung").get_by_role("button", name=f"Buy 1 lot {corn} Limit 449.25").first
    place = middle(rung)
    demo.price(corn, "470")
    expect(page.locator(".ladder-head")).to_have_attribute("data-away", "true")
    assert middle(rung) == place
    demo.price(corn, "451")
    rung.dblclick()
    assert [each["limit_price"] for each in working(customer, 1)] == ["449.25"]
    assert list(axe.faults(page, "ladder")) == []

    page.route("**/api/v1/orders", lambda route: (route.fetch(), route.abort()), times=1)
    button(page, f"Buy 1 lot {corn} Limit 449.50").click()
    button(page, "Send again").click()
    expect(page.locator(".confirmation")).to_have_count(0)
    page.locator(".ladder").get_by_role("button", name=f"Cancel Buy 1 lot {corn} Limit 449.25").click()
    assert [each["limit_price"] for each in working(customer, 1)] == ["449.50"]

    button(page, f"Sell 1 lot {corn} Limit 449.75").click()
    expect(page.locator(".confirmation")).to_contain_text("would fill at once")
    assert len(customer.get("orders")["results"]) == 2

    customer.call("PUT", "preferences/one-click", {"value": False})
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(button(page, "One-click trading")).to_have_attribute("aria-pressed", "false")


@pytest.mark.parametrize("opening", ["-3"])
def test_a_price_below_zero_is_dragged_to_the_tick(chart, corn, customer):
    customer.order(corn, 1, limit_price="-4")
    page = chart(one_click=True)
    expect(page.locator(".legend")).to_contain_text("C −3.00")
    drag(page, mark(page, "buy").locator(".grip"), 25)
    moved = eventually(lambda: (price := Decimal(working(customer, 1)[0]["limit_price"])) < -4 and price)
    expect(mark(page, "buy")).to_contain_text(f"Limit −{-moved}")


def test_indicators_and_drawings_follow_the_account_and_unsound_ones_are_left_out(chart, corn, customer):
    unsound = {
        "indicators": {"RSI": {"values": [-1]}, "MA": 7},
        "drawings-ZCE": {corn: [None, {"tool": "x"}]},
    }
    for name, value in unsound.items():
        customer.call("PUT", f"preferences/{name}", {"value": value})
    page = chart()
    button(page, "Indicators").click()
    for name in ("Bollinger", "RSI", "MACD", "Stochastic", "ATR"):
        page.get_by_role("checkbox", name=name).check()
    length = page.get_by_role("group", name="RSI").get_by_label("Length")
    expect(length).to_have_value("14")
    length.fill("0")
    expect(page.get_by_role("dialog")).to_contain_text("A whole number from 1 to 500.")
    length.fill("21")
    page.keyboard.press("Escape")
    button(page, "Drawing tools").click()
    button(page, "Note").click()
    spot = {"position": {"x": 150, "y": 90}}
    page.locator(".canvas").click(**spot)
    page.get_by_role("textbox", name="Text").fill("<b>đỉnh</b>")

    def notes():
        return [each and each.get("text") for each in customer.get("preferences/drawings-ZCE")["value"][corn]]

    eventually(lambda: notes() == ["<b>đỉnh</b>"])
    page.context.close()
    page = chart()
    button(page, "Indicators").click()
    expect(page.get_by_role("group", name="RSI").get_by_label("Length")).to_have_value("21")
    page.keyboard.press("Escape")
    button(page, "Drawing tools").click()
    button(page, "Delete all drawings").click()
    eventually(lambda: notes() == [])
    button(page, "Undo").click()
    eventually(lambda: notes() == ["<b>đỉnh</b>"])
