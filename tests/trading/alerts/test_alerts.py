from decimal import Decimal

import pytest

from tests.support.world import CORN, race
from trading.alerts import services
from trading.alerts.models import Alert


@pytest.fixture
def account(world):
    return world.customer()


@pytest.fixture
def api(world, account):
    return world.api(account.customer.user)


def alert(api, direction="above", price="455", contract=CORN):
    return api.post("alerts", {"contract": contract, "direction": direction, "price": price}).json()


def told(api):
    services.sweep()
    return [each["text"] for each in api.get("notices").json()["results"] if each["kind"] == "price_alert"]


def test_an_alert_fires_once_and_never_on_a_stale_price(world, api):
    assert alert(api)["id"] == alert(api)["id"]
    alert(api, "below", "440")
    world.price("454.75")
    assert told(api) == []
    world.price("456", age_seconds=3600)
    assert told(api) == []
    world.price("455")
    assert told(api) == told(api) == [f"{CORN} has risen to 455. Your alert was set at 455."]
    world.price("-1")
    assert told(api)[0] == f"{CORN} has fallen to -1. Your alert was set at 440."
    assert [each["fired_price"] for each in api.get("alerts").json()["results"]] == ["-1.00", "455.00"]


def test_two_sweeps_at_once_send_one_notice(committed):
    account = committed.customer()
    services.set_alert(account_id=account.id, contract=CORN, direction="above", price=Decimal(455))
    committed.price("460")
    race(services.sweep, services.sweep)
    assert len(committed.notices(account, "price_alert")) == 1


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({"price": "450"}, "already_reached"),
        ({"price": "455.1"}, "off_tick"),
        ({"contract": "NOPE"}, "unknown_contract"),
        ({"direction": "up"}, "invalid_request"),
    ],
)
def test_alerts_that_are_refused(api, given, code):
    assert alert(api, **given)["code"] == code


def test_an_account_has_so_many_and_deletes_only_its_own(world, api):
    ids = [alert(api, price=str(451 + step))["id"] for step in range(services.MOST_WAITING)]
    assert alert(api, price="600")["code"] == "too_many_alerts"
    other = world.api(world.customer().customer.user)
    assert (other.get("alerts").json()["results"], other.delete(f"alerts/{ids[0]}").status_code) == ([], 404)
    assert api.delete(f"alerts/{ids[0]}").status_code == 204
    assert alert(api, price="600")["status"] == "waiting"


def test_an_alert_ends_with_its_contract_but_follows_an_lme_metal(world, api):
    alert(api, contract="ZCEN25")
    alert(api, price="2600", contract="LALZ")
    world.at("2025-07-22T10:00+07:00")
    world.price("2600", "AHDD22V25")
    assert told(api) == ["AHDD22V25 has risen to 2,600. Your alert was set at 2,600."]
    assert list(Alert.objects.order_by("id").values_list("status", flat=True)) == ["expired", "fired"]
