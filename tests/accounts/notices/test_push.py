from datetime import timedelta

import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from django.contrib.sessions.models import Session
from django.db import connection
from django.utils import timezone

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.notices import kinds, sending
from accounts.notices.channels import push
from accounts.notices.models import Delivery
from accounts.notices.push import endpoints, services
from accounts.notices.services import notify
from accounts.users import devices, logins
from accounts.users.models import PushSubscription
from tests.support import push_service as stand_in
from tests.support.world import CORN, JsonClient
from trading.treasury.containment import contain

PUSHES = Delivery.objects.filter(channel="push")


@pytest.fixture
def service(monkeypatch, tmp_path):
    with stand_in.push_service(monkeypatch, tmp_path) as running:
        yield running


@pytest.fixture
def account(world):
    return world.customer(language="vi")


def signed_in(account):
    page = JsonClient(headers={"User-Agent": "Android Chrome/1"})
    page.force_login(account.customer.user)
    return page


def subscribe(service, page):
    browser = service.subscribe(page.get("push").json()["public_key"])
    assert page.post("push/subscriptions", browser.to_json()).status_code == 201
    return browser


def tell(account, kind, **values):
    with locked(account.id) as held:
        notify(held, kind, **values)


def call(account):
    tell(account, kinds.MARGIN_CALL, ratio=90, amount=5_000_000, due=clock.now() + timedelta(days=1))


def send_all():
    PUSHES.filter(sent_at=None).update(due_at=timezone.now())
    for delivery in PUSHES.order_by("id"):
        sending.send(delivery_id=delivery.id)


def test_the_stand_in_decrypts_the_example_of_rfc_8291():
    body = stand_in.decode(
        "DGv6ra1nlYgDCS1FRnbzlwAAEABBBP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27mlmlMoZIIgDll6e3vCYLocInmYWAmS6Tlz"
        "AC8wEqKK6PBru3jl7A_yl95bQpu6cVPTpK4Mqgkf1CXztLVBSt2Ks3oZwbuwXPXLWyouBWLVWGNWQexSgSxsj_Qulcy4a-fN"
    )
    secret = int.from_bytes(stand_in.decode("q1dXpw3UpT5VOmu_cf_v6ih07Aems3njxI-JWgLcM94"))
    key, auth = ec.derive_private_key(secret, stand_in.P256), stand_in.decode("BTBZMqHH6r4Tts7J_aSIgg")
    assert stand_in.decrypt(body, key, auth).endswith(b"watermelon")


def test_a_call_reaches_each_of_the_customers_browsers_once_and_nobody_elses(world, account, service):
    phone, desk, strangers = (
        subscribe(service, signed_in(each)) for each in (account, account, world.customer())
    )
    call(account)
    send_all()
    send_all()

    [notice] = world.notices(account, "margin_call")
    [shown] = phone.shown
    assert (desk.shown, strangers.shown) == ([shown], [])
    assert "5.000.000 ₫" in shown.pop("text").replace("\xa0", " ")
    assert shown.pop("title").endswith(f"ký quỹ · {account.number}")
    assert shown == {"id": notice.id, "topic": "margin", "icon": "", "urgency": "high"}
    assert {each.address.partition(" #")[0] for each in PUSHES.exclude(sent_at=None)} == {"Chrome · Android"}


def test_each_topic_but_margin_can_be_muted(world, account, service):
    page = signed_in(account)
    browser = subscribe(service, page)

    def topics_shown():
        browser.shown.clear()
        world.trade(account, 1)
        tell(account, kinds.PRICE_ROSE, contract=CORN, last=451, price=450)
        tell(account, kinds.CLOSED_FOR_EXPIRY, trades="1")
        world.deposit(account, 1)
        send_all()
        return [each["topic"] for each in browser.shown]

    assert topics_shown() == ["fills", "alerts", "margin", "other"]
    assert page.put("push", {"muted": ["fills", "other"]}).status_code == 204
    assert page.put("push", {"muted": ["margin"]}).json()["code"] == "margin_notices_stay_on"
    assert page.put("push", {"muted": ["weather"]}).status_code == 400
    assert (topics_shown(), page.get("push").json()["muted"]) == (["alerts", "margin"], ["fills", "other"])


def test_a_long_text_is_cut_to_fit(account, service):
    browser = subscribe(service, signed_in(account))
    tell(account, kinds.ADJUSTED_UP, amount=1, reason="Điều chỉnh 🌽 " * 500)
    send_all()
    assert browser.shown[0]["text"].endswith("…")


def test_only_push_services_are_taken_and_nothing_else_is_dialled(account, service):
    page, made_up = (
        signed_in(account),
        [
            "http://fcm.googleapis.com/fcm/send/a",
            "https://fcm.googleapis.com:8443/fcm/send/a",
            "https://fcm.googleapis.com.example.invalid/a",
            "https://fcm.googleapis.com@example.invalid/a",
            "https://example.invalid\\@fcm.googleapis.com/a",
            "https://example.invalid/https://fcm.googleapis.com/a",
            "https://example.invalid#.notify.windows.com/a",
            "https://fcmxgoogleapis.com/a",
            "https://fcm.googleapis.com/a\r\nHost: example.invalid",
            f"https://127.0.0.1:{service.server_port}/a",
        ],
    )
    given = subscribe(service, page).to_json()
    for endpoint in made_up:
        assert (
            page.post("push/subscriptions", given | {"endpoint": endpoint}).json()["code"]
            == "unknown_push_service"
        )
    for keys in ({"auth": "AAAA"}, {"auth": "mật"}, {"p256dh": stand_in.encode(b"\4" + bytes(64))}):
        answer = page.post("push/subscriptions", given | {"keys": given["keys"] | keys})
        assert answer.json()["code"] == "wrong_push_keys"

    PushSubscription.objects.update(endpoint=made_up[2])
    call(account)
    send_all()
    assert (PUSHES.get().undeliverable, service.dialled) == (True, [])


def test_each_browsers_service_is_known():
    assert endpoints.is_push_service("https://updates.push.services.mozilla.com/wpush/v2/gAAAA-_=")
    assert endpoints.is_push_service("https://jmt17.google.com/fcm/send/dQw:APA91b-_")
    assert endpoints.is_push_service("https://web.push.apple.com/QOx-_a")
    assert endpoints.is_push_service("https://wns2-sg2p.notify.windows.com/w/?token=BQYAAA%2b%3d")


def test_a_redirect_is_not_followed_and_a_failure_is_tried_again(account, service):
    browser = subscribe(service, signed_in(account))
    browser.answers = [307, 429, 503]
    call(account)
    for _ in range(4):
        send_all()
    assert (len(browser.shown), PUSHES.get().attempts, len(service.dialled)) == (1, 4, 4)


def test_a_service_that_hangs_is_skipped_and_holds_up_no_other(world, account, service, monkeypatch):
    def post(url, **more):
        if "apple" in url:
            hung.append(url)
            raise TimeoutError
        return real_post(url, **more)

    hung, real_post, other = [], push.http.post, world.customer()
    monkeypatch.setattr(push.http, "post", post)
    subscribe(service, signed_in(other))
    PushSubscription.objects.update(endpoint="https://web.push.apple.com/a")
    browser = subscribe(service, signed_in(account))
    for each in (*[other] * (sending.FAILURES + 1), account):
        call(each)
    send_all()
    assert (len(hung), len(browser.shown), sending.failing_queues()) == (sending.FAILURES, 1, ["push.urgent"])


def test_a_made_up_data_centre_holds_up_nobody_and_is_given_up(account, service):
    page = signed_in(account)
    given = subscribe(service, page).to_json() | {"endpoint": "https://nowhere.notify.windows.com/w/?token=a"}
    page.post("push/subscriptions", given)
    call(account)
    for _ in range(push.MOST_ATTEMPTS + 1):
        send_all()
    assert (PUSHES.get().undeliverable, sending.failing_queues()) == (True, [])


@pytest.mark.parametrize("status", [404, 410])
def test_a_subscription_ends_when_the_service_says_that_it_is_gone(account, service, status):
    subscribe(service, signed_in(account)).answers = [status]
    for _ in range(2):
        call(account)
        send_all()
    assert (PUSHES.get().undeliverable, PushSubscription.objects.count()) == (True, 0)


def expire_sessions():
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    devices.forget_expired()


ENDINGS = {
    "sign-out": lambda world, user, page: page.generic("POST", "/logout"),
    "revoked": lambda world, user, page: devices.revoke(user=user, device_id=user.devices.get().id),
    "turned off": lambda world, user, page: page.delete(
        f"push/subscriptions/{user.push_subscriptions.get().id}"
    ),
    "contained": lambda world, user, page: contain(
        account_id=user.account_id, reason="Stolen", by=world.staff
    ),
    "contained after expiry": lambda world, user, page: (expire_sessions(), logins.disable(user=user)),
    "new password after expiry": lambda world, user, page: (
        expire_sessions(),
        logins.change_password(user=user, password="another long one"),
    ),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_nothing_more_is_pushed_once_a_subscription_ends(world, account, service, ending):
    page = signed_in(account)
    subscribe(service, page)
    call(account)
    ENDINGS[ending](world, account.customer.user, page)
    call(account)
    send_all()
    connection.check_constraints()
    assert (PushSubscription.objects.count(), service.dialled) == (0, [])


def test_pushes_outlast_the_session_and_the_next_session_takes_them_over(account, service):
    browser = subscribe(service, signed_in(account))
    expire_sessions()
    call(account)
    send_all()
    assert (Session.objects.count(), len(browser.shown)) == (0, 1)

    page = signed_in(account)
    [before] = page.get("push").json()["subscriptions"]
    after = page.post("push/subscriptions", browser.to_json()).json()
    assert (before["current"], after["current"], after["id"]) == (False, True, before["id"])


def test_a_browser_that_changes_hands_gets_nothing_more_of_the_first_customers(world, account, service):
    browser, second = subscribe(service, signed_in(account)), signed_in(world.customer())
    assert second.delete(f"push/subscriptions/{PushSubscription.objects.get().id}").status_code == 404
    call(account)
    second.post("push/subscriptions", browser.to_json())
    call(account)
    send_all()
    assert (browser.shown, PushSubscription.objects.count()) == ([], 1)


def test_a_login_keeps_only_its_newest_subscriptions(account, service, monkeypatch):
    monkeypatch.setattr(services, "MOST", 2)
    browsers = [subscribe(service, signed_in(account)) for _ in range(3)]
    call(account)
    send_all()
    assert [len(each.shown) for each in browsers] == [0, 1, 1]
