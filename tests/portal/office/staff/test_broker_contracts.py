import pytest

from accounts.controls.models import Broker
from portal.office.ui.cells import list_of

APPLICATION = {
    "kind": "individual",
    "name": "Lê Văn Mẫu",
    "id_kind": "citizen_id",
    "id_number": "999000000777",
    "date_of_birth": "1990-01-01",
    "email": "mau@example.invalid",
    "bank_name": "Sample Bank",
    "bank_account_number": "12345678",
}


@pytest.mark.parametrize(
    ("start", "end", "status"),
    [
        (None, None, 201),
        ("2025-05-20", "2025-05-20", 201),
        ("2025-05-21", None, 422),
        ("2025-01-01", "2025-05-19", 422),
    ],
)
def test_accounts_are_opened_only_while_a_recorded_contract_runs(world, in_role, start, end, status):
    api = world.api(in_role("broker", "001"))
    Broker.objects.update(contract_from=start, contract_until=end)
    assert api.post("office/accounts", APPLICATION).status_code == status
    assert api.get("office/accounts").status_code == 200


def test_a_new_member_needs_a_contract_that_ends_after_it_starts(office):
    def errors(**given):
        given |= {"code": "001", "name": "Mẫu", "agent_set-TOTAL_FORMS": 0, "agent_set-INITIAL_FORMS": 0}
        return set(office.post(f"{list_of(Broker)}add/", given).context["adminform"].form.errors)

    assert errors(contract_number="", contract_from="") == {"contract_number", "contract_from"}
    assert errors(contract_number="1", contract_from="2025-02-01", contract_until="2025-01-31") == {
        "contract_until"
    }
