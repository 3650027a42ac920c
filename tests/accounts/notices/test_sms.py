import re
import socket
from datetime import timedelta

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import override_settings
from django.utils import timezone

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.customers.models import ContactCode, Customer
from accounts.notices import kinds, sending
from accounts.notices.models import Delivery
from accounts.notices.services import notify
from accounts.profiles import sending as codes
from portal.environment import check_esms
from tests.support import suppliers

texts = Delivery.objects.filter(channel="sms")


@pytest.fixture
def esms(settings):
    with suppliers.esms(settings) as server:
        yield server
    sending.forget_failures()


def in_deficit(world, phone="+84 900.000.001"):
    account = world.customer(language="vi")
    Customer.objects.filter(id=account.customer_id).update(phone=phone)
    with locked(account.id) as held:
        notify(held, kinds.DEPOSIT, amount=1)
        notify(held, kinds.DEFICIT, amount=1_500_000)
    return account


def tried():
    texts.filter(sent_at=None).update(due_at=timezone.now())
    sending.send(delivery_id=texts.get().id)
    return texts.get()


def test_only_an_urgent_notice_goes_and_only_to_a_phone(world, esms):
    account = in_deficit(world)
    in_deficit(world, phone="")
    assert (tried().sent_at is not None, texts.get().queue) == (True, "sms.urgent")
    [sent] = esms.sent
    assert (sent["Phone"], sent["Sandbox"], "?" in sent["Content"]) == ("0900000001", 1, False)
    assert re.match(rf"\[{account.number}\] Tai khoan .* 1\.500\.000 VND", sent["Content"])


@pytest.mark.parametrize("faults", [["lost"], ["103"], ["146"], ["146", "lost"], ["146", "103"]], ids=str)
def test_after_failures_it_is_sent_exactly_once(world, esms, faults):
    in_deficit(world)
    esms.faults += faults
    assert [tried().sent_at for _ in faults] == [None] * len(faults)
    assert (tried().sent_at is not None, len(esms.sent)) == (True, 1)


def test_an_outage_after_a_decline_does_not_bring_back_the_declined_id(world, esms):
    in_deficit(world)
    esms.faults.append("146")
    tried()
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with override_settings(ESMS_URL=f"http://127.0.0.1:{closed.getsockname()[1]}/"):
            assert "Refused" in tried().error
    assert (tried().sent_at is not None, len(esms.sent)) == (True, 1)


def test_a_message_that_has_failed_for_hours_is_given_up(world, esms):
    in_deficit(world)
    esms.faults.append("146")
    tried()
    clock.move_to(clock.now() + timedelta(hours=7))
    assert (tried().undeliverable, esms.sent) == (True, [])


def test_so_is_one_that_has_waited_as_long_for_its_first_try(world, esms):
    in_deficit(world)
    texts.update(due_at=timezone.now() - timedelta(hours=7))
    sending.send(delivery_id=texts.get().id)
    assert (texts.get().undeliverable, esms.sent) == (True, [])


def test_wrong_keys_show_as_a_failing_queue(world, esms, settings):
    in_deficit(world)
    settings.ESMS_SECRET_KEY = "wrong"
    assert ["101" in tried().error for _ in range(3)] == [True] * 3
    assert (sending.failing_queues(), texts.get().undeliverable) == (["sms.urgent"], False)


def test_a_wrong_number_is_not_tried_again(world, esms):
    in_deficit(world, phone="0900 000")
    assert (tried().undeliverable, tried().attempts) == (True, 1)


def test_a_new_phone_is_proved_by_a_text_message(world, esms):
    api = world.api(world.customer().customer.user)
    api.post("profile/phone", {"phone": "0900000002", "password": "customer-password"})
    codes.send(code_id=ContactCode.objects.get().id)
    [sent] = esms.sent
    code = re.search(r"\b[0-9]{6}\b", sent["Content"])[0]
    assert api.post("profile/phone/confirm", {"code": code}).json()["phone"] == sent["Phone"] == "0900000002"


def test_its_settings_are_whole_and_its_keys_go_by_tls():
    with pytest.raises(ImproperlyConfigured, match="PORTAL_ESMS_API_KEY"):
        check_esms(URL="https://sms.invalid/", API_KEY="")
    with pytest.raises(ImproperlyConfigured, match="https"):
        check_esms(URL="http://sms.invalid/", API_KEY="key")
