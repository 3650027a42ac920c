import json
import re

import pytest
from playwright.sync_api import expect

from tests.support.demo import eventually

CORN = "ZCEZ25"


@pytest.fixture
def customer(demo):
    demo.price(CORN, "450", previous_settlement="450")
    return demo.customer()


@pytest.fixture
def screen(sign_in, customer):
    """The customer's screen, with corn in the ticket."""

    def show(**options):
        page = sign_in(customer.username, customer.password, **options)
        page.get_by_role("searchbox").fill(CORN.lower())
        page.locator(".board").get_by_role("button", name=CORN).click()
        return page

    return show


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def field(page, label):
    return page.get_by_label(label, exact=True)


def test_a_trade_is_previewed_filled_marked_and_closed(screen, demo):
    page = screen()
    field(page, "Lots").press("ArrowUp")
    expect(page.locator(".preview")).to_contain_text(re.compile("700,000.*72,349,200"))
    expect(button(page, f"Buy 2 lots {CORN}")).to_contain_text("MKT ≈ 450.25")
    button(page, f"Buy 2 lots {CORN}").click()
    positions = page.get_by_role("table", name="Positions")
    expect(positions).to_contain_text("450.25")

    demo.price(CORN, "460.25")
    expect(positions).to_contain_text("+26,100,000")
    expect(page.locator(".strip")).to_contain_text(re.compile("125,400,000.*173.32%"))

    button(page, f"Close {CORN}").click()
    button(page, "Close position").click()
    expect(page.get_by_text("You have no open positions.")).to_be_visible()


def test_a_ticket_that_is_left_alone_asks_for_no_preview_until_it_is_touched(screen):
    page = screen()
    expect(page.locator(".preview")).to_contain_text("350,000")
    # Only the page's idea of the time moves, so its timers and its socket go on.
    page.evaluate("const real = Date.now; window.ahead = 0; Date.now = () => real() + window.ahead; null")
    with page.expect_response("**/orders/preview"):
        page.evaluate("window.ahead = 120_000")
    page.wait_for_timeout(500)
    asked = []
    page.on("request", lambda request: asked.append(request) if "preview" in request.url else None)
    page.evaluate("window.ahead += 10_000")
    page.wait_for_timeout(600)
    assert asked == []
    with page.expect_response("**/orders/preview", timeout=20_000):
        page.locator(".preview").hover()


def test_a_working_order_is_amended_and_cancelled(screen, customer):
    page = screen()
    page.get_by_role("radio", name="Limit", exact=True).check()
    field(page, "Limit price").fill("440")
    expect(button(page, f"Buy 1 lot {CORN}")).to_contain_text("LMT 440.00")
    button(page, f"Buy 1 lot {CORN}").click()
    page.get_by_role("tab", name="Working").click()
    working = page.get_by_role("table", name="Working")
    expect(working).to_contain_text(re.compile("440.00.*Working"))

    working.get_by_role("button", name="Amend").click()
    page.get_by_role("dialog").get_by_role("button", name="Raise: Limit price").click()
    button(page, "Send amendment").click()
    expect(working).to_contain_text(re.compile("440.25.*Working"))

    working.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("You have no working orders.")).to_be_visible()
    assert [order["status"] for order in customer.all("orders")] == ["cancelled"]


def test_a_refusal_is_shown_before_sending_and_kept_with_the_order(screen):
    page = screen()
    field(page, "Lots").fill("9")
    expect(page.locator(".ticket").get_by_role("status")).to_contain_text("This needs 325,571,400")
    button(page, f"Buy 9 lots {CORN}").click()
    page.get_by_role("tab", name="All orders").click()
    expect(page.get_by_role("table", name="All orders")).to_contain_text(re.compile("Denied.*This needs"))


@pytest.mark.parametrize("gap_ms", [0, 200])
def test_a_double_click_places_one_order(screen, customer, gap_ms):
    page = screen()
    send = button(page, f"Buy 1 lot {CORN}")
    send.dblclick(delay=gap_ms)
    expect(page.get_by_role("table", name="Positions")).to_be_visible()
    expect(send).to_be_enabled()
    assert len(customer.all("orders")) == 1

    send.click()
    expect(
        page.get_by_role("table", name="Positions").get_by_role("cell", name="2", exact=True)
    ).to_be_visible()


def test_a_retry_after_a_lost_answer_places_one_order(screen, customer):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page = screen()
    page.route("**/api/v1/orders", lambda r: lose_the_answer(r) if r.request.post_data else r.fallback())
    button(page, f"Buy 1 lot {CORN}").click()
    expect(page.get_by_text("we cannot tell whether this went through")).to_be_visible()
    page.unroute_all()
    button(page, "Send again").click()
    expect(page.get_by_text(re.compile(r"Order #\d+ was taken"))).to_be_visible()
    assert len(customer.all("orders")) == 1


def test_a_close_whose_answer_was_lost_does_not_swallow_the_close_of_a_later_position(screen, customer):
    customer.reaches(customer.order(CORN, 1), "filled")
    page = screen()
    page.route("**/close", lambda route: (route.fetch(), route.abort()), times=1)
    button(page, f"Close {CORN}").click()
    button(page, "Close position").click()
    expect(page.get_by_text("You have no open positions.")).to_be_visible()

    customer.reaches(customer.order(CORN, 1), "filled")
    button(page, f"Close {CORN}").click()
    button(page, "Send again").click()
    expect(page.get_by_role("dialog")).to_contain_text("had already gone through, so nothing new was sent")
    button(page, "Close position").click()
    expect(page.get_by_text("You have no open positions.")).to_be_visible()


def test_vietnamese_numbers_are_read_as_meant_and_a_doubtful_one_is_asked_about(screen, customer):
    page = screen(language="vi")
    page.get_by_role("radio", name="Giới hạn", exact=True).check()
    for typed in ("440,25", "440.25"):
        field(page, "Giá giới hạn").fill(typed)
        expect(page.get_by_text("Hiểu là 440,25")).to_be_visible()

    field(page, "Giá giới hạn").fill("440.250")
    button(page, f"Mua {CORN}").click()
    expect(page.get_by_text("Quý khách muốn nhập số nào?")).to_be_visible()
    button(page, "440,25").click()
    button(page, f"Mua 1 lot {CORN}").click()
    expect(page.get_by_text("Đã nhận lệnh")).to_be_visible()
    assert [order["limit_price"] for order in customer.all("orders")] == ["440.25"]

    page.get_by_role("link", name="Nộp rút").click()
    field(page, "Số tiền (₫)").fill("50tr")
    expect(page.get_by_text("Hiểu là 50.000.000 ₫")).to_be_visible()
    button(page, "Gửi yêu cầu rút tiền").click()
    expect(page.get_by_role("table", name="Yêu cầu rút tiền")).to_contain_text("Đang tạm giữ")
    assert customer.get("account")["pending_withdrawals"] == "50000000"
    button(page, "Hủy 50.000.000 ₫").click()
    expect(page.get_by_role("table", name="Yêu cầu rút tiền")).to_contain_text("Không chi trả")


def test_a_phone_trades_and_meets_a_margin_call_with_nothing_off_its_edge(screen, demo):
    page = screen(phone=True)
    button(page, "Raise: Lots").tap()
    button(page, f"Buy 2 lots {CORN}").tap()
    page.get_by_role("link", name="Positions").tap()
    expect(page.get_by_role("table", name="Positions")).to_contain_text(CORN)

    demo.price(CORN, "439.75")
    call = page.get_by_role("region", name="Margin call")
    expect(call).to_contain_text(re.compile(r"Deposit 454,200\s₫ or close positions by 21 May 2025, 17:00"))
    call.get_by_role("link", name="Deposit").tap()
    expect(page.get_by_role("region", name="Deposit")).to_contain_text("454,200")

    overflowing = "all => all.filter(each => each.scrollWidth > each.clientWidth).map(each => each.className)"
    under_more = [step for name in ("Products", "Statements", "Alerts") for step in ("More", name)]
    for name in ("Prices", "Chart", "Order", "Positions", "Money", "Notices", "Account", *under_more):
        page.get_by_role("link", name=re.compile(f"^{name}")).tap()
        expect(page.locator("h1")).to_have_text(re.compile(f"{name}|Trade"))
        expect(page.get_by_text("99.37%").first).to_be_in_viewport()
        assert page.locator("html, main, .strip, .panel, .scroll").evaluate_all(overflowing) == []

    demo.price(CORN, "450")
    expect(call).to_be_hidden()


def test_a_lost_connection_shows_and_the_screen_catches_up(screen, customer):
    page = screen()
    page.context.set_offline(True)
    expect(page.get_by_text("The connection is lost")).to_be_visible()
    customer.reaches(customer.order(CORN, 1), "filled")
    page.context.set_offline(False)
    expect(page.get_by_role("table", name="Positions")).to_contain_text(CORN)
    expect(page.get_by_text("The connection is lost")).to_be_hidden()
    expect(page.locator(".toasts")).to_contain_text(CORN)  # The notice that came meanwhile.


def test_a_silent_stream_hides_no_order_and_a_lost_one_no_old_stop_loss(screen, new_page, demo, customer):
    def relay_only_snapshots(socket):
        server = socket.connect_to_server()
        server.on_message(lambda message: '"type":"snapshot"' in message and socket.send(message))

    page = new_page()
    page.route_web_socket(demo.details["stream_url"], relay_only_snapshots)
    screen(page=page).locator(".trade-bar .buy").click()
    page.locator(".confirmation .send").click()
    expect(page.locator(".toasts")).to_contain_text(re.compile(f"Sent.*Buy 1 lot {CORN}"))

    eventually(lambda: customer.all("positions"))
    customer.call("PUT", f"positions/{CORN}/exits", {"stop_loss": "440"})
    page.route_web_socket(demo.details["stream_url"], lambda socket: socket.close())
    page.route("**/api/v1/orders", lambda route: route.fulfill(json={"results": [], "next": None}))
    page.reload()
    expect(page.get_by_role("table", name="Positions")).to_contain_text("440.00")


def test_a_gap_in_the_stream_brings_a_new_snapshot(screen, new_page, demo, customer):
    def lose_positions(socket):
        def relay(message):
            if json.loads(message)["type"] != "positions":
                socket.send(message)

        socket.connect_to_server().on_message(relay)

    page = new_page()
    page.route_web_socket(demo.details["stream_url"], lose_positions)
    screen(page=page)
    customer.order(CORN, 1)
    expect(page.get_by_role("table", name="Positions")).to_contain_text(CORN)


def test_a_new_password_keeps_this_browser_and_signs_out_another(screen, customer):
    page, other = screen(), screen()
    page.get_by_role("link", name="Account").click()
    field(page, "Current password").fill(customer.password)
    field(page, "New password").fill("a much longer secret")
    field(page, "New password again").fill("a much longer secret")
    with page.expect_websocket():
        button(page, "Change password").click()
    expect(other).to_have_url(re.compile("/login"))
    expect(page.locator(".screen")).to_have_attribute("data-connection", "live")
    expect(page.get_by_text("Your password has been changed.")).to_be_visible()


def test_a_bracket_protects_the_fill_and_cancel_all_takes_its_exits_away(screen, customer):
    page = screen()
    page.get_by_label("Add a take-profit or stop-loss").check()
    field(page, "Take profit").fill("460")
    field(page, "Stop loss").fill("440")
    button(page, f"Buy 1 lot {CORN}").click()
    page.get_by_role("tab", name="Working").click()
    expect(page.get_by_role("table", name="Working")).to_contain_text(
        re.compile("460.00exit of.*Working.*stop 440.00exit of.*Working")
    )

    button(page, "Cancel all").click()
    button(page, "Cancel every order").click()
    expect(page.get_by_text("You have no working orders.")).to_be_visible()

    page.get_by_role("tab", name="Positions").click()
    button(page, "Close all").click()
    button(page, "Close every position").click()
    expect(page.get_by_text("You have no open positions.")).to_be_visible()


def test_one_order_of_a_pair_cancels_the_other_and_an_undone_trade_is_shown(screen, customer, demo):
    page = screen()
    page.get_by_role("radio", name="OCO").check()
    field(page, "Limit price").fill("445")
    field(page, "Stop price").fill("455")
    button(page, f"Buy 1 lot {CORN}").click()
    page.get_by_role("tab", name="All orders").click()
    orders = page.get_by_role("table", name="All orders")
    expect(orders).to_contain_text(re.compile("OCO.*Working.*OCO.*Working"))

    demo.price(CORN, "445")
    expect(orders).to_contain_text(re.compile("stop 455.00.*Cancelled.*445.00.*Filled"))

    page.get_by_role("tab", name="Fills").click()
    button(page, "Confirmation").click()
    expect(page.get_by_role("dialog")).to_contain_text(re.compile(f"999.*{customer.account}.*{CORN}.*445.00"))
    demo.staff.call("POST", f"sandbox/fills/{customer.all('fills')[0]['id']}/correct")
    expect(page.get_by_role("table", name="Fills")).to_contain_text("Reversal")


def test_a_position_shows_its_levels_and_is_registered_for_delivery(screen, customer):
    customer.reaches(customer.order(CORN, 1), "filled")
    page = screen()
    button(page, f"Details {CORN}").click()
    expect(page.get_by_role("dialog")).to_contain_text(
        re.compile("Margin call \\(100%\\)401.50.*27 Nov 2025")
    )
    expect(button(page, "Register for delivery")).to_be_hidden()
    page.get_by_text("Physical delivery").click()
    field(page, "Lots for delivery").fill("1")
    button(page, "See what it costs").click()
    expect(page.get_by_role("dialog")).to_contain_text(re.compile("The goods, at 450.25.*587,576,250"))
    expect(button(page, "Register for delivery")).to_be_disabled()
    page.get_by_label("I mean to receive the goods").check()
    button(page, "Register for delivery").click()
    expect(page.get_by_role("dialog")).to_contain_text("Registered for delivery: 1 lot.")
    expect(page.get_by_role("table", name="Positions")).to_contain_text("Delivery: 1 lot")


def test_a_products_page_leads_to_the_calendar_and_back_to_the_ticket(screen):
    page = screen()
    page.get_by_role("link", name="About Corn").click()
    expect(page.locator(".terms")).to_contain_text(re.compile("36,174,600.*20 May 2025, 07:00.*Yellow corn"))
    page.get_by_role("link", name="Expiry calendar").click()
    page.get_by_role("table", name="Expiry calendar").get_by_role("button", name="AHDD20Q25").click()
    expect(page.locator(".ticket")).to_contain_text("LME aluminium")


def test_a_level_of_the_book_fills_in_the_ticket_and_so_do_the_most_lots(screen, demo):
    other = demo.customer()
    resting = other.reaches(other.order(CORN, -2, limit_price="452"), "working")
    page = screen()
    button(page, "Buy at 452.00, 2 lots").click()
    other.delete(f"orders/{resting['id']}")
    expect(field(page, "Limit price")).to_have_value("452.00")
    field(page, "Lots").fill("9")
    expect(page.locator(".ticket").get_by_role("status")).to_contain_text("This needs")
    button(page, "Fill in the most: 2 lots").click()
    expect(button(page, f"Buy 2 lots {CORN}")).to_be_visible()


def test_a_positions_exits_are_set_by_price_or_money_and_follow_a_partial_close(screen, customer):
    def exits():
        orders = customer.all("orders?open=true")
        return sorted((o["stop_price"] or o["limit_price"] or "", o["quantity"]) for o in orders)

    customer.reaches(customer.order(CORN, 2), "filled")
    page = screen()
    button(page, f"TP / SL {CORN}").click()
    field(page, "Take profit").fill("460")
    field(page, "Stop loss").fill("455")
    button(page, "Save exits").click()
    expect(page.get_by_role("dialog")).to_contain_text("It must be below the market")
    field(page, "Stop loss").fill("440")
    button(page, "Save exits").click()
    expect(page.get_by_role("dialog")).to_be_hidden()
    assert exits() == [("440.00", 2), ("460.00", 2)]

    expect(page.get_by_role("tab", name="Working")).to_contain_text("2")
    button(page, f"TP / SL {CORN}").click()
    expect(field(page, "Take profit")).to_have_value("460.00")
    page.get_by_role("radio", name="Money").check()
    field(page, "Stop loss").fill("13,500,000")
    expect(button(page, "Save exits")).to_contain_text(f"Sell 2 lots {CORN} Limit 460.00 / Stop 445.25")
    button(page, "Save exits").click()
    eventually(lambda: exits() == [("445.25", 2), ("460.00", 2)])

    button(page, f"Close {CORN}").click()
    field(page, "Lots to close").fill("1")
    button(page, "Close position").click()
    eventually(lambda: exits() == [("445.25", 1), ("460.00", 1)])


def test_a_trailing_stop_follows_the_price_and_a_position_is_reversed(screen, customer, demo):
    customer.reaches(customer.order(CORN, 1), "filled")
    page = screen()
    button(page, f"TP / SL {CORN}").click()
    field(page, "Take profit").fill("490")
    field(page, "Trail by (optional)").fill("5")
    button(page, "Save exits").click()
    expect(page.get_by_role("dialog")).to_be_hidden()
    demo.price(CORN, "456")
    page.get_by_role("tab", name="Working").click()
    working = page.get_by_role("table", name="Working")
    expect(working).to_contain_text("Waits for the band")
    expect(working).to_contain_text("stop 451.00trails by 5.00", timeout=20_000)

    page.get_by_role("tab", name="Positions").click()
    button(page, f"TP / SL {CORN}").click()
    field(page, "Stop loss").fill("449")
    expect(button(page, "Save exits")).to_contain_text("Stop 451.00")
    page.keyboard.press("Escape")
    button(page, f"Close {CORN}").click()
    page.get_by_label("Then open 1 lot on the other side").check()
    expect(button(page, "Reverse position")).to_contain_text(f"Sell 2 lots {CORN} Market ≈ 455.75")
    button(page, "Reverse position").click()
    eventually(lambda: [each["quantity"] for each in customer.all("positions")] == [-1])

    expect(page.get_by_role("table", name="Positions")).to_contain_text("Short")
    button(page, f"TP / SL {CORN}").click()
    page.get_by_role("radio", name="Distance").check()
    field(page, "Take profit").fill("5.1")
    field(page, "Stop loss").fill("5.1")
    expect(button(page, "Save exits")).to_contain_text(f"Buy 1 lot {CORN} Limit 450.50 / Stop 460.75")
    button(page, "Save exits").click()
    expect(page.get_by_role("dialog")).to_be_hidden()
    prices = {each["stop_price"] or each["limit_price"] for each in customer.all("orders?open=true")}
    assert prices == {"450.50", "460.75"}


def test_the_ticket_warns_of_a_limit_far_through_the_market(screen, customer):
    page = screen()
    page.get_by_role("radio", name="Limit", exact=True).check()
    field(page, "Limit price").fill("470")
    expect(page.get_by_text("is far past the market")).to_be_visible()


def test_shortcuts_send_nothing_and_the_watchlist_and_theme_outlive_the_page(screen, customer):
    customer.reaches(customer.order(CORN, 1), "filled")
    customer.reaches(customer.order(CORN, 1, limit_price="440"), "working")
    page = screen()
    for key, title in (("x", f"Close {CORN}"), ("c", "Cancel all"), ("?", "Keyboard shortcuts")):
        page.keyboard.press(key)
        expect(page.get_by_role("dialog", name=title)).to_be_visible()
        page.keyboard.press("Enter")
        expect(page.get_by_role("dialog")).to_be_hidden()
    page.keyboard.type("slw/b")
    expect(button(page, f"Sell 1 lot {CORN}")).to_be_visible()
    assert [order["status"] for order in customer.all("orders")] == ["working", "filled"]
    assert eventually(lambda: customer.get("watchlist")["contracts"]) == [CORN]

    page.get_by_role("link", name="Account").click()
    page.get_by_role("radio", name="Dark").check()
    page.goto("/")
    page.get_by_role("radio", name="Watchlist").check()
    expect(page.locator(".board .quote")).to_have_text([re.compile(CORN)])
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")


def test_a_key_pressed_just_as_a_dialog_closes_opens_the_next(screen, customer):
    customer.reaches(customer.order(CORN, 1, limit_price="440"), "working")
    page = screen()
    page.keyboard.press("?")
    page.get_by_role("dialog").evaluate("""dialog => new Promise(closed => {
        dialog.addEventListener("close", () => setTimeout(closed, 50));
        dialog.close();
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "c", bubbles: true }));
    })""")
    expect(page.get_by_role("dialog", name="Cancel all")).to_be_visible(timeout=10_000)


def test_an_alert_is_set_and_comes_as_a_notice(screen, demo):
    page = screen()
    page.get_by_role("link", name="Alerts").click()
    field(page, "Price").fill("455")
    button(page, "Set alert").click()
    expect(page.get_by_role("table", name="Price alerts")).to_contain_text("Waiting")
    demo.price(CORN, "456")
    expect(page.get_by_role("log")).to_contain_text(f"{CORN} has risen to 456.")
    expect(page.get_by_role("table", name="Price alerts")).to_contain_text("Reached")


def test_the_first_load_is_under_300_kb_and_can_be_installed(sign_in, new_page, customer):
    page, finished = new_page(), []
    page.on("requestfinished", lambda request: finished.append(request))
    sign_in(customer.username, customer.password, page=page, language="vi")
    expect(page.locator(".chart canvas").first).to_be_visible()
    page.evaluate("document.fonts.ready.then(() => true)")
    sizes = {each.url: each.sizes()["responseBodySize"] for each in reversed(finished)}
    assert sum(url.endswith(".woff2") for url in sizes) == 6
    assert not [url for url in sizes if re.search(r"Page-\w+\.js", url)]
    assert 150_000 < sum(sizes.values()) < 300_000

    manifest = page.context.new_cdp_session(page).send("Page.getAppManifest")
    assert manifest["errors"] == []
    width = "async src => (await createImageBitmap(await (await fetch(src)).blob())).width"
    assert {page.evaluate(width, icon["src"]) for icon in json.loads(manifest["data"])["icons"]} == {192, 512}


def test_a_page_that_could_not_be_fetched_says_so_and_comes_with_its_styles_on_a_retry(screen):
    page = screen()
    page.route("**/ProductsPage-*.js", lambda route: route.abort())
    page.get_by_role("link", name="Products").click()
    expect(page.get_by_role("alert")).to_contain_text("This could not be loaded.")
    page.unroute_all()
    button(page, "Try again").click()
    expect(page.locator(".terms")).to_have_css("display", "grid")
