import re
from datetime import timedelta

import pytest
from django.test import Client

from accounts.core import clock
from accounts.onboarding import documents, links, mail, review
from accounts.onboarding.models import Application
from tests.support.applicants import PDF, form, submit, upload


@pytest.fixture
def client(world, settings):
    client = Client()
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    return client


@pytest.fixture
def mailed(mailoutbox):
    def mailed():
        for step in mail.due():
            mail.send(step_id=step.id)
        return mailoutbox[-1].body

    return mailed


def link_in(body):
    return re.search(r"/apply/\S+", body)[0]


def test_an_applicant_applies_is_asked_for_more_and_answers(world, client, mailed):
    assert "default-src 'none'" in client.get("/apply")["Content-Security-Policy"]
    client.post("/apply", form(bank_account_number="1234 5678"))
    application, link = Application.objects.get(), link_in(mailed())
    assert (application.disclosure_version, application.bank_account_number) == ("2", "12345678")
    assert sorted(application.documents.values_list("extension", flat=True)) == ["jpg", "pdf", "png"]
    assert "not waiting for an answer" in client.post(link, {"text": "Hello"}).text

    review.ask(application_id=application.id, question="A <b>sharper</b> photo", by=world.staff)
    assert "A <b>sharper</b> photo" in mailed()
    assert "A &lt;b&gt;sharper" in client.get(link).text
    assert "Write an answer" in client.post(link, {"text": " "}).text
    client.post(link, {"text": "Here", "other": upload(PDF)})

    assert (Application.objects.get().status, application.documents.count()) == ("submitted", 4)


def test_an_organisation_names_its_representative(client):
    firm = {"id_kind": "business_registration", "id_number": "9990000001", "date_of_birth": "", "back": ""}
    assert "must name its legal representative" in client.post("/apply", form(**firm)).text
    client.post("/apply", form(**firm, representative="Lê Văn Mẫu"))
    assert Application.objects.get().kind == "organization"


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"bank_holder": "DANG THI KHAC"}, "must be your own"),
        ({"name": "...", "bank_holder": "-"}, "must be your own"),
        ({"date_of_birth": "2010-01-01"}, "at least 18 years"),
        ({"id_number": "123"}, "123 is not a number of that document"),
        ({"accepted": ""}, "Accept the risk disclosure"),
        ({"accepted": "0"}, "disclosure has changed"),
        ({"back": ""}, "needed: Back of the citizen id"),
        ({"front": upload(b"<html>")}, "not a JPEG, PNG or PDF"),
        ({"front": upload(PDF + bytes(documents.MAX_BYTES))}, "10 MB at most"),
        ({"repeat": "another password"}, "passwords differ"),
    ],
)
def test_a_fault_is_named_and_what_was_typed_is_kept(client, changes, told):
    page = client.post("/apply", form(**changes)).text
    assert (told in page, "1 Đường Mẫu" in page, Application.objects.count()) == (True, True, 0)


def test_a_stranger_cannot_tell_a_customer_or_an_applicant_from_anyone_else(world, client, mailed):
    world.customer(id_number="999000000001")
    submit(id_number="999000000002", email="owner@example.invalid")

    def seen(id_number):
        page, body = client.post("/apply", form(id_number=id_number), follow=True).text, mailed()
        everything = page + body + client.get(link_in(body)).text
        return re.sub(r'/apply/\d+/\w+|value="\w{64}"|\d\d:\d\d', "", everything)

    assert seen("999000000001") == seen("999000000002") == seen("999000000003")


def test_a_link_opens_one_application_and_dies_after_the_decision(world, client):
    own, other = submit(), submit(id_number="999000000124")
    link = link_in(links.url(own))
    assert client.get(link.replace(f"/{own.id}/", f"/{other.id}/")).status_code == 404
    review.decline(application_id=own.id, reason="Unreadable", by=world.staff)
    assert "Unreadable" in client.get(link).text
    clock.move_to(clock.now() + timedelta(days=31))
    assert client.get(link).status_code == 404


def test_rate_size_and_forgery_are_refused(client, settings):
    settings.APPLICATIONS_PER_MINUTE = 1
    assert Client(enforce_csrf_checks=True).post("/apply", form()).status_code == 403
    assert client.post("/apply", form(), CONTENT_LENGTH=str(10**8)).status_code == 413
    assert [client.post("/apply", form()).status_code for _ in range(2)] == [302, 429]
    assert [client.post("/apply", {}).status_code for _ in range(8)] == [200] * 7 + [429]


def test_a_browsers_own_form_passes_the_forgery_check(client):
    browser = Client(enforce_csrf_checks=True)
    token = re.search('name="csrfmiddlewaretoken" value="(.+?)"', browser.get("/apply").text)[1]
    assert browser.post("/apply", form(csrfmiddlewaretoken=token)).status_code == 302
