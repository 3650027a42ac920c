from accounts.controls.models import Proposal
from tests.support.bank import approved
from tests.support.world import CORN

APPLICATION = {
    "kind": "organization",
    "name": "Công ty Mẫu",
    "id_kind": "business_registration",
    "id_number": "9990000001",
    "email": "mau@example.invalid",
    "bank_name": "Sample Bank",
    "bank_account_number": "12345678",
}


def test_staff_enter_an_order_and_take_over_the_error(world):
    api, account = world.api(world.staff), world.customer()
    member = api.post("office/accounts", APPLICATION | {"proprietary": True}).json()["account"]
    order = {"client_order_id": "by-phone", "contract": CORN, "side": "buy", "type": "market", "quantity": 1}
    assert api.post(f"office/accounts/{account.number}/orders", order).json()["origin"] == "staff"
    placed = account.order_set.get()
    world.send()
    world.report(placed, "filled", fill=(1, "450"), execution_id="X9")
    fill = placed.fills.get()

    confirmation = world.api(account.customer.user).get(f"fills/{fill.id}").json()
    assert [confirmation[name] for name in ("member", "account", "execution_id")] == [
        "999",
        account.number,
        "X9",
    ]
    assert (
        api.post(f"office/fills/{fill.id}/error", {"to_account": member, "reason": "Misheard"}).status_code
        == 201
    )
    (correction,) = api.get("office/corrections").json()["results"]
    assert (correction["kind"], correction["moved_to"], correction["fill"]) == ("error", member, confirmation)
    assert placed.placed_by == world.staff


def test_a_setting_makes_an_error_trade_wait_for_a_second_person(world, settings):
    settings.ERROR_TRADE_APPROVAL, api, account = True, world.api(world.staff), world.customer()
    member = api.post("office/accounts", APPLICATION | {"proprietary": True}).json()["account"]
    path, given = f"office/fills/{world.trade(account, 1).fills.get().id}/error", {"to_account": member}
    assert api.post(path, given | {"reason": "x" * 201}).status_code == 400
    assert api.post("office/fills/0/error", given | {"reason": "Misheard"}).status_code == 404

    assert api.post(path, given | {"reason": "Misheard"}).status_code == 202

    assert world.positions(account) == {CORN: 1}
    approved(Proposal.objects.get())
    assert world.positions(account) == {}


def test_lists_filter_by_a_known_status(world):
    api = world.api(world.staff)
    world.customer()
    assert len(api.get("office/accounts", {"status": "active"}).json()["results"]) == 1
    assert api.get("office/accounts", {"status": "frozen"}).json()["results"] == []
    assert api.get("office/accounts", {"status": "\0"}).status_code == 400
