import pytest
from django.core import mail
from django.urls import reverse
from django.utils import timezone

from accounts.announcements.models import Announcement
from accounts.controls.models import AuditEvent
from accounts.customers.models import Account, Customer
from accounts.notices import sending as notices
from accounts.notices.models import Delivery, Notice
from portal.office.ui.cells import page_of
from tests.accounts.notices.test_mail import smtp_port  # noqa: F401
from tests.support.world import refusal_of
from trading.outreach import sending, services
from trading.risk import ladder
from trading.risk.models import MarginCall
from trading.treasury.withdrawals import enter_withdrawal

TEXTS = {"subject_vi": "Nghỉ Tết", "text_vi": "Đóng cửa {0}", "subject_en": "Tet", "text_en": "Shut {amount}"}


@pytest.fixture(autouse=True)
def _small_batches(settings, monkeypatch):
    settings.EMAIL_BACKEND = "django.core.mail.backends.locmem.EmailBackend"
    monkeypatch.setattr(sending, "NOTICES_A_BATCH", 2)
    monkeypatch.setattr(sending, "MAILS_A_BATCH", 2)


def announce(world, **more):
    return services.announce(draft=services.Draft(**TEXTS | more), key="one", by=world.staff)


def work():
    while sending.post_batch() or sending.mail_batch():
        pass


def mark_sent(**which):
    Delivery.objects.filter(sent_at=None, **which).update(sent_at=timezone.now())


def called(world):
    account = world.customer(cash=80_000_000)
    world.trade(account, 2)
    world.price("440")
    ladder.assess(account_id=account.id)
    return account


def test_every_customer_gets_it_once_in_their_language_on_the_screen_and_by_mail(world, settings):
    settings.NOTICE_WEBHOOK_URL = "http://127.0.0.1/unused"
    accounts = [world.customer(0, language=language) for language in ("vi", "en", "vi", "en", "vi")]
    Account.objects.filter(id=accounts.pop().id).update(status="closed")
    assert announce(world) == announce(world)
    assert refusal_of(announce, world, text_en="Other").code == "idempotency_conflict"

    work()

    assert [message.subject for message in mail.outbox] == [
        f"[{account}] {subject}" for account, subject in zip(accounts, ["Nghỉ Tết", "Tet"] * 2, strict=True)
    ]
    [notice] = world.api(accounts[0].customer.user, "en").get("notices").json()["results"]
    assert (notice["kind"], notice["subject"], notice["text"]) == ("announcement", "Tet", "Shut {amount}")
    done = Announcement.objects.get()
    assert (done.posted, done.mailed, bool(done.finished_at), Delivery.objects.count()) == (4, 4, True, 4)


def test_only_holders_get_a_products_and_only_an_account_in_use_is_locked_for_it(world):
    in_use, away, other = (world.customer(900_000_000) for _ in range(3))
    world.trade(in_use, 1)
    world.trade(away, -1, contract="ZCEH26")
    world.trade(other, 1, "1050", "ZSEX25")
    world.api(in_use.customer.user).get("account")
    versions = dict(Account.objects.values_list("id", "version"))
    assert refusal_of(announce, world, product="ZWA").code == "no_audience"

    announce(world, product="ZCE")
    work()

    assert {each.account for each in Notice.objects.filter(kind="announcement")} == {in_use, away}
    assert [each for each in Account.objects.all() if each.version != versions[each.id]] == [in_use]


def test_its_mail_waits_while_a_margin_notice_does(world):
    called(world)
    mark_sent(notice__kind__in=["deposit", "fill"])
    announce(world)
    work()
    assert (Announcement.objects.get().posted, mail.outbox) == (1, [])

    notices.send(delivery_id=Delivery.objects.get(sent_at=None).id)
    work()
    assert len(mail.outbox) == 2


def test_while_the_mail_server_is_down_the_outbox_does_not_fill(world, smtp_port):  # noqa: F811
    for _ in range(9):
        world.customer(0)
    announce(world)
    for _ in range(5):
        work()
    assert (Notice.objects.count(), Delivery.objects.count() < 9) == (9, True)


def test_staff_see_a_preview_of_just_what_they_send_and_can_stop_it(world, office):
    for _ in range(3):
        world.customer(0)
    url, form = reverse("admin:announce"), TEXTS | {"key": "one", "subject_en": "Tet\r\nBcc: x"}

    previewed = office.post(url, form).context["view"].previewed
    edited = office.post(url, form | {"text_en": "Edited", "previewed": previewed})
    assert ("Edited" in edited.text, Announcement.objects.count()) == (True, 0)
    office.post(url, form | {"previewed": previewed})
    sending.post_batch()
    office.post(reverse("admin:stop_announcement", args=[Announcement.objects.get().id]))
    work()

    assert (Announcement.objects.get().subject_en, Notice.objects.count(), mail.outbox) == (
        "Tet Bcc: x",
        2,
        [],
    )
    assert AuditEvent.objects.filter(name="Send an announcement").count() == 1


def test_a_margin_calls_page_has_the_phone_each_delivery_and_the_calls_made(
    world, settings, in_role, sign_in
):
    settings.NOTICE_WEBHOOK_URL = "http://127.0.0.1/unused"
    called(world)
    Customer.objects.update(phone="0900 000 001")
    mark_sent(channel="email")
    call, risk = MarginCall.objects.get(), sign_in(in_role("risk"))
    assert page_of(call) in risk.get("/office/").text

    logged = {"phone": "0900 000 001", "outcome": "will_deposit", "note": "By noon"}
    page = risk.post(reverse("admin:log_phone_call", args=[call.id]), logged, follow=True)

    *_, calls, messages = page.context["panels"]
    assert [(each.outcome, each.note) for each in calls.rows] == [("will_deposit", "By noon")]
    assert [(each.notice.kind, each.channel, bool(each.sent_at)) for each in messages.rows] == [
        ("margin_call", "email", True),
        ("margin_call", "webhook", False),
    ]
    assert 'href="tel:0900000001"' in page.text


def test_a_brokerage_member_sees_no_mail_error_and_no_record_of_an_instruction(
    world, in_role, sign_in, office
):
    call, broker = MarginCall.objects.get(account=called(world)), in_role("broker", "001")
    instruction = {"channel": "phone", "evidence": "PRIVATE", "key": "one", "by": world.staff}
    withdrawal = enter_withdrawal(account_id=world.customer().id, amount=1_000_000, **instruction)
    Account.objects.update(opened_by=broker)
    Delivery.objects.update(error="PRIVATE")

    for row in (call, withdrawal):
        pages = [client.get(page_of(row)) for client in (office, sign_in(broker))]
        assert [(page.status_code, "PRIVATE" in page.text) for page in pages] == [(200, True), (200, False)]
