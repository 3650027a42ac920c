import pytest
from django.test import Client
from django.urls import reverse

from accounts.onboarding.models import Application
from portal.office.ui.cells import list_of, page_of
from tests.support.applicants import PDF, submit

VIEW, CHANGE = "onboarding.view_application", "onboarding.change_application"


@pytest.fixture
def application(world):
    return submit()


def act(name, application):
    return reverse(f"admin:{name}_application", args=[application.id])


def test_a_reviewer_finds_asks_and_approves(application, clerk):
    reviewer = clerk(VIEW, CHANGE)
    for url in ("/office/", list_of(Application, q="dang thi"), list_of(Application, q="999 000 000 123")):
        assert page_of(application) in reviewer.get(url).text
    reviewer.post(act("ask", application), {"question": "A sharper photo"})
    assert page_of(application) not in reviewer.get("/office/").text
    page = reviewer.post(act("approve", application), follow=True).text
    assert f"Account {Application.objects.get().account} is open" in page
    assert "A sharper photo" in page


def test_staff_are_told_of_an_existing_customer_and_decline_with_a_reason(world, application, office):
    world.customer(id_number=application.id_number)
    assert "already has account" in office.get(page_of(application)).text
    assert "may hold only one" in office.post(act("approve", application)).text
    assert office.post(act("decline", application)).context["form"].errors.keys() == {"reason"}
    office.post(act("decline", application), {"reason": "Please call us"})
    assert Application.objects.get().status == "declined"


def test_documents_and_decisions_need_their_permissions(application, clerk):
    reader, other = clerk(VIEW), clerk("customers.view_account")
    image, pdf = (
        reverse("admin:application_document", args=[application.documents.get(extension=each).id])
        for each in ("png", "pdf")
    )
    assert {other.get(url).status_code for url in (image, page_of(application))} == {403}
    assert Client().get(image).url.startswith("/office/login/")
    assert {reader.post(act(name, application)).status_code for name in ("ask", "approve", "decline")} == {
        403
    }
    assert reader.get(list_of(Application, password_hash__startswith="p")).status_code == 400

    shown, saved = reader.get(image), reader.get(pdf)
    assert (shown["Content-Type"], shown["X-Content-Type-Options"]) == ("image/png", "nosniff")
    assert "no-store" in shown["Cache-Control"]
    assert (saved.content, saved["Content-Disposition"].split(";")[0]) == (PDF, "attachment")
