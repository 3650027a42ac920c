import pytest
from django.urls import reverse

from accounts.agreements.models import Acceptance, Agreement
from accounts.controls.models import Broker
from portal.office.ui.cells import list_of, page_of
from tests.support.agreements import publish
from tests.support.office import upload
from trading.privacy.models import DataRequest


@pytest.fixture
def account(world):
    return world.customer()


def test_a_long_text_is_drafted_and_only_then_published(world, office, account):
    api, text = world.api(account.customer.user), "Điều khoản ủy thác <i>.\n" * 4000
    for given in ("Bản đầu", upload(text)):
        office.post(reverse("admin:draft_contract"), {"text_vi": given})
    draft = Agreement.objects.get()
    assert "ủy thác &lt;i&gt;" in office.get(page_of(draft)).text
    assert api.get("agreements").json()["results"] == []
    assert api.post(f"agreements/{draft.id}/accept", {"accepted": True, "language": "vi"}).status_code == 404

    for _ in range(2):
        office.post(reverse("admin:publish_agreement", args=[draft.id]))
    [asked] = api.get("agreements").json()["results"]
    assert (asked["version"], asked["language"], asked["text"]) == (1, "vi", text.strip())
    assert account.number in office.get(page_of(draft)).text


def test_a_customer_trades_unasked_accepts_with_a_tick_and_is_asked_again_by_a_new_version(world, account):
    first, api = publish(world), world.api(account.customer.user)
    world.trade(account, 1)

    def accept(agreement, **more):
        return api.post(f"agreements/{agreement.id}/accept", {"language": "vi", **more})

    assert [accept(first).status_code, accept(first, accepted=False).status_code] == [400, 400]
    [proof] = {accept(first, accepted=True).json()["id"] for _ in range(2)}
    assert api.get("awaiting-confirmation").json()["agreements"] == 0
    copy = api.get(f"acceptances/{proof}.pdf").content

    second, _third = publish(world, text_vi="Hai"), publish(world, text_vi="Ba")
    assert accept(second, accepted=True).json()["code"] == "agreement_changed"
    assert [each["version"] for each in api.get("agreements").json()["results"]] == [3]
    assert (copy[:5], api.get(f"acceptances/{proof}.pdf").content) == (b"%PDF-", copy)
    assert world.api(world.customer().customer.user).get(f"acceptances/{proof}.pdf").status_code == 404


def test_staff_record_a_signature_on_paper(world, office, account):
    url = reverse("admin:record_paper", args=[account.id])
    given = {"agreement_id": publish(world).id, "language": "vi", "reference": "Cabinet 2"}
    assert "cannot be in the future" in office.post(url, given | {"signed_on": "2025-05-21"}).text
    office.post(url, given | {"signed_on": "2025-05-19"})

    proof = Acceptance.objects.get()
    assert (proof.method, proof.recorded_by) == ("paper", world.staff)
    assert proof.digest in office.get(page_of(proof)).text
    assert office.get(list_of(Acceptance, q=account.number)).context["cl"].result_count == 1


def test_a_request_waits_on_the_first_page_until_two_people_have_erased(office, approve, account):
    given = {"kind": "erasure", "received_on": "2025-05-12", "account": account.number}
    office.post(reverse("admin:receive_request"), given)
    asked = DataRequest.objects.get()
    assert "Overdue since 14 May 2025" in office.get("/office/").text

    office.post(reverse("admin:acknowledge_request", args=[asked.id]))
    assert "01 Jun 2025" in office.get("/office/").text
    office.post(reverse("admin:erase_data", args=[asked.id]), {"answer": "Done."})
    approve()
    assert page_of(asked) not in office.get("/office/").text


def test_the_first_page_warns_of_a_brokerage_contract_that_is_missing_or_ending(office):
    def broker(code, until=None, start="2025-01-01"):
        return Broker.objects.create(code=code, name="Mẫu", contract_from=start, contract_until=until)

    brokers = [broker("1", start=None), broker("2", "2025-06-19"), broker("3", "2025-06-20"), broker("4")]
    page = office.get("/office/").text
    assert [page_of(each) in page for each in brokers] == [True, True, False, False]
