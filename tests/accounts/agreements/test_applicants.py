import re
from hashlib import sha256

import pytest
from django.db import DatabaseError, transaction
from django.test import Client

from accounts.agreements import pdf, selectors, services
from accounts.agreements.models import Acceptance, Agreement
from accounts.controls.models import AuditEvent
from accounts.onboarding import links, review, tasks
from accounts.onboarding.models import Application, Document
from tests.support import applicants
from tests.support.agreements import publish
from tests.support.world import refusal_of


@pytest.fixture
def ticks(world):
    return {
        "read_in": "en",
        "contract": publish(world).id,
        "privacy": publish(world, "privacy", text_en="Ours").id,
    }


def test_no_box_is_ticked_beforehand_and_each_is_needed(ticks):
    page = Client().get("/apply").text
    assert "ủy thác &lt;b&gt;giao dịch" in page
    assert ["checked" in box for box in re.findall('<input type="checkbox".*?>', page)] == [False] * 3

    del ticks["privacy"]
    assert list(Client().post("/apply", applicants.form(**ticks)).context["form"].errors) == ["privacy"]


def test_an_applicants_proof_is_given_as_a_pdf_and_follows_them_to_the_account(world, ticks):
    for _ in range(2):
        Client(headers={"User-Agent": "Android Chrome/1"}).post("/apply", applicants.form(**ticks))
    application, (contract, privacy) = Application.objects.get(), Acceptance.objects.order_by("id")

    assert (contract.language, privacy.language, privacy.digest) == ("vi", "en", sha256(b"Ours").hexdigest())
    assert (contract.method, contract.device, contract.address) == (
        "application",
        "Chrome · Android",
        "127.0.0.1",
    )
    assert Client().get(f"{links.url(application)}/{contract.id}.pdf").content == pdf.of_acceptance(contract)
    assert Client().get(f"/apply/{application.id}/wrong/{contract.id}.pdf").status_code == 404

    account = review.approve(application_id=application.id, by=world.staff)
    assert not selectors.unaccepted(account_id=account.id)
    for change in (
        lambda: Acceptance.objects.update(name="X"),
        lambda: Agreement.objects.update(text_vi="X"),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()


def test_a_text_that_changed_while_the_form_was_open_must_be_accepted_anew(world, ticks):
    newer = publish(world, text_vi="Bản mới")
    page = Client().post("/apply", applicants.form(**ticks))
    assert (len(page.context["form"].non_field_errors()), Application.objects.count()) == (1, 0)
    assert f'name="contract" value="{newer.id}" required>' in page.text


def test_a_program_that_shows_no_contract_still_applies_and_its_customer_is_asked_later(world, ticks):
    assert Client().post("/apply", applicants.form()).status_code == 302
    account = review.approve(application_id=Application.objects.get().id, by=world.staff)
    assert [each.kind for each in selectors.unaccepted(account_id=account.id)] == ["contract", "privacy"]


def test_a_text_that_the_pdf_could_not_show_is_refused(world):
    def draft(text):
        return services.draft(kind="contract", text_vi=text, by=world.staff)

    assert draft("Đie\u0302\u0300u\t1\r\n“a” – b • c").text_vi == "Điều 1\n“a” – b • c"
    assert refusal_of(draft, "a\n\uf0b7 b").numbers == {
        "character": "U+F0B7",
        "line": 2,
        "because": "character",
    }
    assert [refusal_of(draft, text).numbers["because"] for text in (" ", "a" * 100_001)] == ["empty", "long"]


def test_only_declined_applicants_documents_are_erased_and_only_after_their_time(world):
    declined, older, approved = (applicants.submit(id_number=f"99900000012{n}") for n in range(3))
    review.approve(application_id=approved.id, by=world.staff)
    for each in (declined, older):
        review.decline(application_id=each.id, reason="No", by=world.staff)
    Application.objects.filter(id=older.id).update(documents_kept_until=None)  # As the release left it.

    def kept_at(moment):
        world.at(f"{moment}+07:00")
        tasks.erase_documents()
        return set(Document.objects.values_list("application", flat=True))

    assert kept_at("2025-08-18T09:00") == {declined.id, older.id, approved.id}
    assert kept_at("2025-08-18T11:00") == {older.id, approved.id}
    assert kept_at("2025-11-16T11:00") == {approved.id}
    assert AuditEvent.objects.filter(subject="document", verb="delete").count() == 2


def test_copies_are_rationed_by_the_applicants_link_and_by_the_api(world, ticks, settings, monkeypatch):
    Client().post("/apply", applicants.form(**ticks))
    application, contract = Application.objects.get(), Acceptance.objects.earliest("id")
    settings.REQUESTS_PER_MINUTE = 100
    monkeypatch.setattr(services, "COPIES_A_MINUTE", 1)

    url = f"{links.url(application)}/{contract.id}.pdf"
    assert [Client().get(url).status_code for _ in range(2)] == [200, 429]
    account = review.approve(application_id=application.id, by=world.staff)
    assert world.api(account.customer.user).get(f"acceptances/{contract.id}.pdf").status_code == 429


def test_a_name_that_the_font_cannot_draw_is_not_lost_from_the_proof(ticks):
    Client().post("/apply", applicants.form(**ticks))
    acceptance = Acceptance.objects.earliest("id")

    def copy_for(name):
        acceptance.name = name
        return pdf.of_acceptance(acceptance)

    assert copy_for("Lê 王") == copy_for("Lê [U+738B]") != copy_for("Lê")
