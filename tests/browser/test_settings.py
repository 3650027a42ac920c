"""The second factor, pushes and sounds. The demo is given no subscription, so it calls no push service."""

import json

from playwright.sync_api import expect

from tests.browser import axe
from tests.support.demo import eventually
from tests.support.otp import code
from tests.support.push_service import Browser

CORN = "ZCEZ25"

# Chromium's own `subscribe` would call Google.
SUBSCRIBE = """{
    const kept = () => JSON.parse(localStorage.getItem("subscription"));
    const made = () => kept() && {
        options: { applicationServerKey: Uint8Array.from(kept()).buffer },
        toJSON: () => (%s),
        unsubscribe: async () => localStorage.removeItem("subscription"),
    };
    PushManager.prototype.getSubscription = async () => made();
    PushManager.prototype.subscribe = async ({ applicationServerKey }) => {
        localStorage.setItem("subscription", JSON.stringify([...applicationServerKey]));
        return made();
    };
}"""
LISTEN = """{
    window.heard = [];
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (when) {
        heard.push(this.frequency.value);
        start.call(this, when);
    };
}"""
SHOWN = """async () => (await (await navigator.serviceWorker.ready).getNotifications())
    .map(({ title, body, data, requireInteraction }) => [title, body, data, requireInteraction])"""


def test_a_push_is_shown_with_the_screen_closed_and_nothing_is_cached(demo, new_page, sign_in):
    first, second = (demo.staff.post("sandbox/customers", kind="individual", cash="5000") for _ in range(2))
    page, subscription, posted = new_page(permissions=["notifications"]), Browser("").to_json(), []
    page.add_init_script(SUBSCRIBE % json.dumps(subscription))

    def take(route):
        posted.append(route.request.post_data_json)
        route.fulfill(status=201, json={})

    page.context.route("**/push/subscriptions", take)
    sign_in(first["username"], first["password"], page=page).goto("/#notices")
    page.get_by_role("link", name="Push and sounds").click()
    page.get_by_role("button", name="Turn on push").click()
    eventually(lambda: page.evaluate("name => localStorage.getItem(`${name}:push`)", first["username"]))
    with page.expect_response("**/push/subscriptions"):
        page.reload()
    assert posted == [subscription] * 2

    page.goto("/static/web/LICENSES.txt")
    devtools, registrations = page.context.new_cdp_session(page), []
    devtools.on(
        "ServiceWorker.workerRegistrationUpdated", lambda event: registrations.extend(event["registrations"])
    )
    devtools.send("ServiceWorker.enable")
    eventually(lambda: page.evaluate("true") and registrations)
    devtools.send("ServiceWorker.stopAllWorkers")
    pushed = {
        "id": 7,
        "topic": "margin",
        "title": "Yêu cầu bổ sung ký quỹ",
        "text": "<b>5.000.000 ₫",
        "icon": "",
    }
    message = {
        "origin": demo.url,
        "registrationId": registrations[0]["registrationId"],
        "data": json.dumps(pushed),
    }
    devtools.send("ServiceWorker.deliverPushMessage", message)
    assert eventually(lambda: page.evaluate(SHOWN)) == [[pushed["title"], pushed["text"], "/#notices", True]]
    assert page.evaluate("async () => [await caches.keys(), await indexedDB.databases()]") == [[], []]

    sign_in(second["username"].lower(), second["password"], page=page)
    eventually(lambda: page.evaluate("localStorage.getItem('subscription') === null"))


def test_a_fill_sounds_unless_it_is_muted_and_margin_cannot_be(demo, new_page, sign_in):
    customer, page = demo.customer(), new_page()
    demo.price(CORN, 450, previous_settlement="450")
    page.add_init_script(LISTEN)
    sign_in(customer.username, customer.password, page=page).goto("/#notices/settings")
    for way in ("Push", "Sound"):
        expect(page.get_by_label(f"{way}: Margin")).to_be_checked()
        expect(page.get_by_label(f"{way}: Margin")).to_be_disabled()
    page.get_by_label("Push: Price alerts").uncheck()
    page.get_by_label("Sound: Price alerts").uncheck()
    eventually(lambda: customer.get("push")["muted"] == ["alerts"])
    eventually(lambda: customer.get("preferences/muted-sounds")["value"] == ["other", "alerts"])
    assert list(axe.faults(page, "push and sounds")) == []

    customer.post("alerts", contract=CORN, direction="above", price="450.5")
    demo.price(CORN, 451)
    expect(page.get_by_text("has risen to")).to_be_visible()
    customer.order(CORN, 2)
    assert eventually(lambda: page.evaluate("heard")) == [659, 988]
    demo.price(CORN, 435)
    eventually(lambda: 740 in page.evaluate("heard"))


def test_a_customer_enrols_withdraws_with_a_code_and_revokes_a_browser(demo, sign_in):
    login = demo.staff.post("sandbox/customers", kind="individual", cash="5000")
    page, other = (sign_in(login["username"], login["password"]) for _ in range(2))
    page.goto("/#settings")
    page.get_by_role("button", name="Set up").click()
    page.get_by_label("Password", exact=True).fill(login["password"])
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_alt_text("QR code")).to_be_visible()
    page.get_by_label("Verification code").fill(code(page.inner_text("code.secret")))
    page.get_by_role("button", name="Turn on").click()
    recovery = page.inner_text("pre.secret").split()

    page.get_by_role("button", name="Revoke: Chrome").click()
    expect(other.get_by_role("heading", name="Sign in")).to_be_visible()

    page.get_by_role("link", name="Money").click()
    page.get_by_label("Amount (₫)").fill("1000")
    page.get_by_label("Verification code").fill(recovery[0])
    page.get_by_role("button", name="Request withdrawal").click()
    expect(page.get_by_role("table", name="Withdrawals")).to_contain_text("Held")

    page.goto("/#settings")
    page.get_by_role("button", name="Turn off").click()
    page.get_by_label("Password", exact=True).fill(login["password"])
    page.get_by_label("Verification code").fill(recovery[1])
    page.get_by_role("button", name="Turn off").click()
    expect(page.get_by_role("button", name="Set up")).to_be_visible()
